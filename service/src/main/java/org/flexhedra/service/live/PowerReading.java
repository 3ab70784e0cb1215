package org.flexhedra.service.live;

import java.time.Instant;

/** The last power that a meter or a charger has reported, and when it did so. */
public record PowerReading(double kw, Instant at) {}
