package org.flexhedra.domain.internal.scheduling.fuse;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the best set of charging schedules that a search has tried so far. {@link FuseSearch}
 * and {@link TwoWayFuseSearch} offer it each candidate while they look for schedules that keep the
 * power limits at every second.
 *
 * <p>A candidate is a {@link Layout}. The best is the one that leaves cars least short of energy,
 * and among equals the one with the best objective, counting a small price for wear on the
 * chargers.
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

  /** The best layout's missing energy, weighted for fairness and for wear. */
  MissingEnergy missing = MissingEnergy.NO_PLAN;

  BestLayout(StepGoal goal, Cars cars, double unitKwh, ToDoubleFunction<StepEnergies> objective) {
    this.goal = goal;
    this.cars = cars;
    this.unitKwh = Layout.unitKwh(cars, unitKwh);
    this.objective = objective;
  }

  /** Returns whether the layout keeps the ramp and the means. If not, it is passed over. */
  boolean offer(Layout layout) {
    StepEnergies energies = layout.energies();
    if (!goal.allows(energies.loadKwh(), unitKwh)) {
      return false;
    }
    double value = objective.applyAsDouble(energies);
    value += PRICE_OF_WEAR * layout.wear() * Math.max(1, Math.abs(value));
    // When some cars must go short anyway, a little more energy is not worth much wear.
    MissingEnergy offered =
        MissingEnergy.favouringFairness(cars, energies)
            .times(1 + 10 * PRICE_OF_WEAR * layout.wear());
    if (missing.isWorseThan(offered, Shortfall.NOISE_KWH)
        || (!offered.isWorseThan(missing, Shortfall.NOISE_KWH) && value < bestValue)) {
      best = layout;
      missing = offered;
      bestValue = value;
    }
    return true;
  }

  boolean exists() {
    return best != null;
  }

  /** Whether some required energy found no room, or there is no layout at all. */
  boolean isShort() {
    return missing.kwh() > 0;
  }

  /** Empty if no layout kept the ramp. */
  Optional<Layout> layout() {
    return Optional.ofNullable(best);
  }

  /** Whether the best layout misses hardly more energy than {@code planned} does. */
  boolean isServedAsWellAs(StepEnergies planned) {
    return best != null
        && !MissingEnergy.favouringFairness(cars, best.energies())
            .losesAgainst(
                MissingEnergy.favouringFairness(cars, planned).times(1.001), Shortfall.NOISE_KWH);
  }
}
