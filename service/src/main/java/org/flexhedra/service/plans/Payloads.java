package org.flexhedra.service.plans;

import java.io.InputStream;
import java.util.List;

/**
 * A plan's OCPP payloads, ready to download: the messages that give each charger its charging
 * profile. A charger cannot follow every schedule exactly, so the record also says what peak power
 * the profiles allow, and how much of the planned energy they lose.
 */
public record Payloads(InputStream lines, double peakKw, double lostKwh, List<String> warnings) {}
