package org.flexhedra.domain.internal.scheduling.keep;

import java.util.HashMap;
import java.util.Map;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * The loads that are as good as an optimum. A step whose cost is linear around its load may take
 * more or less, as long as the steps of one price keep their total. Those steps form a
 * <em>pool</em>.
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
    double peakKw =
        goal.peakCostPerKwh() > 0
            ? goal.chargedPeakKw(goal.powerKw(bestKwh))
            : Double.POSITIVE_INFINITY;
    Map<Double, Integer> byPrice = new HashMap<>(Map.of(cost.linear[steps] + 0.0, steps));
    for (int step = 0; step < steps; step++) {
      if (cost.quadratic[step] == 0 && Double.isInfinite(goal.rampKwh)) {
        double kink = cost.discount[step] > 0 ? cost.discountedKwh[step] : 0;
        boolean isCheap = bestKwh[step] <= kink * (1 + 1e-9) && kink > 0;
        double topKwh =
            Math.min(goal.roomKwh[step], (peakKw - goal.baseKw[step]) * goal.horizon.stepHours());
        leastKwh[step] = isCheap ? 0 : kink;
        mostKwh[step] = Math.max(bestKwh[step], isCheap ? Math.min(kink, topKwh) : topKwh);
        int own = step;
        pool[step] = byPrice.computeIfAbsent(cost.marginal(step, 0, isCheap) + 0.0, price -> own);
      }
    }
  }
}
