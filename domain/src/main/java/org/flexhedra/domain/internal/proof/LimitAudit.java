package org.flexhedra.domain.internal.proof;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.fuse.Fuses;
import org.flexhedra.domain.internal.runs.Runs;
import org.flexhedra.domain.internal.site.CircuitLoads;
import org.flexhedra.domain.time.Times;
import org.jspecify.annotations.Nullable;

/**
 * Holds some schedules to every limit: on each step's mean, both ways, to the ramp, and under a
 * hard limit at every second.
 */
final class LimitAudit {
  private LimitAudit() {}

  static void check(Question question, StepEnergies energies, Runs runs, Rounding rounding) {
    StepGoal goal = question.goal();
    double[] loadKwh = energies.loadKwh();
    CircuitLoads.Sink means =
        (circuit, kwh, from, to) -> {
          IntToDoubleFunction in = goal.circuits.roomKwh(circuit);
          IntToDoubleFunction out =
              energies.cars.bands == null ? step -> 0 : goal.circuits.exportRoomKwh(circuit);
          for (int step = from; step <= to; step++) {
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
        };
    means.load(Circuits.CONNECTION, loadKwh, 0, loadKwh.length - 1);
    CircuitLoads.forEach(goal.circuits.tree, energies, means);
    for (int step = 1; step < loadKwh.length; step++) {
      double overKwh = Math.abs(loadKwh[step] - loadKwh[step - 1]) - goal.rampKwh;
      if (!(overKwh <= rounding.stepKwh[step] + rounding.stepKwh[step - 1])) {
        throw flaw(goal, step, "The change of the fleet's power", overKwh, "the ramp");
      }
    }
    requireHolds(question.fuses(), energies.cars, runs);
    requireHolds(question.exportFuses(), energies.cars, runs.reversed());
  }

  private static void requireHolds(@Nullable Fuses fuses, Cars cars, Runs runs) {
    Optional.ofNullable(fuses)
        .flatMap(own -> own.breach(cars, runs))
        .ifPresent(
            finding -> {
              throw new Flaw("By these runs, " + finding + ".");
            });
  }

  private static Flaw flaw(StepGoal goal, int step, String what, double overKwh, String limit) {
    return new Flaw(
        what
            + " is "
            + Numbers.plain(overKwh / goal.horizon.stepHours())
            + " kW above "
            + limit
            + " in the step from "
            + Times.format(goal.horizon.startOf(step), goal.horizon.zone())
            + ".");
  }
}
