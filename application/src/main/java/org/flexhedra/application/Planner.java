package org.flexhedra.application;

import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.flexhedra.application.internal.notes.RowAccount;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.application.internal.stages.Optimiser;
import org.flexhedra.application.internal.stages.PlanStages;
import org.flexhedra.application.internal.stages.RatedLoad;
import org.flexhedra.application.internal.stages.Solving;
import org.flexhedra.application.internal.stages.Stopwatch;
import org.flexhedra.application.internal.stages.TwoWayStages;
import org.flexhedra.application.internal.stages.VerifiedSchedules;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.Origin;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.internal.proportional.Proportional;
import org.flexhedra.domain.internal.runs.EvenRuns;
import org.flexhedra.domain.internal.site.Network;
import org.flexhedra.domain.internal.verify.Verification;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Series;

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
    Cars cars = watch.time(Stage.AGGREGATE, request::cars);
    RowAccount rowAccount =
        new RowAccount(cars, request.skipped, request.strict, request.solving.spelling());
    StepEnergies.requireMemory(cars);
    Lazy<Optional<VerifiedSchedules>> chargingOnly = chargingOnly(request, goal, cars);
    VerifiedSchedules verified = schedule(request, goal, cars, watch, chargingOnly);
    return new Plan(
        goal,
        verified,
        aggregateOf(cars, verified.fleet()),
        rowAccount,
        request.hardLimit,
        chargingOnly,
        watch.times());
  }

  /** Replays a long log with rolling plans. The time limit holds for each of them. */
  public Simulation simulate(PlanRequest request) {
    return new Simulation(this, request);
  }

  VerifiedSchedules schedule(PlanRequest request, StepGoal goal, Cars cars, Stopwatch watch) {
    return schedule(request, goal, cars, watch, chargingOnly(request, goal, cars));
  }

  private VerifiedSchedules schedule(
      PlanRequest request,
      StepGoal goal,
      Cars cars,
      Stopwatch watch,
      Lazy<Optional<VerifiedSchedules>> chargingOnly) {
    Optimiser optimiser = optimiser(request.solving, watch);
    if (!optimiser.plansDevices(cars)) {
      return scheduleCharging(request, optimiser, goal, cars, watch);
    }
    TwoWayStages stages = new TwoWayStages(optimiser, request.scheduler, watch, goal, cars);
    return request.hardLimit ? stages.underFuse(chargingOnly::get) : stages.run();
  }

  private static VerifiedSchedules scheduleCharging(
      PlanRequest request, Optimiser optimiser, StepGoal goal, Cars cars, Stopwatch watch) {
    PlanStages stages = new PlanStages(optimiser, request.scheduler, watch);
    VerifiedSchedules soft = stages.run(goal, cars);
    return request.hardLimit ? stages.underFuse(goal, cars, soft) : soft;
  }

  /** The same plan if nothing could discharge. It is empty if a ramp or the time allows none. */
  private Lazy<Optional<VerifiedSchedules>> chargingOnly(
      PlanRequest request, StepGoal goal, Cars cars) {
    return new Lazy<>(
        () -> {
          Stopwatch watch = new Stopwatch(nanoClock, Progress.NONE);
          try {
            return Optional.of(
                scheduleCharging(
                    request,
                    optimiser(request.solving.withMethod(Method.AUTO), watch),
                    goal,
                    cars.chargingOnly(),
                    watch));
          } catch (InvalidInputException noPlan) {
            return Optional.empty();
          }
        });
  }

  private Optimiser optimiser(Solving solving, Stopwatch watch) {
    return new Optimiser(
        solving, solvers, solving.deadline(nanoClock), watch.progressOf(Stage.OPTIMISE));
  }

  /**
   * The best load of an aggregate, and its dispatch. No car is seen.
   *
   * @throws InvalidInputException if the request cannot be served, as when the limit is too low
   */
  public Optimised optimise(OptimiseRequest request) {
    Stopwatch watch = new Stopwatch(nanoClock, request.solving.progress());
    StepGoal goal = new StepGoal(request.solving.goal(), request.aggregate.horizon());
    Envelope fleet = request.aggregate.envelope();
    Optimiser optimiser = optimiser(request.solving, watch);
    RatedLoad optimum = watch.time(Stage.OPTIMISE, () -> optimiser.run(goal, fleet));
    Dispatch dispatch =
        Objects.requireNonNull(optimum.solution.dispatch).madeFor(request.aggregate.origin());
    Verification.checkLoad(
        watch.time(Stage.VERIFY, () -> dispatch.energyKwh(fleet)),
        optimum.solution.energyKwh,
        goal,
        fleet.unitKwh());
    return new Optimised(goal, optimum, dispatch, watch.times(), request.solving.spelling());
  }

  /** The schedules of any share of a dispatch's cars. It needs none of the others. */
  public Share disaggregate(DisaggregateRequest request) {
    Stopwatch watch = new Stopwatch(nanoClock, request.progress);
    Dispatch dispatch = request.dispatch;
    Cars cars = new Cars(request.fleet, dispatch.horizon(), dispatch.origin().wholeSteps());
    RowAccount rowAccount = new RowAccount(cars, request.skipped, request.strict, Spelling.FLAGS);
    Envelope fleet = watch.time(Stage.AGGREGATE, () -> Envelope.of(cars));
    StepEnergies energies =
        watch.time(
            Stage.DISAGGREGATE,
            () -> {
              StepEnergies found = Proportional.schedule(cars, dispatch);
              request.scheduler.arrange(found, Network.plain(cars));
              return found;
            });
    StepGoal noGoal = new StepGoal(Goal.builder().build(), cars.horizon);
    double[] loadKwh = dispatch.energyKwh(fleet);
    Verification.checkLoad(Verification.checkCars(energies), loadKwh, noGoal, fleet.unitKwh());
    return new Share(
        new Schedules(energies, new EvenRuns(energies)),
        new Load(noGoal, loadKwh),
        aggregateOf(cars, fleet),
        rowAccount,
        dispatch);
  }

  /**
   * Whether an aggregate can follow a signal of fleet power, in kW. For sessions, see {@link
   * SignalCheck#of}.
   */
  public SignalCheck check(Aggregate fleet, Series signalKw) {
    return new SignalCheck(fleet, optimise(OptimiseRequest.builder(fleet).track(signalKw).build()));
  }

  private static Aggregate aggregateOf(Cars cars, Envelope fleet) {
    return new Aggregate(cars.horizon, fleet, new Lazy<>(() -> Origin.of(cars))::get);
  }
}
