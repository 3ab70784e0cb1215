package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import java.util.Objects;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.service.stations.CarNeeds;
import org.jspecify.annotations.Nullable;

/** Reads what a car asks for in a NotifyEVChargingNeeds. */
final class Needs {
  private Needs() {}

  static CarNeeds of(JsonNode needs) {
    JsonNode ac = needs.path("acChargingParameters");
    JsonNode dc = needs.path("dcChargingParameters");
    JsonNode twoWay = needs.path("v2xChargingParameters");
    Double batteryKwh = Json.kilo(dc, "evEnergyCapacity");
    Double soc = Json.number(dc, "stateOfCharge");
    // It is negative while the car has more than its least charge.
    Double kwhToLeast =
        first(Json.kilo(twoWay, "evMinV2XEnergyRequest"), Json.kilo(twoWay, "evMinEnergyRequest"));
    return new CarNeeds(
        Json.time(needs, "departureTime").orElse(null),
        first(
            Json.kilo(twoWay, "evTargetEnergyRequest"),
            first(Json.kilo(ac, "energyAmount"), Json.kilo(dc, "energyAmount"))),
        first(kwOfAllPhases(twoWay, "maxChargePower"), Json.kilo(dc, "evMaxPower")),
        Json.number(ac, "evMaxCurrent"),
        phasesOf(Json.text(needs, "requestedEnergyTransfer").toLowerCase(Locale.ROOT)),
        batteryKwh,
        soc,
        kwOfAllPhases(twoWay, "maxDischargePower"),
        soc == null || kwhToLeast == null || batteryKwh == null || batteryKwh <= 0
            ? null
            : Math.max(0, Math.min(100, soc + 100 * kwhToLeast / batteryKwh)));
  }

  /** A power is that of all phases, unless the second and third have fields of their own. */
  private static @Nullable Double kwOfAllPhases(JsonNode parameters, String field) {
    Double kw = Json.kilo(parameters, field);
    return kw == null
        ? null
        : kw
            + Objects.requireNonNullElse(Json.kilo(parameters, field + "_L2"), 0.0)
            + Objects.requireNonNullElse(Json.kilo(parameters, field + "_L3"), 0.0);
  }

  private static @Nullable Phases phasesOf(String transfer) {
    return switch (transfer) {
      case "ac_single_phase" -> Phases.ONE;
      case "ac_two_phase" -> Phases.TWO;
      case "ac_three_phase" -> Phases.THREE;
      default -> transfer.startsWith("dc") ? Phases.DC : null;
    };
  }

  private static @Nullable Double first(@Nullable Double one, @Nullable Double other) {
    return one != null ? one : other;
  }
}
