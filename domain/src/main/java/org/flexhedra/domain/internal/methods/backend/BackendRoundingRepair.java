package org.flexhedra.domain.internal.methods.backend;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Corrects a backend's energies, which keep their bounds only to the backend's accuracy, so that
 * each car's bounds hold exactly.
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
