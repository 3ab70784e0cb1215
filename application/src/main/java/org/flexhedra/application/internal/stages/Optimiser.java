package org.flexhedra.application.internal.stages;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.flexhedra.application.Method;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.methods.backend.Backend;
import org.flexhedra.domain.internal.methods.backend.BackendMethods;
import org.flexhedra.domain.internal.methods.backend.DirectDevices;
import org.flexhedra.domain.internal.methods.devices.DeviceSolver;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.SeparableSolver;
import org.flexhedra.domain.internal.methods.optimise.SplitOrFlow;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRules;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/** The optimise stage: picks the method, runs it, and certifies its load. */
public final class Optimiser {
  private final SolveSettings solving;
  private final Supplier<Solvers> solvers;
  public final Deadline deadline;
  private final DoubleConsumer progress;

  public Optimiser(
      SolveSettings solving,
      Supplier<Solvers> solvers,
      Deadline deadline,
      DoubleConsumer progress) {
    this.solving = solving;
    this.solvers = solvers;
    this.deadline = deadline;
    this.progress = progress;
  }

  /** The optimum of an aggregate. */
  public RatedLoad run(StepGoal goal, Envelope fleet) {
    if (goal.circuits.tree.size() > 1) {
      throw new InvalidInputException(
          "An aggregate holds no circuits. Plan the sessions themselves, or leave out "
              + Option.CIRCUITS
              + ".");
    }
    return run(solving.method(), goal, fleet, null, null, false);
  }

  /** The optimum of some cars. With {@code mayOutline}, it is not sure until schedules reach it. */
  public RatedLoad run(
      StepGoal goal, Envelope fleet, Cars cars, Network network, boolean mayOutline) {
    Method method = solving.method();
    if ((method == Method.SPLIT || method == Method.LIFTED) && goal.goal.limitsCircuits()) {
      throw new InvalidInputException(
          "The method "
              + method.name().toLowerCase(Locale.ROOT)
              + " works on the aggregate, which holds no circuits. Use "
              + Option.METHOD
              + " auto, "
              + (goal.couplesSteps() ? "facets" : "flow")
              + " or direct.");
    }
    return run(
        method,
        goal,
        fleet,
        cars,
        network,
        mayOutline && !goal.couplesSteps() && (method == Method.AUTO || method == Method.SPLIT));
  }

  /** The optimum of cars on slots, which only some methods can find. */
  RatedLoad runOnSlots(StepGoal goal, Envelope fleet, Cars cars, Network network) {
    return quiet().run(Method.AUTO, goal, fleet, cars, network, false);
  }

  /** For further runs, whose progress would run backwards. */
  Optimiser quiet() {
    return new Optimiser(solving, solvers, deadline, share -> {});
  }

  private RatedLoad run(
      Method asked,
      StepGoal goal,
      Envelope fleet,
      @Nullable Cars cars,
      @Nullable Network network,
      boolean mayOutline) {
    Method method = asked;
    requireKnownSolver();
    if (goal.couplesSteps() && (method == Method.SPLIT || method == Method.FLOW)) {
      throw new InvalidInputException(
          "The method "
              + method.name().toLowerCase(Locale.ROOT)
              + " cannot serve a demand charge or a ramp. Use "
              + Option.METHOD
              + " facets, or auto.");
    }
    if (cars == null
        && (method == Method.FLOW || method == Method.DIRECT || method == Method.INTERIOR)) {
      throw new InvalidInputException(
          "The method "
              + method.name().toLowerCase(Locale.ROOT)
              + " needs the cars, and an aggregate has none. Use "
              + Option.METHOD
              + " auto, or plan the"
              + " sessions.");
    }
    boolean split =
        cars == null
            || method == Method.SPLIT
            || (method != Method.FLOW
                && Objects.requireNonNull(network).isPlain()
                && SplitOrFlow.prefersSplit(cars, fleet, goal.separable(), mayOutline));
    SeparableSolver separable =
        split
            ? (mayOutline
                ? SeparableSolver.outline(fleet, goal.horizon)
                : SeparableSolver.split(fleet, goal.horizon))
            : SeparableSolver.flow(
                fleet,
                Objects.requireNonNull(cars),
                Objects.requireNonNull(network),
                LoadSharingRules.ON_OFF);
    if (method == Method.AUTO) {
      method = goal.couplesSteps() ? Method.FACETS : split ? Method.SPLIT : Method.FLOW;
    }
    Supplier<LimitTooLowException> tooLow =
        () -> new LimitTooLowException(separable.congestions(goal, fleet, deadline));
    if (method == Method.SPLIT || method == Method.FLOW) {
      return RatedLoad.of(
          method,
          null,
          BoundedLoad.separable(goal, fleet, separable, deadline, progress).orElseThrow(tooLow),
          goal,
          fleet);
    }
    Solver solver = backend();
    BackendMethods programs =
        new BackendMethods(goal, fleet, separable, new Backend(solver, deadline));
    Optional<BoundedLoad> load =
        switch (method) {
          case DIRECT ->
              programs.direct(Objects.requireNonNull(cars), Objects.requireNonNull(network));
          case LIFTED -> programs.lifted(cars);
          default -> programs.facets(progress);
        };
    return RatedLoad.of(method, solver.name(), load.orElseThrow(tooLow), goal, fleet);
  }

  private void requireKnownSolver() {
    if (solving.solver() != null) {
      // A misspelt name must not wait for the day when a backend is needed.
      backend();
    }
  }

  private Solver backend() {
    return solvers.get().named(Objects.requireNonNullElse(solving.solver(), Solvers.DEFAULT));
  }

  /** Whether these cars are planned as devices, which may discharge or have costs of their own. */
  public boolean plansDevices(Cars cars) {
    return cars.bands != null || cars.rules.hedge() != null || solving.method() == Method.INTERIOR;
  }

  /** The method for devices, with its name. */
  DeviceMethod forDevices(Horizon horizon) {
    requireKnownSolver();
    return switch (solving.method()) {
      case DIRECT ->
          new DeviceMethod(
              Method.DIRECT, backend().name(), new DirectDevices(new Backend(backend(), deadline)));
      case AUTO, INTERIOR -> {
        InteriorSolver.requireSteps(horizon);
        yield new DeviceMethod(Method.INTERIOR, null, new InteriorSolver(deadline, progress));
      }
      default ->
          throw new InvalidInputException(
              "The method "
                  + solving.method().name().toLowerCase(Locale.ROOT)
                  + " cannot plan discharging, or hedge against cars that leave early. Use "
                  + Option.METHOD
                  + " auto, interior or direct.");
    };
  }

  /** A solver of devices, as a plan names it. */
  record DeviceMethod(Method method, @Nullable String backend, DeviceSolver solver) {}
}
