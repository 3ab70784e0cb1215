package org.flexhedra.application.internal.replay;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;

/**
 * Keeps what is really in the battery of each vehicle of a replay, from one of its stays to the
 * next.
 */
final class Vehicles {
  private final Map<String, Double> returnKwh = new HashMap<>();

  /** A stay of the log, with the state of charge at which its vehicle really arrives. */
  Session arriving(Session logged) {
    Double kwh =
        BatteryLevels.hasTrip(logged) ? returnKwh.get(logged.vehicle().orElseThrow()) : null;
    return kwh == null
        ? logged
        : logged.toBuilder()
            .detail(Detail.SOC, StateOfCharge.of(logged.battery().orElseThrow(), kwh))
            .build();
  }

  /** Sends the vehicle of a stay, as {@link #arriving} gave it, on its trip. */
  void leaving(Session stay, List<PowerSpan> drawn) {
    stay.battery()
        .filter(Battery::hasTrip)
        .ifPresent(
            battery ->
                returnKwh.put(
                    stay.vehicle().orElseThrow(),
                    BatteryLevels.kwhAfterTrip(
                        battery, CarUsage.keptKwh(drawn, CarUsage.efficiencyOf(stay)))));
  }
}
