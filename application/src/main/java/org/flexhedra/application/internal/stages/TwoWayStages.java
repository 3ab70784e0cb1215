package org.flexhedra.application.internal.stages;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexhedra.application.Stage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.checking.schedules.TwoWayVerification;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.twoway.TwoWayCongestions;
import org.flexhedra.domain.internal.methods.twoway.TwoWayOptimum;
import org.flexhedra.domain.internal.methods.twoway.TwoWaySearch;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.runs.EvenRuns;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.internal.scheduling.fuse.TwoWayFuseSearch;
import org.flexhedra.domain.internal.scheduling.schedulers.LoadSharingRule;
import org.flexhedra.domain.internal.scheduling.schedulers.TwoWayLoadSharing;

/** Runs the stages of a plan for devices that may discharge. */
public final class TwoWayStages {
  private final Optimiser.DeviceMethod method;
  private final Deadline deadline;
  private final LoadSharingRule scheduler;
  private final Stopwatch watch;
  private final StepGoal goal;
  private final Cars cars;
  private final Envelope fleet;

  public TwoWayStages(
      Optimiser optimiser, LoadSharingRule scheduler, Stopwatch watch, StepGoal goal, Cars cars) {
    method = optimiser.forDevices(goal.horizon);
    deadline = optimiser.deadline;
    this.scheduler = scheduler;
    this.watch = watch;
    this.goal = goal;
    this.cars = cars;
    fleet = watch.time(Stage.AGGREGATE, () -> Envelope.of(cars));
  }

  /**
   * The schedules that keep every limit at every second.
   *
   * @param chargingOnly gives the same plan with no discharging, if there is one
   */
  public RatedPlan underFuse(Supplier<Optional<RatedPlan>> chargingOnly) {
    CircuitEnergyBounds rooms =
        watch.time(Stage.AGGREGATE, () -> CircuitEnergyBounds.of(goal, cars));
    TwoWayOptimum soft = optimumIn(rooms);
    RatedPlan onMeans = schedule(soft, rooms);
    return watch.time(
        Stage.DISAGGREGATE,
        () -> {
          TwoWayFuseSearch search = new TwoWayFuseSearch(goal, cars, deadline);
          search.run(soft, method.solver(), scheduler);
          if (search.isShort() || search.exact != null) {
            chargingOnly.get().ifPresent(plan -> search.offerCharging(plan.runs()));
          }
          Layout best = search.best();
          TwoWayOptimum exact = Objects.requireNonNullElse(search.exact, soft);
          TwoWayOptimum bounding = exact.isShort() || exact.bound() <= soft.bound() ? soft : exact;
          TwoWayOptimum found =
              new TwoWayOptimum(
                  best.energies(),
                  soft.prices(),
                  bounding.bound(),
                  bounding.duals(),
                  search.isShort(),
                  exact.wasFixed(),
                  soft.timedOut() || deadline.passed());
          return new RatedPlan(
              rated(found), fleet, found.energies(), best, onMeans.congestions(), found.wasFixed());
        });
  }

  /** The schedules that keep the limits on each step's mean. */
  public RatedPlan run() {
    CircuitEnergyBounds rooms =
        watch.time(Stage.AGGREGATE, () -> CircuitEnergyBounds.of(goal, cars));
    return schedule(optimumIn(rooms), rooms);
  }

  private TwoWayOptimum optimumIn(CircuitEnergyBounds rooms) {
    return watch.time(
        Stage.OPTIMISE, () -> new TwoWaySearch(goal, cars, rooms, method.solver()).run());
  }

  private RatedPlan schedule(TwoWayOptimum optimum, CircuitEnergyBounds rooms) {
    StepEnergies energies = optimum.energies();
    List<Congestion> congestions =
        optimum.isShort() ? watch.time(Stage.OPTIMISE, () -> congestionsOf(optimum)) : List.of();
    watch.time(
        Stage.DISAGGREGATE,
        () -> {
          TwoWayLoadSharing.arrange(scheduler, energies, goal.circuits.tree, rooms);
          return energies;
        });
    return watch.time(
        Stage.VERIFY,
        () -> {
          TwoWayVerification.check(energies, goal, optimum.isShort());
          return new RatedPlan(
              rated(optimum),
              fleet,
              energies,
              new EvenRuns(energies),
              congestions,
              optimum.wasFixed());
        });
  }

  private List<Congestion> congestionsOf(TwoWayOptimum optimum) {
    List<Congestion> congestions = TwoWayCongestions.of(goal, optimum.energies(), method.solver());
    if (congestions.isEmpty() && goal.goal.rampKw().isPresent() && !optimum.wasFixed()) {
      throw new InvalidInputException(
          ErrorKind.NO_PLAN,
          "No plan serves every car with "
              + Option.RAMP
              + " "
              + Numbers.plain(goal.goal.rampKw().getAsDouble())
              + ", though one does without it. Raise "
              + Option.RAMP
              + ".");
    }
    return congestions;
  }

  private RatedLoad rated(TwoWayOptimum optimum) {
    StepEnergies energies = optimum.energies();
    double value = TwoWayValue.of(goal, energies);
    double[] prices =
        IntStream.rangeClosed(0, cars.slots)
            .mapToDouble(step -> step < cars.slots ? optimum.prices().at(0, step) : 0)
            .toArray();
    FoundLoad load =
        new FoundLoad(
            energies.loadKwh(), Multipliers.of(prices, fleet), optimum.timedOut(), null, energies);
    RatedLoad rated =
        RatedLoad.of(
            method.method(),
            method.backend(),
            new BoundedLoad(
                load, new Certificate(Math.max(0, value - optimum.bound()), optimum.duals())),
            value,
            goal,
            fleet);
    return optimum.isShort() ? rated.partial() : rated;
  }
}
