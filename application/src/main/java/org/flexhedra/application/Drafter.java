package org.flexhedra.application;

import java.util.Objects;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.flow.Overload;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.optimise.Solution;
import org.flexhedra.domain.internal.schedule.EvenRuns;
import org.flexhedra.domain.internal.schedule.Proportional;
import org.flexhedra.domain.internal.schedule.Verification;
import org.jspecify.annotations.Nullable;

/** Runs the stages of a plan in turn. Where the limit is too low, it first shares out what fits. */
final class Drafter {
  private final Optimiser optimiser;
  private final Scheduler scheduler;
  private final Stopwatch watch;

  Drafter(Optimiser optimiser, Scheduler scheduler, Stopwatch watch) {
    this.optimiser = optimiser;
    this.scheduler = scheduler;
    this.watch = watch;
  }

  Draft draft(StepGoal goal, Cars cars) {
    Envelope fleet = watch.time(Stage.AGGREGATE, () -> Envelope.of(cars));
    try {
      return draft(goal, cars, fleet, null);
    } catch (LimitTooLowException tooLow) {
      if (goal.goal.rampKw().isPresent()) {
        throw tooLow;
      }
      Cars served =
          cars.servedOnly(
              watch.time(
                  Stage.OPTIMISE,
                  () ->
                      Overload.servedKwh(cars, goal.roomKwh, fleet.unitKwh(), optimiser.deadline)));
      return draft(goal, served, Envelope.of(served), tooLow.congestion());
    }
  }

  private Draft draft(StepGoal goal, Cars cars, Envelope fleet, @Nullable Congestion congestion) {
    Optimum optimum = watch.time(Stage.OPTIMISE, () -> optimiser.run(goal, fleet, cars));
    Solution solution = optimum.solution;
    StepEnergies energies =
        watch.time(
            Stage.DISAGGREGATE,
            () ->
                scheduler.arrange(
                    solution.energies != null
                        ? solution.energies
                        : Proportional.schedule(cars, Objects.requireNonNull(solution.dispatch))));
    Verification.checkLoad(
        watch.time(Stage.VERIFY, () -> Verification.checkCars(energies)),
        solution.energyKwh,
        goal,
        fleet.unitKwh());
    return new Draft(
        congestion == null ? optimum : optimum.partial(),
        fleet,
        energies,
        new EvenRuns(energies),
        congestion);
  }

  boolean isOutOfTime() {
    return optimiser.deadline.passed();
  }
}
