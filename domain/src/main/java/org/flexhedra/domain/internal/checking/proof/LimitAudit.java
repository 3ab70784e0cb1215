package org.flexhedra.domain.internal.checking.proof;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.goal.Circuits;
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
    DeviceLimits feeding =
        goal.circuits.site.hasLines() && mayFeedIn
            ? DeviceLimits.of(goal.circuits.site, problem.cars(), true)
            : devices;
    requireMeansHold(goal, Circuits.CONNECTION, loadKwh, loadKwh, mayFeedIn, rounding);
    // Backwards, so that a circuit is named before those above it.
    for (int limit = devices.limits() - 1; limit > Circuits.CONNECTION; limit--) {
      double[] kwh = devices.loadOn(limit, energies);
      requireMeansHold(
          goal,
          limit,
          kwh,
          feeding == devices ? kwh : feeding.loadOn(limit, energies),
          mayFeedIn,
          rounding);
    }
    for (int step = 1; step < loadKwh.length; step++) {
      double overKwh = Math.abs(loadKwh[step] - loadKwh[step - 1]) - goal.rampKwh;
      if (!(overKwh <= rounding.stepKwh[step] + rounding.stepKwh[step - 1])) {
        throw flaw(
            goal,
            Circuits.CONNECTION,
            step,
            "The change of the fleet's power",
            overKwh,
            "the ramp");
      }
    }
    HardLimits hardLimits = problem.hardLimits();
    for (int limit = 0; hardLimits != null && limit < devices.limits(); limit++) {
      requireWithinLimit(goal, limit, hardLimits.room(limit));
    }
    requireHolds(goal, problem.hardLimits(), energies.cars, runs);
    requireHolds(goal, problem.hardExportLimits(), energies.cars, runs.reversed());
  }

  /**
   * The two loads differ on a line, where a car whose lines are not known counts against drawing,
   * and not against feeding in.
   */
  private static void requireMeansHold(
      StepGoal goal,
      int limit,
      double[] drawnKwh,
      double[] feedingKwh,
      boolean mayFeedIn,
      FileRounding rounding) {
    IntToDoubleFunction in = goal.circuits.roomKwh(limit);
    IntToDoubleFunction out = mayFeedIn ? goal.circuits.exportRoomKwh(limit) : step -> 0;
    for (int step = 0; step < drawnKwh.length; step++) {
      double drawnOverKwh = drawnKwh[step] - in.applyAsDouble(step);
      double overKwh = Math.max(drawnOverKwh, -feedingKwh[step] - out.applyAsDouble(step));
      if (!(overKwh <= rounding.stepKwh[step])) {
        throw flaw(
            goal,
            limit,
            step,
            "The load of " + Audit.nameOf(goal, limit),
            overKwh,
            overKwh == drawnOverKwh ? "its limit" : "what it may feed in");
      }
    }
  }

  /** The room that a hard limit is said to leave must not be more than the limit does. */
  private static void requireWithinLimit(StepGoal goal, int limit, List<PowerSpan> room) {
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
    IntToDoubleFunction limitKwh = goal.circuits.roomKwh(limit);
    for (int step = 0; step < kwh.length && !room.isEmpty(); step++) {
      double overKwh = kwh[step] - limitKwh.applyAsDouble(step);
      if (!unknown.get(step)
          && horizon.openShare(step) == 1
          && overKwh > 1e-4 * horizon.stepHours() + 1e-9 * kwh[step]) {
        throw flaw(
            goal,
            limit,
            step,
            "The room under the hard limit of " + Audit.nameOf(goal, limit),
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
                      + Audit.nameOf(goal, breach.limit())
                      + " is "
                      + goal.circuits.site.amountOf(breach.limit(), breach.overKw())
                      + " above its hard limit at "
                      + Times.local(breach.time(), goal.horizon.zone())
                      + ".");
            });
  }

  private static AuditFailure flaw(
      StepGoal goal, int limit, int step, String what, double overKwh, String bound) {
    return new AuditFailure(
        what
            + " is "
            + goal.circuits.site.amountOf(limit, overKwh / goal.horizon.stepHours())
            + " above "
            + bound
            + " in the step from "
            + Times.local(goal.horizon.startOf(step), goal.horizon.zone())
            + ".");
  }
}
