package org.flexhedra.application.internal.control;

import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Rotation;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.jspecify.annotations.Nullable;

/**
 * What the controller knows of a charger that connects to the service itself. It is stored as JSON,
 * so its fields must keep their names.
 *
 * @param id what its cars' sessions give as their station
 * @param version null until it has connected
 * @param inAmps whether its limits are in amperes, and not in watts
 * @param maxPowerKw of each connector
 * @param circuit empty for the connection
 * @param phases null if nobody has said
 * @param rotation null if nobody has said
 * @param connectors how many of its connectors have the fallback kept free
 * @param fallbackKw what a car at each connector may draw before it has a profile of its own
 * @param statedFallbackKw the fallback that the operator has given it, summed over its connectors
 */
public record SiteStation(
    String id,
    @Nullable OcppVersion version,
    boolean inAmps,
    int maxPeriods,
    double maxPowerKw,
    String circuit,
    @Nullable Phases phases,
    @Nullable Rotation rotation,
    int connectors,
    double fallbackKw,
    double statedFallbackKw) {}
