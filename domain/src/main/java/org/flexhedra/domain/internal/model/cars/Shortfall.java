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
              double missing = cars.leastKeptKwh(car) - energies.keptKwh(car);
              double oneSecondKwh =
                  noiseKwh > 0 && cars.minPowerKw(car) == cars.maxPowerKw(car)
                      ? cars.minPowerKw(car) / 3600
                      : 0;
              // The interior-point method, which plans discharging, is less exact than a flow.
              double roundingKwh =
                  Math.max(noiseKwh, cars.bands == null ? 0 : NOISE_KWH)
                      + 1e-9 * cars.leastKwh[car];
              return missing > roundingKwh + oneSecondKwh ? missing : 0;
            })
        .toArray();
  }
}
