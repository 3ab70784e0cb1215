package org.flexhedra.application.internal.stages;

import java.util.Objects;
import java.util.Optional;
import org.flexhedra.application.Stage;
import org.flexhedra.application.Status;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.scheduling.proportional.Proportional;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;
import org.flexhedra.domain.internal.scheduling.schedulers.TwoWayLoadSharing;
import org.jspecify.annotations.Nullable;

/**
 * Runs the stages that make one plan, in order. The {@link Optimiser} finds the best total load in
 * each time step, a scheduler shares that load out over the cars, and the checker verifies each
 * car's schedule. If the limits must hold at every second, {@link HardLimitLayout} then times the
 * charging within the steps, and the schedules are verified again. {@link PlanAttempts} may run
 * this sequence several times for one request.
 */
final class PlanStages {
  private final Optimiser optimiser;
  private final LoadSharingRule scheduler;
  private final @Nullable HardLimitLayout layout;
  private final Stopwatch watch;

  /** The layout is null if the limits hold only on each step's mean. */
  PlanStages(
      Optimiser optimiser,
      LoadSharingRule scheduler,
      @Nullable HardLimitLayout layout,
      Stopwatch watch) {
    this.optimiser = optimiser;
    this.scheduler = scheduler;
    this.layout = layout;
    this.watch = watch;
  }

  /** A solution with each car's energies, which are yet to be checked. */
  private record Draft(Solution solution, RatedLoad optimum, StepEnergies energies) {}

  Attempt<RatedPlan> run(ChargingProblem asked) {
    Cars cars = asked.cars();
    return Attempt.ofKernels(
        () -> {
          optimiser.deadline.requireNotOverdue();
          MethodInput problem =
              watch.time(Stage.AGGREGATE, () -> optimiser.problemOf(asked.goal(), cars));
          boolean byBlocks =
              !problem.hasDevices()
                  && problem.knownNetwork().isPlain()
                  && scheduler.prefersBlocks(cars);
          return watch
              .time(Stage.OPTIMISE, () -> optimiser.solve(problem, byBlocks))
              .then(solution -> watch.time(Stage.DISAGGREGATE, () -> schedule(solution, byBlocks)))
              .then(
                  draft ->
                      watch
                          .time(Stage.VERIFY, () -> check(draft))
                          .then(onMeans -> layOut(draft.solution, cars, onMeans)));
        });
  }

  /** With {@code byBlocks}, the scheduler first tries its faster way, from the load's blocks. */
  private Attempt<Draft> schedule(Solution solution, boolean byBlocks) {
    MethodInput problem = solution.problem();
    Cars cars = problem.knownCars();
    FoundLoad load = solution.optimum().solution;
    if (byBlocks && solution.optimum().status != Status.PARTIAL && !load.timedOut) {
      Optional<StepEnergies> placed =
          load.blocks()
              .flatMap(
                  blocks ->
                      scheduler.byBlocks(cars, blocks, load.energyKwh, problem.fleet().unitKwh()));
      if (placed.isPresent()) {
        return Attempt.of(new Draft(solution, solution.optimum(), placed.get()));
      }
    }
    if (load.outline != null) {
      // The scheduler did not reach the outline, so the method must search in full.
      return optimiser.withoutProgress().solve(problem, false).then(full -> schedule(full, false));
    }
    StepEnergies energies =
        load.energies != null
            ? load.energies
            : Proportional.schedule(cars, Objects.requireNonNull(load.dispatch));
    Solution.Devices devices = solution.devices();
    // Schedules that are not rearranged start more often, but are as good otherwise.
    if (optimiser.deadline.isOverdue()) {
      return Attempt.of(new Draft(solution, solution.optimum(), energies));
    }
    if (devices == null) {
      scheduler.arrange(energies, problem.knownNetwork());
      return Attempt.of(new Draft(solution, solution.optimum(), energies));
    }
    TwoWayLoadSharing.arrange(scheduler, energies, devices.rooms());
    // The value of devices is counted from their own energies, which have just been rearranged.
    return Attempt.of(
        new Draft(solution, devices.method().rate(devices.optimum(), problem), energies));
  }

  private static Attempt<RatedPlan> check(Draft draft) {
    return draft.solution.checked(
        ChargingProblem.of(draft.solution.problem().goal(), draft.energies.cars, false),
        checker -> checker.checkEnergies(draft.energies, draft.optimum.solution.energyKwh),
        draft.optimum,
        draft.solution.devices() != null && draft.solution.devices().optimum().wasFixed());
  }

  private Attempt<RatedPlan> layOut(Solution solution, Cars cars, RatedPlan onMeans) {
    HardLimitLayout search = layout;
    return search == null
        ? Attempt.of(onMeans)
        : watch.time(Stage.DISAGGREGATE, () -> search.layOut(solution, cars, onMeans));
  }
}
