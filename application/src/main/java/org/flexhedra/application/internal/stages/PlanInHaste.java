package org.flexhedra.application.internal.stages;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.CountedLoad;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.Tolerance;
import org.flexhedra.domain.internal.control.ImmediateCharging;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.fuse.Layout;
import org.flexhedra.domain.internal.scheduling.keep.EarlierRuns;

/**
 * The plan for when the time limit has passed and no method has one. It needs no search: the cars
 * charge as soon as the limits allow, as at a live site that has lost its plan. It is checked as
 * any plan is, and its gap is proved, though it is wide.
 */
final class PlanInHaste {
  private static final String WARNING =
      "The time ran out before the method had a plan. So the cars charge as soon as the limits"
          + " allow, with no regard to the objective. Raise "
          + Option.TIME_LIMIT
          + ", or set a longer "
          + Option.STEP
          + ".";

  private PlanInHaste() {}

  /** The plan. It is empty if it would break a ramp. */
  static Optional<PlanAttempts.Result> of(ChargingProblem asked, PlanTask task) {
    Cars cars = asked.cars();
    Runs runs =
        ImmediateCharging.fallbackRuns(
            asked.goal(), new EarlierRuns(cars, id -> null), asked.hasHardLimit(), true);
    StepEnergies energies = Layout.energiesOf(cars, runs);
    // The plan holds no reserve, and its gap is against plans that need hold none.
    double[] heldKw = new double[cars.slots];
    StepReserve reserve = asked.goal().reserve;
    ChargingProblem problem =
        ChargingProblem.of(
            asked
                .goal()
                .withReserve(
                    own ->
                        own.pricedWithin(new CountedLoad(own, energies).callableKw)
                            .soldUpTo(heldKw)),
            cars,
            asked.hasHardLimit());
    Envelope fleet = Envelope.of(cars);
    RatedLoad load = rated(problem, energies, fleet, task);
    return new Checker(problem, Tolerance.ofDevices(cars, true))
        .checkLayout(energies, runs)
        .schedules()
        .map(
            verified ->
                new PlanAttempts.Result(
                    problem,
                    new RatedPlan(
                        reserve != null && reserve.shortKw(heldKw) > 0 ? load.partial() : load,
                        fleet,
                        verified,
                        new Lazy<>(List::of),
                        false),
                    List.of(new Warning(Warning.Kind.NOT_OPTIMAL, WARNING)),
                    reserve == null ? null : heldKw));
  }

  private static RatedLoad rated(
      ChargingProblem problem, StepEnergies energies, Envelope fleet, PlanTask task) {
    StepGoal goal = problem.goal();
    Cars cars = problem.cars();
    Duals duals = Duals.ofSteps(goal.terms.isMoney() ? goal.prices : new double[cars.slots]);
    double value = TwoWayValue.of(goal.withoutReserve(), energies);
    FoundLoad load =
        new FoundLoad(
            energies.loadKwh(),
            Multipliers.of(Arrays.copyOf(duals.step(), cars.slots + 1), fleet),
            true,
            null,
            energies);
    Certificate certificate =
        new Certificate(
            Math.max(0, value - Proof.of(problem, duals).boundFor(energies)), () -> duals);
    RatedLoad rated =
        RatedLoad.of(
            MethodChoice.named(task.settings().solving().method(), goal, cars),
            null,
            new BoundedLoad(load, certificate),
            value,
            goal,
            fleet);
    return Vectors.max(Shortfall.perCar(cars, energies, Shortfall.NOISE_KWH)) > 0
        ? rated.partial()
        : rated;
  }
}
