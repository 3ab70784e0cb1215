package org.flexhedra.application.internal.stages;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.application.Status;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.schedules.TwoWayVerification;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.limits.HardLimits;

/** Plans cars together with stand-ins for those to come, whose schedules are then thrown away. */
public final class RoomForArrivals {
  private RoomForArrivals() {}

  /**
   * The schedules of the cars themselves. They are empty if the stand-ins would cost a car energy,
   * or if the cars' load does not keep the ramp or the export limit without them.
   */
  public static Optional<RatedPlan> plan(
      Function<Cars, RatedPlan> planner,
      StepGoal goal,
      Cars cars,
      List<Session> standIns,
      boolean hardLimit) {
    Cars all = cars.rules.place(cars.fleet.plus(standIns), cars.horizon);
    RatedPlan joint = planner.apply(all);
    double missingKwh = missingKwh(joint, cars);
    if (missingKwh > 0) {
      joint =
          planner.apply(
              cars.rules.place(
                  cars.fleet.plus(lessBy(2 * missingKwh, all, joint.energies(), cars.size)),
                  cars.horizon));
    }
    StepEnergies energies = joint.energies().ofFirst(cars);
    if (missingKwh(joint, cars) > 0
        || !keepsBounds(goal, energies)
        || (hardLimit
            && cars.bands != null
            && HardLimits.ofExport(goal).breach(cars, joint.runs().reversed()).isPresent())) {
      return Optional.empty();
    }
    Envelope fleet = Envelope.of(cars);
    return Optional.of(
        new RatedPlan(
            RatedLoad.ofPart(joint, energies, TwoWayValue.of(goal, energies), goal, fleet),
            fleet,
            energies,
            joint.runs(),
            List.of(),
            joint.wasFixed()));
  }

  private static double missingKwh(RatedPlan joint, Cars cars) {
    return joint.optimum().status == Status.PARTIAL
        ? Vectors.sum(Shortfall.perCar(cars, joint.energies(), Shortfall.NOISE_KWH))
        : 0;
  }

  /**
   * The stand-ins with what they were served. Those that went short compete with the cars, and give
   * up more.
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

  /** Taking load away can only break a ramp, or a limit on what is given back. */
  private static boolean keepsBounds(StepGoal goal, StepEnergies energies) {
    return goal.allows(energies.loadKwh(), TwoWayVerification.unitKwh(energies.cars))
        && TwoWayVerification.keepsExportLimits(energies, goal);
  }
}
