package org.flexhedra.domain.internal.cars;

/** The energy that a fleet gives back in each step, and what that costs in wear. */
public final class Discharge {
  public final double[] kwh;
  public final double[] wearCost;

  private Discharge(int steps) {
    kwh = new double[steps];
    wearCost = new double[steps];
  }

  public static Discharge none(int steps) {
    return new Discharge(steps);
  }

  public static Discharge of(StepEnergies energies) {
    Cars cars = energies.cars;
    Discharge discharge = new Discharge(cars.slots);
    Bands bands = cars.bands;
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
