package org.flexhedra.domain.internal.model.cars;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.Parallel;

/**
 * Computes the load with no smart charging, as the baseline that a plan is compared with: each car
 * draws full power from its arrival until it has its energy.
 */
public final class UncontrolledCharging {
  private UncontrolledCharging() {}

  /** The kWh of each step, when each car takes the energy given for it. */
  public static double[] loadKwh(Cars cars, IntToDoubleFunction energyKwhOfCar) {
    return Parallel.sum(
        cars.size,
        cars.horizon.steps(),
        (car, loadKwh) -> charge(cars, car, energyKwhOfCar, (step, kwh) -> loadKwh[step] += kwh));
  }

  /** What one car's part of that load costs, at a price for each step. */
  public static double costOf(
      Cars cars, int car, IntToDoubleFunction energyKwhOfCar, double[] prices) {
    double[] cost = {0};
    charge(cars, car, energyKwhOfCar, (step, kwh) -> cost[0] += prices[step] * kwh);
    return cost[0];
  }

  private interface Draw {
    void in(int step, double kwh);
  }

  private static void charge(Cars cars, int car, IntToDoubleFunction energyKwhOfCar, Draw draw) {
    double leftKwh = energyKwhOfCar.applyAsDouble(car);
    Taper taper = cars.taper(car);
    double fullKwh = taper == null ? 0 : leftKwh + cars.carriedKwh(car, energyKwhOfCar);
    for (int step = cars.first[car]; step <= cars.last[car] && leftKwh > 0; step++) {
      double kwh =
          Math.min(
              leftKwh,
              taper == null
                  ? cars.capacityKwh(car, step)
                  : taper.mostKwh(fullKwh - leftKwh, cars.hoursIn(car, step)));
      draw.in(step, kwh);
      leftKwh -= kwh;
    }
  }
}
