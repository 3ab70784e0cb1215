package org.flexhedra.application.internal.stages;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.flexhedra.application.Method;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.methods.backend.Backend;
import org.flexhedra.domain.internal.methods.backend.BackendMethods;
import org.flexhedra.domain.internal.methods.backend.DirectDevices;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.flow.OverloadFlow;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.methods.twoway.TwoWayOptimum;
import org.flexhedra.domain.internal.methods.twoway.TwoWaySearch;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.fuse.FuseSearch;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;

/**
 * The first stage of a plan: finds the best total load of the cars in each time step, by running
 * the method that {@link MethodChoice} picks. Later stages share that load out over the cars. Where
 * a limit is too low to give every car its minimum energy, the cars get fair shares of what fits,
 * and the result is marked as partial.
 */
public final class Optimiser {
  private final SolveSettings settings;
  private final Supplier<Solvers> solvers;
  private final DoubleConsumer progress;
  final Deadline deadline;

  Optimiser(
      SolveSettings settings,
      Supplier<Solvers> solvers,
      Deadline deadline,
      DoubleConsumer progress) {
    this.settings = settings;
    this.solvers = solvers;
    this.deadline = deadline;
    this.progress = progress;
  }

  /** For a further search within one plan, whose progress would seem to run backwards. */
  Optimiser withoutProgress() {
    return new Optimiser(settings, solvers, deadline, share -> {});
  }

  /** For a short further search, without which the plan in hand would be of no use. */
  Optimiser withAnyMethodAndNoDeadline() {
    return new Optimiser(settings.withMethod(Method.AUTO), solvers, Deadline.none(), share -> {});
  }

  boolean plansDevices(StepGoal goal, Cars cars) {
    return MethodChoice.plansDevices(settings.method(), goal, cars);
  }

  MethodInput problemOf(StepGoal goal, Cars cars) {
    Envelope fleet = Envelope.of(cars);
    if (!plansDevices(goal, cars)) {
      return new MethodInput(goal, fleet, cars, goal.networkOf(cars));
    }
    Optional<StepGoal> asKw =
        MethodChoice.needsDevicesAnyway(settings.method(), cars)
            ? Optional.empty()
            : goal.withLinesAsKw(cars);
    return asKw.map(own -> new MethodInput(own, fleet, cars, own.networkOf(cars), goal))
        .orElseGet(() -> new MethodInput(goal, fleet, cars, null));
  }

  /**
   * The optimum of an aggregate.
   *
   * @throws InvalidInputException if there is none, as when the limit is too low
   */
  public RatedLoad solveAggregate(StepGoal goal, Envelope fleet) {
    requireNoWiring(goal.goal);
    return solveForAll(new MethodInput(goal, fleet, null, null), false, Optimiser::refuse)
        .orElseThrow()
        .optimum();
  }

  /** Refuses a goal for an aggregate that would have to know where each car is. */
  public static void requireNoWiring(Goal goal) {
    if (goal.limitsLines()) {
      throw new InvalidInputException(
          "An aggregate does not tell which lines its cars load. Plan the sessions themselves, or"
              + " give the limit in kW.");
    }
    if (goal.circuits().size() > 1) {
      throw new InvalidInputException(
          "An aggregate holds no circuits but those that it was made with. Give "
              + Option.CIRCUITS
              + " when the sessions are aggregated, and leave it out here.");
    }
  }

  /**
   * Finds the best load. With {@code mayOutline}, the method may stop early at an outline: a target
   * load that is known to be possible only once a scheduler has reached it.
   */
  Attempt<Solution> solve(MethodInput problem, boolean mayOutline) {
    if (problem.hasDevices()) {
      return solveDevices(problem);
    }
    StepGoal withLines = problem.withLines();
    if (withLines != null) {
      // Only the method for devices can say which limit in amperes would do.
      Optimiser any = new Optimiser(settings.withMethod(Method.AUTO), solvers, deadline, progress);
      return solveForAll(
          problem,
          mayOutline,
          congestions ->
              any.solveDevices(new MethodInput(withLines, problem.fleet(), problem.cars(), null)));
    }
    return solveForAll(
        problem,
        mayOutline,
        congestions ->
            // The sharing knows nothing of a ramp.
            problem.goal().goal.rampKw().isPresent()
                ? refuse(congestions)
                : solveForFairShares(problem, congestions));
  }

  private Attempt<Solution> solveForFairShares(
      MethodInput problem, Supplier<List<Congestion>> search) {
    Cars served = problem.knownCars().servedOnly(fairSharesKwh(problem));
    MethodInput smaller =
        new MethodInput(problem.goal(), Envelope.of(served), served, problem.network());
    // The load then lies on the edge of what the cars can do, and an outline is hard to reach.
    return solveForAll(smaller, false, Optimiser::refuse)
        .map(
            found -> {
              Lazy<List<Congestion>> congestions = congestions(search);
              return new Solution(
                  smaller,
                  found.optimum().partial().outOfTimeIf(deadline.passed()),
                  congestions,
                  null);
            });
  }

