package org.flexhedra.domain.internal.methods.twoway;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.methods.devices.DeviceFlows;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * Scores a plan from each car's and battery's charging schedule, so that plans with the same total
 * load can still be compared. The score is the objective, the number that planning minimises.
 *
 * <p>To the cost of the total load it adds battery wear and the <em>hedge</em>, a price on energy
 * planned for times when a car may already have left. It subtracts the worth of energy above the
 * cars' minimum needs.
 */
public final class TwoWayValue {
  private TwoWayValue() {}

  /** For energies on whole steps. */
  public static double of(StepGoal goal, StepEnergies energies) {
    return of(goal, energies, energies.loadKwh(), energies::dischargedKwh, energies::keptKwh);
  }

  static double of(StepGoal goal, DeviceFlows flows) {
    Cars cars = flows.in().cars;
    return of(
        goal,
        flows.in(),
        flows.loadKwh(),
        flows.out()::totalKwh,
        car -> flows.endKwh(car, cars.efficiency(car)) / cars.efficiency(car));
  }

  private static double of(
      StepGoal goal,
      StepEnergies charging,
      double[] loadKwh,
      IntToDoubleFunction dischargedKwh,
      IntToDoubleFunction keptKwh) {
    if (!goal.terms.isMoney()) {
      return goal.terms.of(loadKwh);
    }
    Cars cars = charging.cars;
    Hedge hedge = cars.rules.hedge();
    double value =
        goal.terms.of(loadKwh)
            + (hedge == null ? 0 : hedge.price() * hedge.expectedMissingKwh(charging));
    BatteryBounds bands = cars.bands;
    for (int car = 0; car < cars.size; car++) {
      if (bands != null && bands.wear[car] > 0) {
        value += bands.wear[car] * dischargedKwh.applyAsDouble(car);
      }
      // What a vehicle has to spare before a later stay is no gain yet.
      if (goal.terms.energyValue() != 0 && (cars.trips == null || cars.trips.after[car] < 0)) {
        value -=
            goal.terms.energyValue()
                * Math.max(
                    0,
                    keptKwh.applyAsDouble(car)
                        + cars.carriedKwh(car, keptKwh)
                        - cars.leastKeptKwh(car));
      }
    }
    return value;
  }
}
