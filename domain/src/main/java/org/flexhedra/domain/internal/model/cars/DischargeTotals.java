package org.flexhedra.domain.internal.model.cars;

/**
 * The energy that all cars and batteries together discharge in each time step of a plan, and what
 * that costs in battery wear. A plan reports both.
 */
public final class DischargeTotals {
  public final double[] kwh;
  public final double[] wearCost;

  private DischargeTotals(int steps) {
    kwh = new double[steps];
    wearCost = new double[steps];
  }

  public static DischargeTotals none(int steps) {
    return new DischargeTotals(steps);
  }

  public static DischargeTotals of(StepEnergies energies) {
    Cars cars = energies.cars;
    DischargeTotals discharge = new DischargeTotals(cars.slots);
    BatteryBounds bands = cars.bands;
    for (int car = 0; bands != null && car < cars.size; car++) {
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        double given = Math.max(0, -energies.kwh(car, step));
        discharge.kwh[step] += given;
        discharge.wearCost[step] += bands.wear[car] * given;
      }
    }
    return discharge;
  }
}
