package org.flexhedra.application;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.flexhedra.application.internal.stages.Calls;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.application.internal.stages.Optimiser;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.RatedLoad;
import org.flexhedra.application.internal.stages.RowOutcomes;
import org.flexhedra.application.internal.stages.SitesOptimum;
import org.flexhedra.application.internal.stages.Stopwatch;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.Tolerance;
import org.flexhedra.domain.internal.checking.schedules.VerifiedSchedules;
import org.flexhedra.domain.internal.model.aggregate.SiteLoad;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.layers.HalfSteps;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.proportional.Proportional;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;

/**
 * Plans a fleet: sums the cars' sets, chooses the best total load, gives each car a schedule, and
 * checks the result. A planner holds no state, and can serve several threads at once.
 */
public final class Planner {
  private final LongSupplier nanoClock;

  private final Pipeline pipeline;

  Planner(LongSupplier nanoClock, Supplier<Solvers> solvers) {
    this.nanoClock = nanoClock;
    pipeline = new Pipeline(nanoClock, solvers);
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
    return Plan.of(pipeline.run(request.task()));
  }

  /**
   * Refuses what {@link #plan} would refuse in a request's sessions, series, circuits and history,
   * and solves nothing.
   */
  @Internal
  public void checkInputs(PlanRequest request) {
    pipeline.checkInputs(request.task());
  }

  /**
   * What a fleet that follows a plan can deliver in each block of time, counted from the horizon's
   * start. A call lasts whole steps, and ends with its block.
   */
  public List<Flexibility> flexibility(Plan plan, Duration block, Duration call) {
    return flexibility(plan.problem, plan.energies(), block, call, Deadline.none());
  }

  /** The same for schedules that were read from a plan's folder. */
  @Internal
  public List<Flexibility> flexibility(
      ChargingProblem problem,
      StepEnergies followed,
      Duration block,
      Duration call,
      Deadline deadline) {
    Calls calls = pipeline.callsOf(problem, followed);
    Horizon horizon = problem.goal().horizon;
    return StepReserve.blocksOf(horizon, Market.checked(Option.BLOCK, block)).stream()
        .map(
            steps ->
                new Flexibility(
                    Instant.ofEpochSecond(horizon.openSecondOf(steps[0])),
                    Instant.ofEpochSecond(horizon.openSecondOf(steps[steps.length - 1] + 1)),
                    calls.mostKw(
                        Calls.Way.CUT, steps, Market.checked(Option.DURATION, call), deadline),
                    calls.mostKw(Calls.Way.RAISE, steps, call, deadline)))
        .toList();
  }

  /**
   * Replays a long log through the controller of a live site. The time limit holds for each plan.
   */
  public Simulation simulate(PlanRequest request) {
    return simulate(request, SimulationOptions.builder().build());
  }

  /** The same at a site whose chargers, cars or other load do not do as planned. */
  public Simulation simulate(PlanRequest request, SimulationOptions options) {
    return new Simulation(pipeline, request.task(), options.setup, true);
  }

  /**
   * How large a connection a log needs: the least limit at which a replay misses no more than a
   * percentage of the energy. It replays the log several times, each time with a constant limit in
   * place of the request's own. A request with a hard limit must name some limit, whose value plays
   * no part.
   */
  public Sizing size(PlanRequest request, double missingPercent) {
    return size(request, SimulationOptions.builder().build(), missingPercent);
  }

  /** The same at a site whose chargers, cars or other load do not do as planned. */
  public Sizing size(PlanRequest request, SimulationOptions options, double missingPercent) {
    return new Sizing(pipeline, request.task(), options.setup, missingPercent);
  }

  /**
   * What to sell ahead for a day, from the like days of a log. It uses no session that had not
   * ended when that day starts.
   *
   * @throws InvalidInputException if the log has too few like days for the confidence; the message
   *     says how many are needed
   */
  public Offer offer(OfferRequest request) {
    return new Offer(pipeline, request);
  }

  /** The pipeline that its plans pass through. */
  @Internal
  public Pipeline pipeline() {
    return pipeline;
  }

  /**
   * The best load of an aggregate, and its dispatch. No car is seen. Each site keeps its limits,
   * and the goal's own limit and costs count the sites' other load too.
   *
   * @throws InvalidInputException if the request cannot be served, as when the limit is too low
   */
  public Optimised optimise(OptimiseRequest request) {
    Stopwatch watch = new Stopwatch(nanoClock, request.solving.progress());
    Goal asked = request.solving.goal();
    if (asked.market().hasReserve()) {
      throw new InvalidInputException(
          "An aggregate does not tell which cars have time to spare for a call. Plan the sessions"
              + " themselves, or leave out the reserve.");
    }
    Optimiser optimiser = pipeline.optimiser(request.solving, watch);
    if (!request.aggregate.sites().isEmpty()) {
      Optimiser.requireNoWiring(asked);
      SitesOptimum ofSites = SitesOptimum.of(request.aggregate, asked, optimiser, watch);
      return new Optimised(
          ofSites.goal(),
          ofSites.load(),
          ofSites.dispatch(),
          watch.times(),
          request.solving.spelling());
    }
    StepGoal goal = new StepGoal(asked, request.aggregate.horizon());
    Envelope fleet = request.aggregate.envelope();
    RatedLoad optimum = watch.time(Stage.OPTIMISE, () -> optimiser.solveAggregate(goal, fleet));
    Dispatch dispatch =
        Objects.requireNonNull(optimum.solution.dispatch).madeFor(request.aggregate.origin());
    Checker.requireLoad(
        goal,
        watch.time(Stage.VERIFY, () -> dispatch.energyKwh(fleet)),
        optimum.solution.energyKwh,
        fleet.unitKwh());
    return new Optimised(goal, optimum, dispatch, watch.times(), request.solving.spelling());
  }

  /**
   * The schedules of any share of a dispatch's cars. It needs none of the others. A site with
   * limits is one share, and is planned as a whole.
   */
  public Share disaggregate(DisaggregateRequest request) {
    Stopwatch watch = new Stopwatch(nanoClock, request.progress);
    Dispatch dispatch = request.dispatch;
    Cars cars =
        new Cars(
            request.fleet.withEnergiesAlone(), dispatch.horizon(), dispatch.origin().wholeSteps());
    Optional<SiteLoad> site = request.siteOf(cars);
    if (site.isPresent()) {
      return new Share(plan(request.tracking(site.get())), site.get(), request.hardLimit);
    }
    if (request.hardLimit) {
      throw new InvalidInputException(
          Option.HARD_LIMIT
              + " has no limit to keep, as these cars were aggregated with none. Leave it out.");
    }
    RowOutcomes rowAccount =
        new RowOutcomes(cars, request.skipped, request.strict, request.spelling);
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
    VerifiedSchedules verified =
        new Checker(ChargingProblem.of(noGoal, cars, false), Tolerance.ofCharging(fleet))
            .checkEnergies(energies, loadKwh)
            .orElseThrow();
    return new Share(
        new Schedules(verified.energies(), verified.runs()),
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

  static Aggregate aggregateOf(Cars cars, Envelope fleet) {
    return new Aggregate(
        cars.horizon,
        fleet,
        () -> HalfSteps.of(cars),
        new Lazy<>(() -> FleetFingerprint.of(cars))::get);
  }
}
