package org.flexhedra.application.internal.stages;

import java.util.Objects;
import java.util.Optional;
import org.flexhedra.application.Stage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.flow.Overload;
import org.flexhedra.domain.internal.fuse.FuseSearch;
import org.flexhedra.domain.internal.fuse.Packer;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.optimise.FoundLoad;
import org.flexhedra.domain.internal.proportional.Proportional;
import org.flexhedra.domain.internal.runs.EvenRuns;
import org.flexhedra.domain.internal.schedulers.SchedulingRule;
import org.flexhedra.domain.internal.verify.Verification;
import org.jspecify.annotations.Nullable;

/** Runs the stages of a plan in turn. Where the limit is too low, it first shares out what fits. */
public final class PlanStages {
  private final Optimiser optimiser;
  private final SchedulingRule scheduler;
  private final Stopwatch watch;

  public PlanStages(Optimiser optimiser, SchedulingRule scheduler, Stopwatch watch) {
    this.optimiser = optimiser;
    this.scheduler = scheduler;
    this.watch = watch;
  }

  public VerifiedSchedules run(StepGoal goal, Cars cars) {
    Envelope fleet = watch.time(Stage.AGGREGATE, () -> Envelope.of(cars));
    try {
      return run(goal, cars, fleet, null);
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
      return run(goal, served, Envelope.of(served), tooLow.congestion());
    }
  }

  private VerifiedSchedules run(
      StepGoal goal, Cars cars, Envelope fleet, @Nullable Congestion congestion) {
    RatedLoad optimum = watch.time(Stage.OPTIMISE, () -> optimiser.run(goal, fleet, cars));
    FoundLoad solution = optimum.solution;
    StepEnergies energies =
        watch.time(
            Stage.DISAGGREGATE,
            () -> {
              StepEnergies found =
                  solution.energies != null
                      ? solution.energies
                      : Proportional.schedule(cars, Objects.requireNonNull(solution.dispatch));
              scheduler.arrange(found);
              return found;
            });
    Verification.checkLoad(
        watch.time(Stage.VERIFY, () -> Verification.checkCars(energies)),
        solution.energyKwh,
        goal,
        fleet.unitKwh());
    return new VerifiedSchedules(
        congestion == null ? optimum : optimum.partial(),
        fleet,
        energies,
        new EvenRuns(energies),
        congestion);
  }

  /**
   * Turns schedules that keep the limit on each step's mean into some that keep it at every second.
   */
  public VerifiedSchedules underFuse(StepGoal goal, Cars cars, VerifiedSchedules soft) {
    FuseSearch search = new FuseSearch(goal, cars, soft.fleet(), meanPlan(soft), this::tryPlan);
    Packer best = search.best();
    FoundLoad before = soft.optimum().solution;
    RatedLoad load =
        soft.optimum()
            .replacedBy(
                new FoundLoad(
                    best.energies.loadKwh(),
                    before.multipliers,
                    before.timedOut,
                    null,
                    best.energies),
                goal,
                soft.fleet());
    return new VerifiedSchedules(
        search.isShort() ? load.partial() : load,
        soft.fleet(),
        best.energies,
        best,
        soft.congestion());
  }

  private Optional<FuseSearch.MeanPlan> tryPlan(StepGoal goal, Cars cars) {
    try {
      return optimiser.deadline.passed()
          ? Optional.empty()
          : Optional.of(meanPlan(run(goal, cars)));
    } catch (InvalidInputException refusal) {
      return Optional.empty(); // The best so far stands.
    }
  }

  private static FuseSearch.MeanPlan meanPlan(VerifiedSchedules plan) {
    return new FuseSearch.MeanPlan(plan.energies(), plan.optimum().solution.energyKwh);
  }
}
