package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Measures how much of the energy that cars need a plan fails to deliver, so that the better of two
 * plans for the same cars can be chosen. Energy that cars of a higher priority miss counts first.
 */
public final class MissingEnergy {
  /** Worse than that of any plan. */
  static final MissingEnergy NO_PLAN = new MissingEnergy(new double[] {Double.POSITIVE_INFINITY});

  private static final double PREMIUM_ON_UNFAIRNESS = 0.1;

  // Where a priority goes short in two plans, by amounts within this share, the lower priorities
  // decide. Otherwise a few seconds for one car would outweigh any waste among the others.
  private static final double SHARE_OF_A_TIE = 0.01;

  // By rank, what the cars of that priority and of all higher ones miss. The last is the total.
  private final double[] kwhDownTo;

  private MissingEnergy(double[] kwhDownTo) {
    this.kwhDownTo = kwhDownTo;
  }

  /** The plain sums over the cars. They judge whether a concession costs any energy. */
  public static MissingEnergy of(Cars cars, double[] missingKwh) {
    return new MissingEnergy(new PriorityRanks(cars).sumsDownTo(missingKwh));
  }

  /**
   * The sums in which a kWh counts for more, the more its car already misses. Of two equal totals,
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
    return of(cars, missingKwh);
  }

  /** What all cars miss together. */
  public double kwh() {
    return kwhDownTo[kwhDownTo.length - 1];
  }

  public MissingEnergy times(double factor) {
    return new MissingEnergy(Vectors.scaled(kwhDownTo, factor));
  }

  /**
   * Whether the other plan is the better choice. The highest priority that the two plans serve
   * differently, by more than a slack, decides.
   */
  public boolean isWorseThan(MissingEnergy other, double slackKwh) {
    for (int rank = 0; rank < Math.min(kwhDownTo.length, other.kwhDownTo.length) - 1; rank++) {
      double own = kwhDownTo[rank];
      double others = other.kwhDownTo[rank];
      if (Math.abs(own - others) > slackKwh + SHARE_OF_A_TIE * Math.min(own, others)) {
        return own > others;
      }
    }
    return kwh() > other.kwh() + slackKwh;
  }

  /**
   * Whether this plan gives up anything, beyond a slack, that the other plan delivers: energy in
   * all, or energy of a higher priority for that of a lower one.
   */
  public boolean losesAgainst(MissingEnergy other, double slackKwh) {
    return IntStream.range(0, kwhDownTo.length)
        .anyMatch(rank -> kwhDownTo[rank] > other.kwhDownTo[rank] + slackKwh);
  }
}
