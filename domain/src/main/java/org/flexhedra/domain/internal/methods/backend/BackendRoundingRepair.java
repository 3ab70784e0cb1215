package org.flexhedra.domain.internal.methods.backend;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Removes an external solver's small numerical errors from the cars' charging schedules. Afterwards
 * no car exceeds its power in any time step, and each car's total lies between its least and its
 * most energy.
 */
final class BackendRoundingRepair {
  private static final double DUST = 1e-10;

  private BackendRoundingRepair() {}

  static void all(StepEnergies energies) {
    for (int car = 0; car < energies.cars.size; car++) {
      one(energies, car);
    }
  }

  private static void one(StepEnergies energies, int car) {
    Cars cars = energies.cars;
    double dustKwh = DUST * cars.innerKwh[car];
    for (int step = cars.first[car]; step <= cars.last[car]; step++) {
      double kwh = energies.kwh(car, step);
      double capacity = cars.capacityKwh(car, step);
      energies.set(car, step, kwh < dustKwh ? 0 : kwh > capacity - dustKwh ? capacity : kwh);
    }
    double total = energies.totalKwh(car);
    double missing = Math.max(cars.leastKwh[car], Math.min(cars.mostKwh[car], total)) - total;
    double room = missing > 0 ? cars.capacityKwh(car) - total : total;
    for (int step = cars.first[car]; step <= cars.last[car] && room > 0; step++) {
      double kwh = energies.kwh(car, step);
      double share = (missing > 0 ? cars.capacityKwh(car, step) - kwh : kwh) / room;
      energies.set(car, step, kwh + missing * share);
    }
  }
}
