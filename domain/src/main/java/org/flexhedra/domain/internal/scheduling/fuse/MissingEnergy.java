package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Arrays;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * The energy that a plan fails to give its cars, as one figure by which to compare candidate plans
 * when the limits are too low for all cars. {@link #isWorseThan} says which of two shortfalls is
 * worse.
 */
public record MissingEnergy(double kwh) {
  /** Worse than that of any plan. */
  static final MissingEnergy NO_PLAN = new MissingEnergy(Double.POSITIVE_INFINITY);

  private static final double PREMIUM_ON_UNFAIRNESS = 0.1;

  /** The sum over the cars. It judges whether a concession costs the fleet any energy. */
  public static MissingEnergy total(double[] missingKwh) {
    return new MissingEnergy(Arrays.stream(missingKwh).sum());
  }

  /**
   * The sum in which a kWh counts for more, the more its car already misses. Of two equal totals,
   * the fairer is then the better.
   */
  static MissingEnergy favouringFairness(Cars cars, StepEnergies energies) {
    double[] missingKwh = Shortfall.perCar(cars, energies, Shortfall.NOISE_KWH);
    for (int car = 0; car < cars.size; car++) {
      double kwh = missingKwh[car];
      if (kwh > 0) {
        missingKwh[car] *= 1 + PREMIUM_ON_UNFAIRNESS * kwh / Math.max(kwh, cars.leastKwh[car]);
      }
    }
    return total(missingKwh);
  }

  public MissingEnergy times(double factor) {
    return new MissingEnergy(factor * kwh);
  }

  /** Whether more is missing here than in the other, by more than a slack. */
  public boolean isWorseThan(MissingEnergy other, double slackKwh) {
    return kwh > other.kwh + slackKwh;
  }
}
