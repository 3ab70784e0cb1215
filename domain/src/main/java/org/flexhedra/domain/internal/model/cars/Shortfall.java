package org.flexhedra.domain.internal.model.cars;

import java.util.stream.IntStream;

/** The required energy that cars do not get. */
public final class Shortfall {
  /** A car that misses less than this under a fuse is served: runs last whole seconds. */
  public static final double NOISE_KWH = 1e-6;

  private Shortfall() {}

  /**
   * By how much each car falls short of its minimum, where that is more than noise. A car with just
   * one power can miss a second of it.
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
              // An interior answer is not as sharp as a flow.
              double roundingKwh =
                  Math.max(noiseKwh, cars.bands == null ? 0 : NOISE_KWH)
                      + 1e-9 * cars.leastKwh[car];
              return missing > roundingKwh + oneSecondKwh ? missing : 0;
            })
        .toArray();
  }
}
