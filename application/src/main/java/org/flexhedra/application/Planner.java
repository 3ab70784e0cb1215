package org.flexhedra.application;

import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.optimise.Solution;
import org.flexhedra.domain.internal.schedule.EvenRuns;
import org.flexhedra.domain.internal.schedule.Proportional;
import org.flexhedra.domain.internal.schedule.Verification;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.solver.Solvers;

/**
 * Plans a fleet: sums the cars' sets, chooses the best total load, gives each car a schedule, and
 * checks the result. A planner holds no state, and can serve several threads at once.
 */
public final class Planner {
  private final LongSupplier nanoClock;

  private final Supplier<Solvers> solvers;

  Planner(LongSupplier nanoClock, Supplier<Solvers> solvers) {
    this.nanoClock = nanoClock;
    this.solvers = solvers;
  }

  /** The usual planner, with the backends on the class path. */
  public static Planner standard() {
    return new Planner(System::nanoTime, new Lazy<>(Solvers::installed)::get);
  }

  /** A planner with these backends. */
  public static Planner using(Solvers solvers) {
    return new Planner(System::nanoTime, () -> solvers);
  }

  /**
   * The best plan for a request. The same request always gives the same plan.
   *
   * @throws InvalidInputException if the request cannot be served; the message says what to change
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  public Plan plan(PlanRequest request) {
    Stopwatch watch = new Stopwatch(nanoClock, request.solving.progress());
    StepGoal goal = new StepGoal(request.solving.goal(), request.horizon);
    boolean wholeSteps = request.rounding == StayRounding.WHOLE_STEPS;
    Cars cars =
        watch.time(Stage.AGGREGATE, () -> new Cars(request.fleet, request.horizon, wholeSteps));
    Intake intake = new Intake(cars, request.rounding, request.skipped);
    if (request.strict) {
      intake.requireClean();
    }
    StepEnergies.requireMemory(cars);
    Envelope fleet = watch.time(Stage.AGGREGATE, () -> Envelope.of(cars));
    Optimiser optimiser =
        new Optimiser(
            request.solving,
            solvers,
            request.solving.deadline(nanoClock),
            watch.progressOf(Stage.OPTIMISE));
    Optimum optimum = watch.time(Stage.OPTIMISE, () -> optimiser.run(goal, fleet, cars));
    StepEnergies energies = watch.time(Stage.DISAGGREGATE, () -> schedule(cars, optimum.solution));
    Schedules schedules = watch.time(Stage.VERIFY, () -> verified(energies, optimum, goal, fleet));
    return new Plan(
        goal, new Aggregate(request.horizon, fleet), optimum, schedules, intake, watch.times());
  }

  private static StepEnergies schedule(Cars cars, Solution solution) {
    return solution.energies != null
        ? solution.energies
        : Proportional.schedule(cars, Objects.requireNonNull(solution.dispatch));
  }

  private static Schedules verified(
      StepEnergies energies, Optimum optimum, StepGoal goal, Envelope fleet) {
    double[] loadKwh = Verification.checkCars(energies);
    Verification.checkSum(loadKwh, optimum.solution.energyKwh, fleet.unitKwh());
    if (!goal.allows(loadKwh, fleet.unitKwh())) {
      throw Verification.failure("the load breaks the limit or the ramp");
    }
    return new Schedules(energies, new EvenRuns(energies));
  }
}
