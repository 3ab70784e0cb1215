package org.flexhedra.application.internal.stages;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.application.Status;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.schedules.Checker;
import org.flexhedra.domain.internal.checking.schedules.Tolerance;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;

/**
 * Makes a plan leave capacity for cars that have not arrived yet. It adds stand-ins, which are
 * made-up sessions for the arrivals that the site's history predicts, plans them together with the
 * real cars, and then throws their schedules away. {@link PlanAttempts} uses it when a request
 * expects arrivals.
 */
final class RoomForArrivals {
  private RoomForArrivals() {}

  /**
   * The schedules of the cars themselves. They are empty if the stand-ins would cost a car energy,
   * or if the cars' load does not keep the ramp or the export limit without them.
   */
  static Attempt<Optional<RatedPlan>> plan(
      Function<Cars, Attempt<RatedPlan>> planner, ChargingProblem problem, List<Session> standIns) {
    Cars cars = problem.cars();
    // A car that is only expected must not be served before any car that is here.
    int priority = IntStream.range(0, cars.size).map(cars::priority).min().orElse(0);
    Function<List<Session>, Cars> carsWith =
        expected ->
            cars.rules.place(
                cars.fleet.plus(
                    expected.stream()
                        .map(standIn -> standIn.toBuilder().priority(priority).build())
                        .toList()),
                cars.horizon);
    Cars all = carsWith.apply(standIns);
    Attempt<RatedPlan> joint =
        planner
            .apply(all)
            .then(
                first -> {
                  double missingKwh = missingKwh(first, cars);
                  return missingKwh > 0
                      ? planner.apply(
                          carsWith.apply(lessBy(2 * missingKwh, all, first.energies(), cars.size)))
                      : Attempt.of(first);
                });
    return joint.failedAs(NoPlan.Reason.NOT_FOUND)
        ? Attempt.of(Optional.empty())
        : joint.map(found -> withoutStandIns(found, problem));
  }

  private static Optional<RatedPlan> withoutStandIns(RatedPlan joint, ChargingProblem problem) {
    StepGoal goal = problem.goal();
    Cars cars = problem.cars();
    if (missingKwh(joint, cars) > 0) {
      return Optional.empty();
    }
    return new Checker(
            ChargingProblem.of(goal, cars, problem.hasHardLimit()),
            Tolerance.ofDevices(cars, false))
        .checkFirstCars(joint.verified())
        .schedules()
        .map(
            verified -> {
              StepEnergies energies = verified.energies();
              Envelope fleet = Envelope.of(cars);
              RatedLoad load =
                  RatedLoad.ofPart(joint, energies, TwoWayValue.of(goal, energies), goal, fleet);
              return new RatedPlan(load, fleet, verified, new Lazy<>(List::of), joint.wasFixed());
            });
  }

  private static double missingKwh(RatedPlan joint, Cars cars) {
    return joint.optimum().status == Status.PARTIAL
        ? Vectors.sum(Shortfall.perCar(cars, joint.energies(), Shortfall.NOISE_KWH))
        : 0;
  }

  /**
   * The stand-ins with what they were served. Stand-ins that went short compete with the cars, and
   * give up more.
   */
  private static List<Session> lessBy(double kwh, Cars all, StepEnergies served, int first) {
    double[] missingKwh = Shortfall.perCar(all, served, Shortfall.NOISE_KWH);
    double competingKwh =
        IntStream.range(first, all.size)
            .filter(car -> missingKwh[car] > 0)
            .mapToDouble(served::totalKwh)
            .sum();
    double kept = competingKwh > kwh ? 1 - kwh / competingKwh : 0;
    return IntStream.range(first, all.size)
        .mapToObj(
            car -> {
              Session standIn = all.fleet.session(all.session[car]);
              double energyKwh =
                  missingKwh[car] > 0
                      ? kept * Math.max(0, served.totalKwh(car))
                      : standIn.energyKwh();
              return standIn.toBuilder().energyKwh(energyKwh).minEnergyKwh(energyKwh).build();
            })
        .toList();
  }
}
