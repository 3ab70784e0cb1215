package org.flexhedra.domain.internal.model.cost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StepCostTest {
  // A kWh costs 1 below -1, then 2 up to 3, and then 5.
  private static final StepCost TIERS = StepCost.linear(5).cheaperBelow(3, 3).cheaperBelow(-1, 1);

  @Test
  void costAddsUpTheTiersFromZero() {
    assertThat(DoubleStream.of(-3, -1, 0, 3, 4).map(TIERS::of).toArray())
        .containsExactly(new double[] {-4, -2, 0, 6, 11}, within(1e-12));
  }

  @Test
  void kinkHasAPriceOnEachSide() {
    assertThat(TIERS.marginal(TIERS.segmentBefore(3), 3)).isEqualTo(2);
    assertThat(TIERS.marginal(3)).isEqualTo(5);
  }

  @Test
  void kinksAtOneEnergyMerge() {
    assertThat(TIERS.cheaperBelow(3, -3).kinks()).containsExactly(new StepCost.Kink(-1, 1));
  }

  @Test
  void fallingPriceIsLeftOutOfThePlanAndCountedInTheCost() {
    StepCost dearExport = StepCost.linear(2).cheaperBelow(4, -1);
    assertThat(dearExport.of(6)).isEqualTo(4 * 3 + 2 * 2);
    assertThat(dearExport.convexPart().of(6)).isEqualTo(6 * 2);
    assertThat(dearExport.beyondConvexPart(6)).isEqualTo(4);
    assertThat(dearExport.leastMarginalFrom(0)).isEqualTo(2);
  }

  @Test
  void noEnergyIsCheaperThanTheCheapestEvenIfTheCostIsNotConvex() {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      StepCost cost = StepCost.squaredDistanceTo(random.nextGaussian(), 0.2 * random.nextInt(2));
      for (int kink = 0; kink < 4; kink++) {
        cost = cost.cheaperBelow(random.nextInt(13) - 6, random.nextGaussian());
      }
      double paid = random.nextGaussian();
      double cheapest = cost.cheapestKwh(paid, -4, 5);
      assertThat(cheapest).isBetween(-4.0, 5.0);
      StepCost whole = cost;
      assertThat(
              IntStream.rangeClosed(-400, 500)
                  .mapToDouble(at -> whole.of(at / 100.0) - paid * at / 100)
                  .min()
                  .orElseThrow())
          .as("seed " + seed)
          .isGreaterThanOrEqualTo(cost.of(cheapest) - paid * cheapest - 1e-12);
    }
  }
}
