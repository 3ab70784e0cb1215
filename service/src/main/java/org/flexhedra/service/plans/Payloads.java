package org.flexhedra.service.plans;

import java.io.InputStream;
import java.util.List;

/** What goes to the chargers, with the peak that it allows and the energy that it loses. */
public record Payloads(InputStream lines, double peakKw, double lostKwh, List<String> warnings) {}
