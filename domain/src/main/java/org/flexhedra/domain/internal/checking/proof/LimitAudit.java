package org.flexhedra.domain.internal.checking.proof;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * The part of a stored plan's {@link Audit} that checks its charging schedules against the site's
 * power limits, for drawing and for feeding in. It checks each time step's mean power, the change
 * of power between steps (the <em>ramp</em>), and every second where a limit must hold at all
 * times.
 */
final class LimitAudit {
  private LimitAudit() {}

  static void check(
      ChargingProblem problem, StepEnergies energies, Runs runs, FileRounding rounding) {
    StepGoal goal = problem.goal();
    double[] loadKwh = energies.loadKwh();
    DeviceLimits devices = problem.deviceLimits();
    boolean mayFeedIn = energies.cars.bands != null;
    requireMeansHold(goal, Circuits.CONNECTION, loadKwh, mayFeedIn, rounding);
    // Backwards, so that a circuit is named before those above it.
    for (int circuit = devices.limits() - 1; circuit > Circuits.CONNECTION; circuit--) {
      requireMeansHold(goal, circuit, devices.loadOn(circuit, energies), mayFeedIn, rounding);
    }
    for (int step = 1; step < loadKwh.length; step++) {
      double overKwh = Math.abs(loadKwh[step] - loadKwh[step - 1]) - goal.rampKwh;
      if (!(overKwh <= rounding.stepKwh[step] + rounding.stepKwh[step - 1])) {
        throw flaw(goal, step, "The change of the fleet's power", overKwh, "the ramp");
      }
    }
    HardLimits hardLimits = problem.hardLimits();
    for (int circuit = 0; hardLimits != null && circuit < goal.circuits.tree.size(); circuit++) {
      requireWithinLimit(goal, circuit, hardLimits.room(circuit));
    }
    requireHolds(goal, problem.hardLimits(), energies.cars, runs);
    requireHolds(goal, problem.hardExportLimits(), energies.cars, runs.reversed());
  }

  private static void requireMeansHold(
      StepGoal goal, int circuit, double[] kwh, boolean mayFeedIn, FileRounding rounding) {
    IntToDoubleFunction in = goal.circuits.roomKwh(circuit);
    IntToDoubleFunction out = mayFeedIn ? goal.circuits.exportRoomKwh(circuit) : step -> 0;
    for (int step = 0; step < kwh.length; step++) {
      double overKwh =
          Math.max(kwh[step] - in.applyAsDouble(step), -kwh[step] - out.applyAsDouble(step));
      if (!(overKwh <= rounding.stepKwh[step])) {
        throw flaw(
            goal,
            step,
            "The load of " + Audit.nameOf(goal, circuit),
            overKwh,
            kwh[step] > 0 ? "its limit" : "what it may feed in");
      }
    }
  }

  /** The room that a hard limit is said to leave must not be more than the limit does. */
  private static void requireWithinLimit(StepGoal goal, int circuit, List<PowerSpan> room) {
    Horizon horizon = goal.horizon;
    double[] kwh = new double[horizon.steps()];
    // Where other load leaves no room for a part of a step, the rest can have more than the mean.
    BitSet unknown = new BitSet();
    for (PowerSpan span : room) {
      for (int step = horizon.stepAtSecond(Math.max(span.start(), horizon.startSecondOf(0)));
          step < kwh.length && horizon.startSecondOf(step) < span.end();
          step++) {
        kwh[step] +=
            span.kw()
                * (Math.min(span.end(), horizon.startSecondOf(step + 1))
                    - Math.max(span.start(), horizon.startSecondOf(step)))
                / 3600;
        if (span.kw() <= 0) {
          unknown.set(step);
        }
      }
    }
    IntToDoubleFunction limitKwh = goal.circuits.roomKwh(circuit);
    for (int step = 0; step < kwh.length && !room.isEmpty(); step++) {
      double overKwh = kwh[step] - limitKwh.applyAsDouble(step);
      if (!unknown.get(step)
          && horizon.openShare(step) == 1
          && overKwh > 1e-4 * horizon.stepHours() + 1e-9 * kwh[step]) {
        throw flaw(
            goal,
            step,
            "The room under the hard limit of " + Audit.nameOf(goal, circuit),
            overKwh,
            "what its limit leaves");
      }
    }
  }

  private static void requireHolds(
      StepGoal goal, @Nullable HardLimits hardLimits, Cars cars, Runs runs) {
    Optional.ofNullable(hardLimits)
        .flatMap(own -> own.breach(cars, runs))
        .ifPresent(
            breach -> {
              throw new AuditFailure(
                  "The load of "
                      + goal.circuits.site.nameOf(breach.limit())
                      + " is "
                      + Numbers.rounded(breach.overKw())
                      + " kW above its hard limit at "
                      + Times.local(breach.time(), goal.horizon.zone())
                      + ".");
            });
  }

  private static AuditFailure flaw(
      StepGoal goal, int step, String what, double overKwh, String limit) {
    return new AuditFailure(
        what
            + " is "
            + Numbers.rounded(overKwh / goal.horizon.stepHours())
            + " kW above "
            + limit
            + " in the step from "
            + Times.local(goal.horizon.startOf(step), goal.horizon.zone())
            + ".");
  }
}
