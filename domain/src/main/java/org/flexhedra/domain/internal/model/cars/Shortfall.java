package org.flexhedra.domain.internal.model.cars;

import java.util.stream.IntStream;

/**
 * Measures by how many kWh a charging schedule leaves each car short of the least energy that it
 * needs. Differences that are only rounding count as 0.
 */
public final class Shortfall {
  /**
   * Under a hard limit, a car that misses less than this counts as served, because runs last whole
   * seconds.
   */
  public static final double NOISE_KWH = 1e-6;

  private Shortfall() {}

  /**
   * The kWh by which each car falls short of its minimum, or 0 where that is only noise. If {@code
   * noiseKwh} is above 0, a car with a single power may also miss one second of charging.
   */
  public static double[] perCar(Cars cars, StepEnergies energies, double noiseKwh) {
    return IntStream.range(0, cars.size)
        .mapToDouble(
            car -> {
              double missing = energies.missingKwh(cars, car);
              double oneSecondKwh =
                  cars.withEarlierStays(
                      car,
                      stay ->
                          noiseKwh > 0 && cars.minPowerKw(stay) == cars.maxPowerKw(stay)
                              ? cars.minPowerKw(stay) / 3600
                              : 0);
              // The interior-point method, which plans discharging, is less exact than a flow.
              double roundingKwh =
                  Math.max(noiseKwh, cars.followsLevels() ? NOISE_KWH : 0)
                      + 1e-9 * cars.leastKwh[car];
              return missing > roundingKwh + oneSecondKwh ? missing : 0;
            })
        .toArray();
  }

  /**
   * The kWh that each car misses even if it always charges as fast as it can, as a vehicle does
   * before a trip that is too long.
   */
  public static double[] unavoidable(Cars cars) {
    double[] missingKwh = new double[cars.size];
    Trips trips = cars.trips;
    if (trips == null) {
      return missingKwh;
    }
    BatteryBounds bands = BatteryBounds.orCharging(cars);
    double spareKwh = 0;
    for (int car : cars.inOrderOfStays()) {
      double arrivalKwh =
          trips.before[car] < 0 ? 0 : trips.carriedShare[car] * Math.max(0, spareKwh);
      double fullestKwh =
          Math.min(
              bands.ceilingKwh[car] / bands.efficiency[car],
              BatteryNeeds.fullestKwh(cars, car, cars.taper(car), arrivalKwh));
      spareKwh = fullestKwh - cars.leastKeptKwh(car);
      missingKwh[car] = spareKwh < -1e-9 * (1 + fullestKwh) ? -spareKwh : 0;
    }
    return missingKwh;
  }
}
