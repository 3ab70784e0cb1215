package org.flexhedra.application;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Horizon;

/**
 * The rules for a battery, written out apart from the product's own code. Levels count from that on
 * arrival.
 */
final class ReferenceDevice {
  final Session session;
  final double[] inKwh;
  final double[] outKwh;
  double efficiency = 1;
  double wear;
  double floor;
  double ceiling;
  double endLeast;
  double endMost;
  private double bandFloor = Double.NEGATIVE_INFINITY;
  private double bandCeiling = Double.POSITIVE_INFINITY;
  private final Horizon horizon;
  private final double outKw;

  ReferenceDevice(ReferenceCar car, Horizon horizon, StayRounding rounding) {
    this.horizon = horizon;
    session = car.session;
    inKwh = car.capacityKwh;
    outKw = session.battery().map(Battery::maxDischargeKw).orElse(0.0);
    outKwh =
        new ReferenceCar(session.toBuilder().maxPowerKw(outKw).build(), horizon, rounding)
            .capacityKwh;
    endLeast = car.leastKwh;
    endMost = car.mostKwh;
    ceiling = car.mostKwh;
    if (outKw > 0) {
      Battery battery = session.battery().orElseThrow();
      DoubleUnaryOperator levelAt = soc -> (soc - battery.soc()) * battery.capacityKwh() / 100;
      efficiency = battery.efficiencyPercent() / 100;
      wear = battery.wearPerKwh();
      floor = Math.min(0, levelAt.applyAsDouble(battery.minSoc()));
      ceiling = Math.max(0, levelAt.applyAsDouble(battery.maxSoc()));
      boolean hasTarget = battery.targetSoc().isPresent();
      double wanted =
          hasTarget
              ? levelAt.applyAsDouble(Math.min(battery.maxSoc(), battery.targetSoc().getAsDouble()))
              : efficiency * session.minEnergyKwh();
      double later =
          efficiency
              * session.maxPowerKw()
              * Math.max(0, Duration.between(horizon.end(), session.departure()).toSeconds())
              / 3600;
      endLeast =
          Math.max(
              floor,
              Math.min(Math.min(wanted, ceiling) - later, efficiency * Arrays.stream(inKwh).sum()));
      endMost = hasTarget ? ceiling : Math.min(ceiling, efficiency * session.energyKwh());
      if (endLeast <= levelAt.applyAsDouble(battery.maxSoc()) + 1e-6
          && endMost >= levelAt.applyAsDouble(battery.minSoc())) {
        bandFloor = levelAt.applyAsDouble(battery.minSoc());
        bandCeiling = levelAt.applyAsDouble(battery.maxSoc());
      }
    }
  }

  /** What each step's kWh in and out add to the level, and then the factors of some missing kWh. */
  double[] levelFactors(int steps, int missing) {
    return IntStream.range(0, 2 * steps + missing)
        .mapToDouble(place -> place % 2 == 0 ? efficiency : -1 / efficiency)
        .toArray();
  }

  /** Runs last whole seconds, so with a minimum power a second's energy may be out of place. */
  double secondKwh() {
    return session.statedMinPowerKw() > 0
        ? Math.min(session.statedMinPowerKw(), Math.max(session.maxPowerKw(), outKw))
            / 3600
            / efficiency
            / efficiency
        : 0;
  }

  /**
   * What a battery that starts below its band keeps once it is back, and a linear program may give
   * away.
   */
  double keptInBandKwh() {
    return Math.max(0, bandFloor) * efficiency;
  }

  /** Whether a plan had to hold a battery to its band, which a linear program cannot express. */
  static boolean wasHeldToBand(Plan plan) {
    return plan.warnings().stream()
        .anyMatch(warning -> warning.contains("starts outside its band"));
  }

  /** Checks some runs, and returns the kWh that they leave missing. */
  double audit(List<Run> runs) {
    double level = 0;
    double slack = 2e-6 + secondKwh();
    Run before = null;
    for (Run run : runs) {
      double mostKw = run.powerKw() < 0 ? outKw : session.maxPowerKw();
      assertThat(Math.abs(run.powerKw()))
          .as(session.id())
          .isBetween(Math.min(mostKw, session.statedMinPowerKw()) - 1e-6, mostKw + 1e-6);
      assertThat(run.start()).isAfterOrEqualTo(before == null ? session.arrival() : before.end());
      assertThat(run.end()).isBeforeOrEqualTo(session.departure());
      if (before != null && before.powerKw() * run.powerKw() < 0) {
        assertThat(stepOf(run.start()))
            .as("one way in a step")
            .isGreaterThan(stepOf(before.end().minusSeconds(1)));
      }
      boolean wasInBand = level > bandFloor + slack && level < bandCeiling - slack;
      level += run.energyKwh() * (run.powerKw() > 0 ? efficiency : 1 / efficiency);
      assertThat(level)
          .as(session.id())
          .isBetween(
              (wasInBand ? Math.max(floor, bandFloor) : floor) - slack,
              (wasInBand ? Math.min(ceiling, bandCeiling) : ceiling) + slack);
      before = run;
    }
    assertThat(level).as(session.id()).isLessThanOrEqualTo(endMost + slack);
    return Math.max(0, endLeast - level) / efficiency;
  }

  private long stepOf(Instant time) {
    return Duration.between(horizon.start(), time).dividedBy(horizon.step());
  }
}
