package org.flexhedra.domain.internal.model.cars;

/**
 * The least and the most energy that all cars and batteries together could draw in each time step,
 * such as 20 to 150 kWh from 18:00 to 19:00. A plan's report and files show this range, so that the
 * user sees how much freedom the plan had.
 *
 * <p>Each step is taken on its own, and the site's limits are ignored.
 */
public final class StepEnergyBounds {
  public final double[] leastKwh;
  public final double[] mostKwh;

  public StepEnergyBounds(double[] leastKwh, double[] mostKwh) {
    this.leastKwh = leastKwh;
    this.mostKwh = mostKwh;
  }

  public StepEnergyBounds(Cars cars) {
    leastKwh = new double[cars.slots];
    mostKwh = new double[cars.slots];
    BatteryBounds bands = BatteryBounds.orCharging(cars);
    double[] lowAfter = new double[cars.slots];
    double[] highAfter = new double[cars.slots];
    for (int car = 0; car < cars.size; car++) {
      // A backward pass finds the levels from which the final bounds can be reached. A forward pass
      // then narrows them to the levels that can be reached from the arrival.
      double low =
          Math.min(
              bands.endLeastKwh[car],
              cars.isVehicle(car) ? bands.floorKwh[car] : bands.endLeastKwh[car]);
      double high = bands.endMostKwh[car];
      for (int step = cars.last[car]; step >= cars.first[car]; step--) {
        lowAfter[step] = low;
        highAfter[step] = high;
        low = Math.max(bands.floorKwh[car], low - riseKwh(cars, car, step));
        high = Math.min(bands.ceilingKwh[car], high + fallKwh(cars, car, step));
      }
      low = 0;
      high = cars.trips != null && cars.trips.before[car] >= 0 ? bands.ceilingKwh[car] : 0;
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        double rise = riseKwh(cars, car, step);
        double fall = fallKwh(cars, car, step);
        leastKwh[step] += bands.kwhFor(car, Math.max(-fall, lowAfter[step] - high));
        mostKwh[step] += bands.kwhFor(car, Math.min(rise, highAfter[step] - low));
        low = Math.max(lowAfter[step], low - fall);
        high = Math.min(highAfter[step], high + rise);
      }
    }
  }

  private static double riseKwh(Cars cars, int car, int step) {
    return cars.capacityKwh(car, step) * cars.efficiency(car);
  }

  private static double fallKwh(Cars cars, int car, int step) {
    return cars.maxDischargeKw(car) * cars.hoursIn(car, step) / cars.efficiency(car);
  }
}
