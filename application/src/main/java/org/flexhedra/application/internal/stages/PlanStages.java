package org.flexhedra.application.internal.stages;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.application.Stage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.checking.schedules.Verification;
import org.flexhedra.domain.internal.methods.flow.OverloadFlow;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.runs.EvenRuns;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.scheduling.fuse.FuseSearch;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.internal.scheduling.proportional.Proportional;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;

/** Runs the stages of a plan in turn. Where a limit is too low, it first shares out what fits. */
public final class PlanStages {
  private final Optimiser optimiser;
  private final LoadSharingRule scheduler;
  private final Stopwatch watch;

  public PlanStages(Optimiser optimiser, LoadSharingRule scheduler, Stopwatch watch) {
    this.optimiser = optimiser;
    this.scheduler = scheduler;
    this.watch = watch;
  }

  public RatedPlan run(StepGoal goal, Cars cars) {
    Envelope fleet = watch.time(Stage.AGGREGATE, () -> Envelope.of(cars));
    Network network = watch.time(Stage.AGGREGATE, () -> goal.networkOf(cars));
    try {
      return run(goal, cars, fleet, network, List.of());
    } catch (LimitTooLowException tooLow) {
      if (goal.goal.rampKw().isPresent()) {
        throw tooLow;
      }
      Cars served =
          cars.servedOnly(
              watch.time(
                  Stage.OPTIMISE,
                  () ->
                      OverloadFlow.servedKwh(
                          cars, network, goal.roomKwh, fleet.unitKwh(), optimiser.deadline)));
      return run(goal, served, Envelope.of(served), network, tooLow.congestions());
    }
  }

  private RatedPlan run(
      StepGoal goal, Cars cars, Envelope fleet, Network network, List<Congestion> congestions) {
    // Where cars are short, the load lies on the edge of what they can do, and is hard to hit.
    boolean byBlocks = congestions.isEmpty() && network.isPlain() && scheduler.prefersBlocks(cars);
    RatedLoad first =
        watch.time(Stage.OPTIMISE, () -> optimiser.run(goal, fleet, cars, network, byBlocks));
    Optional<StepEnergies> placed =
        first
            .solution
            .blocks()
            .filter(blocks -> byBlocks && !first.solution.timedOut)
            .flatMap(
                blocks ->
                    watch.time(
                        Stage.DISAGGREGATE,
                        () ->
                            scheduler.byBlocks(
                                cars, blocks, first.solution.energyKwh, fleet.unitKwh())));
    // The stages do not run backwards, so a second search counts toward this one.
    RatedLoad optimum =
        placed.isEmpty() && first.solution.outline != null
            ? watch.time(
                Stage.DISAGGREGATE, () -> optimiser.quiet().run(goal, fleet, cars, network, false))
            : first;
    FoundLoad solution = optimum.solution;
    StepEnergies energies =
        placed.orElseGet(
            () -> watch.time(Stage.DISAGGREGATE, () -> arranged(solution, cars, network)));
    double[] loadKwh =
        watch.time(
            Stage.VERIFY,
            () -> {
              Verification.checkCircuits(energies, goal, fleet.unitKwh());
              return Verification.checkCars(energies);
            });
    Verification.checkLoad(loadKwh, solution.energyKwh, goal, fleet.unitKwh());
    return new RatedPlan(
        congestions.isEmpty() ? optimum : optimum.partial(),
        fleet,
        energies,
        new EvenRuns(energies),
        congestions);
  }

  private StepEnergies arranged(FoundLoad solution, Cars cars, Network network) {
    StepEnergies energies =
        solution.energies != null
            ? solution.energies
            : Proportional.schedule(cars, Objects.requireNonNull(solution.dispatch));
    scheduler.arrange(energies, network);
    return energies;
  }

  /**
   * Turns schedules that keep the limits on each step's mean into some that keep them at every
   * second.
   */
  public RatedPlan underFuse(StepGoal goal, Cars cars, RatedPlan soft) {
    return watch.time(Stage.DISAGGREGATE, () -> searchUnderFuse(goal, cars, soft));
  }

  private RatedPlan searchUnderFuse(StepGoal goal, Cars cars, RatedPlan soft) {
    FoundLoad before = soft.optimum().solution;
    List<RatedLoad> optima = new ArrayList<>();
    FuseSearch search = new FuseSearch(goal, cars, soft.fleet(), optimiser.deadline);
    search.run(
        before,
        soft.energies(),
        (aim, onSlots, network) -> {
          Optional<RatedLoad> optimum = tryOnSlots(aim, cars, soft.fleet(), onSlots, network);
          if (optima.isEmpty()) {
            optima.add(optimum.orElse(soft.optimum()));
          }
          return optimum.map(found -> found.solution);
        },
        scheduler);
    Layout best = search.best();
    StepEnergies energies = best.energies();
    // Only the first optimum on slots has the true rooms, and so bounds the objective.
    RatedLoad bound =
        search.isShort() || optima.isEmpty()
            ? soft.optimum()
            : soft.optimum().withBoundOf(optima.get(0));
    RatedLoad load =
        bound.replacedBy(
            new FoundLoad(
                energies.loadKwh(),
                before.multipliers,
                before.timedOut || optimiser.deadline.passed(),
                null,
                energies),
            goal,
            soft.fleet());
    return new RatedPlan(
        search.isShort() ? load.partial() : load, soft.fleet(), energies, best, soft.congestions());
  }

  private Optional<RatedLoad> tryOnSlots(
      StepGoal goal, Cars cars, Envelope whole, Cars onSlots, Network network) {
    try {
      double[] servedKwh =
          OverloadFlow.servedKwh(
              onSlots, network, goal.roomKwh, whole.unitKwh(), optimiser.deadline);
      Envelope fleet = Envelope.of(cars.servedOnly(servedKwh));
      return Optional.of(optimiser.runOnSlots(goal, fleet, onSlots.servedOnly(servedKwh), network));
    } catch (InvalidInputException refusal) {
      return Optional.empty(); // The best so far stands.
    }
  }
}
