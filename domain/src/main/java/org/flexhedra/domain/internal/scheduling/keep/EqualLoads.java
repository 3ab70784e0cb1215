package org.flexhedra.domain.internal.scheduling.keep;

import java.util.HashMap;
import java.util.Map;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * Describes how the fleet's energy can be shifted between time steps at no extra cost, such as
 * between two hours with the same price. {@link CarsToReplan} uses that freedom to update a plan
 * with few changes to the cars' schedules.
 *
 * <p>A step whose cost is linear around its load may take more or less, as long as the steps of one
 * price keep their total. Those steps form a <em>pool</em>.
 */
final class EqualLoads {
  final double[] leastKwh;
  final double[] mostKwh;

  /**
   * For each step, the first of its pool, or the spare if a kWh is worth just what it costs there.
   */
  final int[] pool;

  EqualLoads(StepGoal goal, double[] bestKwh) {
    int steps = bestKwh.length;
    leastKwh = bestKwh.clone();
    mostKwh = bestKwh.clone();
    pool = Orders.identity(steps);
    SeparableCost cost = goal.separable();
    double[] topKwh = goal.terms.roomUnderPeaksOf(bestKwh, goal.roomKwh);
    // Adding 0.0 turns -0.0 into 0.0, which would else be another key.
    Map<Double, Integer> byPrice = new HashMap<>(Map.of(cost.sparePrice() + 0.0, steps));
    for (int step = 0; step < steps; step++) {
      StepCost own = cost.element(step);
      if (own.square() == 0 && Double.isInfinite(goal.rampKwh)) {
        int segment = own.segmentBefore(bestKwh[step] / (1 + 1e-9));
        leastKwh[step] = own.startOf(segment, 0);
        mostKwh[step] = Math.max(bestKwh[step], own.endOf(segment, topKwh[step]));
        int first = step;
        pool[step] = byPrice.computeIfAbsent(own.marginal(segment, 0) + 0.0, price -> first);
      }
    }
  }
}
