package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the best of the layouts that are offered: the least short, and of those the best in
 * objective and wear.
 */
final class BestLayout {
  // One more start for each car is worth this share of the objective.
  private static final double PRICE_OF_WEAR = 2e-4;

  private final StepGoal goal;
  private final Cars cars;
  private final double unitKwh;
  private final ToDoubleFunction<StepEnergies> objective;
  private @Nullable Layout best;
  private double bestValue = Double.POSITIVE_INFINITY;

  /** How short the best is, weighed by {@link #shortKwh(StepEnergies)} and its wear. */
  double bestShortKwh = Double.POSITIVE_INFINITY;

  BestLayout(StepGoal goal, Cars cars, double unitKwh, ToDoubleFunction<StepEnergies> objective) {
    this.goal = goal;
    this.cars = cars;
    this.unitKwh = unitKwh;
    this.objective = objective;
  }

  /** Returns whether this one keeps the ramp and the means, without which it is not kept. */
  boolean offer(Layout layout) {
    StepEnergies energies = layout.energies();
    double roundingKwh =
        Shortfall.NOISE_KWH
            + 2
                * IntStream.range(0, cars.size).mapToDouble(cars::minPowerKw).max().orElse(0)
                / 3600;
    if (!goal.allows(energies.loadKwh(), unitKwh + roundingKwh / StepGoal.LOAD_TOLERANCE)) {
      return false;
    }
    double value = objective.applyAsDouble(energies);
    value += PRICE_OF_WEAR * layout.wear() * Math.max(1, Math.abs(value));
    double shortKwh = shortKwh(energies);
    // When some must go short anyway, a little more energy is not worth much wear.
    shortKwh *= 1 + 10 * PRICE_OF_WEAR * layout.wear();
    if (shortKwh < bestShortKwh - Shortfall.NOISE_KWH
        || (shortKwh <= bestShortKwh + Shortfall.NOISE_KWH && value < bestValue)) {
      best = layout;
      bestShortKwh = shortKwh;
      bestValue = value;
    }
    return true;
  }

  /**
   * A kWh counts for more the more a car already misses, so that of two equal totals the fairer
   * wins.
   */
  private double shortKwh(StepEnergies energies) {
    double[] missingKwh = Shortfall.perCar(cars, energies, Shortfall.NOISE_KWH);
    return IntStream.range(0, cars.size)
        .filter(car -> missingKwh[car] > 0)
        .mapToDouble(
            car ->
                missingKwh[car]
                    * (1 + 0.1 * missingKwh[car] / Math.max(missingKwh[car], cars.leastKwh[car])))
        .sum();
  }

  boolean exists() {
    return best != null;
  }

  /** Whether some required energy found no room, or there is no layout at all. */
  boolean isShort() {
    return bestShortKwh > 0;
  }

  /** The best, or a refusal if the ramp allowed none. */
  Layout layout() {
    if (best == null) {
      throw new InvalidInputException(
          ErrorKind.NO_PLAN,
          "No plan was found that keeps both "
              + Option.HARD_LIMIT
              + " and "
              + Option.RAMP
              + ". Raise "
              + Option.RAMP
              + " or "
              + Option.LIMIT
              + ", or set a shorter "
              + Option.STEP
              + ".");
    }
    return best;
  }

  /** Whether the best misses hardly more than these energies do. */
  boolean isServedAsWellAs(StepEnergies planned) {
    return best != null
        && shortKwh(best.energies()) <= 1.001 * shortKwh(planned) + Shortfall.NOISE_KWH;
  }
}
