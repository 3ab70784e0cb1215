package org.flexhedra.application.internal.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.flexhedra.application.internal.control.CarWiring;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Fault;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Simulates one car, to find the power that it really draws under the limits that its charger sets.
 * It tapers by its curve, stops when it is full, and may be given a fault, such as charging slowly
 * or being full early, to see how the controller copes.
 */
final class SimulatedCar {
  private static final double SLOW_SHARE = 0.6;
  private static final double FULL_EARLY_SHARE = 0.5;
  private static final double ROUNDING_KWH = 1e-9;

  /** The session with the car's real power and energy. */
  final Session real;

  private final double shareOfLimit;
  private final double fullKwh;
  private final double emptyKwh;

  /**
   * A car that can discharge has no faults of its own, though its charger may. A vehicle is full
   * only when its battery is.
   */
  SimulatedCar(Session logged, SiteSetup setup) {
    this(
        logged,
        fault ->
            !logged.canDischarge()
                && !(fault == Fault.FULL && BatteryLevels.hasTrip(logged))
                && setup.has(fault, logged));
  }

  SimulatedCar(Session logged, Predicate<Fault> has) {
    shareOfLimit = has.test(Fault.SLOW) ? SLOW_SHARE : 1;
    Session.Builder car =
        has.test(Fault.FULL) ? BatteryLevels.withOnlyItsCurve(logged) : logged.toBuilder();
    if (has.test(Fault.SLOW) || has.test(Fault.CAPPED)) {
      car.maxPowerKw(SLOW_SHARE * logged.maxPowerKw());
    }
    if (has.test(Fault.FULL)) {
      double kwh = FULL_EARLY_SHARE * logged.energyKwh();

      car.energyKwh(kwh).minEnergyKwh(Math.min(kwh, logged.minEnergyKwh()));
    }
    real = CarWiring.withPhasesOf(logged, car.build());
    Optional<Battery> battery = logged.battery().filter(own -> logged.canDischarge());
    fullKwh = battery.map(own -> own.kwhToReach(own.maxSoc())).orElse(real.energyKwh());
    emptyKwh =
        battery
            .map(
                own ->
                    own.capacityKwh()
                        * Math.min(0, own.minSoc() - own.soc())
                        / own.efficiencyPercent())
            .orElse(0.0);
  }

  /**
   * What the car does in its whole stay.
   *
   * @param fullSecond the first second at which the car may charge and is full, or the end of time
   */
  record Draw(List<PowerSpan> runs, long fullSecond) {}

  Draw under(List<PowerSpan> limits) {
    List<PowerSpan> runs = new ArrayList<>();
    long fullSecond = Long.MAX_VALUE;
    double efficiency = CarUsage.efficiencyOf(real);
    double keptKwh = 0;
    for (PowerSpan allowed : limits) {
      PowerSpan wanted =
          new PowerSpan(
              allowed.start(),
              allowed.end(),
              Math.min(real.maxPowerKw(), shareOfLimit * allowed.kw()));
      for (PowerSpan limit : BatteryLevels.underCurve(real, keptKwh, wanted)) {
        double kw = limit.kw();
        double kwhPerSecond = CarUsage.keptKwh(List.of(new PowerSpan(0, 1, kw)), efficiency);
        double leftKwh = (kw > 0 ? fullKwh : emptyKwh) - keptKwh;
        double seconds =
            Math.abs(leftKwh) < ROUNDING_KWH
                ? 0
                : Math.max(0, Math.min((double) limit.seconds(), leftKwh / kwhPerSecond));
        keptKwh += seconds * kwhPerSecond;

        long lastSecond = limit.start() + (long) seconds;
        PowerSpan.append(runs, new PowerSpan(limit.start(), lastSecond, seconds >= 1 ? kw : 0));
        PowerSpan.append(runs, new PowerSpan(lastSecond, lastSecond + 1, seconds % 1 * kw));
        if (lastSecond + 1 < limit.end() && !real.canDischarge()) {
          fullSecond = Math.min(fullSecond, lastSecond + 1);
        }
      }
    }
    return new Draw(runs, fullSecond);
  }
}
