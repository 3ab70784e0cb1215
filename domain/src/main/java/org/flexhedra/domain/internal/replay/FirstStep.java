package org.flexhedra.domain.internal.replay;

import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/** What a car takes in the step in which it comes, before any plan knows it. */
final class FirstStep {
  private FirstStep() {}

  /**
   * The kWh that it could not take later. {@code alone} is the car on the steps from this one on.
   */
  static double urgentKwh(Cars alone) {
    return alone.leastKwh[0] - (alone.capacityKwh(0) - alone.firstKwh[0]);
  }

  /**
   * The kWh that would cost no less later. {@code loadKwh} is what the others take, or are planned
   * to.
   */
  static double freeKwh(Cars alone, StepGoal ahead, IntToDoubleFunction loadKwh) {
    SeparableCost cost = ahead.separable();
    double now = cost.marginal(0, loadKwh.applyAsDouble(0) + alone.firstKwh[0]) + risk(alone, 0);
    double kwh = alone.leastKwh[0];
    for (int step = 1; step <= alone.last[0]; step++) {
      boolean isCheaper =
          cost.marginal(step, loadKwh.applyAsDouble(step)) + risk(alone, step)
              < now - 1e-9 * Math.abs(now);
      kwh -= isCheaper ? alone.capacityKwh(0, step) : 0;
    }
    return Math.min(alone.firstKwh[0], kwh);
  }

  private static double risk(Cars alone, int step) {
    Hedge hedge = alone.rules.hedge();
    return hedge == null ? 0 : hedge.price() * hedge.chanceGone(alone, 0, step);
  }
}