  /**
   * The optimum of cars whose steps are cut into slots, by whichever method can find it. Where the
   * slots' rooms are too small, the cars share what fits.
   *
   * @param cars the same cars on whole steps
   */
  Attempt<RatedLoad> solveOnSlots(MethodInput onSlots, Cars cars) {
    Optimiser any =
        new Optimiser(
            settings.withMethod(Method.AUTO).unattended(),
            solvers,
            deadline.earlierBy(FuseSearch.timeToLayOut(cars)),
            share -> {});
    return Attempt.ofKernels(
        () -> {
          double[] servedKwh = any.fairSharesKwh(onSlots);
          MethodInput served =
              new MethodInput(
                  onSlots.goal(),
                  Envelope.of(cars.servedOnly(servedKwh)),
                  onSlots.knownCars().servedOnly(servedKwh),
                  onSlots.network());
          return any.solveForAll(served, false, Optimiser::refuse).map(Solution::optimum);
        });
  }

  private double[] fairSharesKwh(MethodInput problem) {
    return OverloadFlow.servedKwh(
        problem.knownCars(),
        problem.knownNetwork(),
        problem.goal().roomKwh,
        problem.fleet().unitKwh(),
        deadline);
  }

  /** Gives every car that only charges its minimum, or else turns to {@code ifLimitIsTooLow}. */
  private Attempt<Solution> solveForAll(
      MethodInput problem,
      boolean mayOutline,
      Function<Supplier<List<Congestion>>, Attempt<Solution>> ifLimitIsTooLow) {
    StepGoal goal = problem.goal();
    Envelope fleet = problem.fleet();
    MethodChoice choice = choose(problem, mayOutline);
    Method method = choice.method();
    SeparableSolver separable = choice.separableSolver(problem);
    Supplier<BackendMethods> programs =
        () -> new BackendMethods(goal, fleet, separable, new Backend(backend(), deadline));
    Optional<BoundedLoad> load =
        switch (method) {
          case FACETS -> programs.get().facets(progress);
          case LIFTED -> programs.get().lifted(problem.cars());
          case DIRECT -> programs.get().direct(problem.knownCars(), problem.knownNetwork());
          default -> BoundedLoad.separable(goal, fleet, separable, deadline, progress);
        };
    if (load.isEmpty()) {
      return ifLimitIsTooLow.apply(() -> separable.congestions(goal, fleet, deadline));
    }
    String backend = method == Method.SPLIT || method == Method.FLOW ? null : backend().name();
    return Attempt.of(
        Solution.ofAllServed(problem, RatedLoad.of(method, backend, load.get(), goal, fleet)));
  }

  private static Attempt<Solution> refuse(Supplier<List<Congestion>> congestions) {
    return Attempt.failed(NoPlan.limitTooLow(new Lazy<>(congestions)));
  }

  private Attempt<Solution> solveDevices(MethodInput problem) {
    StepGoal goal = problem.goal();
    DeviceMethod method = deviceMethod(choose(problem, false).method(), problem.knownCars());
    CircuitEnergyBounds rooms = CircuitEnergyBounds.of(goal, problem.knownCars());
    TwoWaySearch search = new TwoWaySearch(goal, problem.knownCars(), rooms, method.solver());
    TwoWayOptimum optimum = search.run();
    Lazy<List<Congestion>> congestions =
        congestions(() -> search.congestions(optimum, method.solver()));
    if (optimum.isShort()
        && goal.goal.rampKw().isPresent()
        && !optimum.wasFixed()
        && congestions.get().isEmpty()
        && !deadline.passed()) {
      return Attempt.failed(
          NoPlan.notFound(
              "No plan serves every car with "
                  + Option.RAMP
                  + " "
                  + Numbers.plain(goal.goal.rampKw().getAsDouble())
                  + ", though one does without it. Raise "
                  + Option.RAMP
                  + "."));
    }
    TwoWayOptimum found = optimum.isShort() && deadline.passed() ? optimum.outOfTime() : optimum;
    return Attempt.of(
        new Solution(
            problem,
            method.rate(found, problem),
            congestions,
            new Solution.Devices(found, method, rooms)));
  }

  private DeviceMethod deviceMethod(Method method, Cars cars) {
    if (method == Method.DIRECT) {
      return new DeviceMethod(
          method, backend().name(), new DirectDevices(new Backend(backend(), deadline)));
    }
    InteriorSolver.requireSteps(cars);
    return new DeviceMethod(method, null, new InteriorSolver(deadline, progress));
  }

  /**
   * The search for congestions is slow. For a plan that someone will read it runs at once, so that
   * the time limit and the service's memory guard cover it. Otherwise it runs only if asked for. A
   * plan does without if the time runs out.
   */
  private Lazy<List<Congestion>> congestions(Supplier<List<Congestion>> search) {
    Lazy<List<Congestion>> found =
        new Lazy<>(
            () -> {
              Attempt<List<Congestion>> attempt = Attempt.ofKernels(() -> Attempt.of(search.get()));
              return attempt.failedAs(NoPlan.Reason.NOT_FOUND) && deadline.passed()
                  ? List.of()
                  : attempt.orElseThrow();
            });
    if (!settings.isUnattended()) {
      found.get();
    }
    return found;
  }

  private MethodChoice choose(MethodInput problem, boolean mayOutline) {
    if (settings.solver() != null) {
      // A misspelt name must not wait for the day when a backend is needed.
      backend();
    }
    return MethodChoice.of(settings.method(), problem, mayOutline);
  }

  /** The backend that was asked for, for a program of the caller's own. */
  public Backend programs() {
    return new Backend(backend(), deadline);
  }

  private Solver backend() {
    return solvers.get().named(Objects.requireNonNullElse(settings.solver(), Solvers.DEFAULT));
  }
}
