package org.flexhedra.domain.internal.optimise;

import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.split.LayerBlock;

/**
 * Chooses between {@code split} and {@code flow} from the problem's sizes, never from a clock, so
 * that the same input always gives the same plan. The weights come from measured runs.
 */
public final class AutoRule {
  private AutoRule() {}

  /** Whether {@code split} is expected to be the faster. */
  public static boolean prefersSplit(Cars cars, Envelope fleet) {
    double steps = fleet.steps();
    double layers = fleet.most.size() + (fleet.hasRanges() ? fleet.least.size() : 0);
    // Wolfe calls for some vertices a step. The flow passes some times over every stay.
    double splitWork = steps * (layers + 2 * steps * steps);
    double flowWork = 8.0 * cars.staySteps();
    return steps <= LayerBlock.MAX_STEPS && splitWork <= flowWork;
  }
}
