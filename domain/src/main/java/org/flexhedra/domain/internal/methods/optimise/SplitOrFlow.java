package org.flexhedra.domain.internal.methods.optimise;

import java.util.Arrays;
import org.flexhedra.domain.internal.methods.split.LayerBlock;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * Chooses the faster of two exact ways to find the fleet's best total energy in each time step: the
 * planning method {@code split}, whose work grows with the number of steps, and {@code flow}, whose
 * work grows with the number of cars.
 *
 * <p>It judges by the problem's sizes, never by a clock, so that the same input always gives the
 * same plan. The weights come from measured runs.
 */
public final class SplitOrFlow {
  // The methods break even at these ratios of split's work to the steps of all stays.
  private static final double EVEN_FOR_LARGE_BLOCKS = 10;
  private static final double EVEN_FOR_SMALL_BLOCKS = 30;

  private static final double EVEN_FOR_AN_OUTLINE = 150;

  private SplitOrFlow() {}

  /** Whether {@code split} is expected to be the faster. */
  public static boolean prefersSplit(
      Cars cars, Envelope fleet, SeparableCost cost, boolean isOutline) {
    double steps = fleet.steps();
    double layers = fleet.most.size() + (fleet.hasRanges() ? fleet.least.size() : 0);
    // Wolfe calls for some vertices a step. The flow passes some times over every stay.
    double splitWork = steps * (layers + 2 * steps * steps);
    double even =
        isOutline
            ? EVEN_FOR_AN_OUTLINE
            : hasLargeBlocks(cost) ? EVEN_FOR_LARGE_BLOCKS : EVEN_FOR_SMALL_BLOCKS;
    return steps <= LayerBlock.MAX_STEPS && splitWork <= even * cars.staySteps();
  }

  /** Distinct prices cut the horizon up early. Flattening does not, nor do widely tied prices. */
  private static boolean hasLargeBlocks(SeparableCost cost) {
    return cost.hasSquares() || Arrays.stream(cost.prices()).distinct().count() <= 8;
  }
}
