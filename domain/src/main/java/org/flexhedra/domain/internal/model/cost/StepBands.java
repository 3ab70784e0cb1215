package org.flexhedra.domain.internal.model.cost;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.internal.Vectors;

/**
 * The least and the most energy that a live fleet is to take in the steps of a call and of its
 * rebound. It turns both into cost terms: a kWh outside a band costs far more than anything else in
 * the objective. So a plan keeps the bands wherever it can, and yet they cost no driver any energy,
 * and break no limit.
 *
 * @param start the second at which the first band begins
 * @param leastKwh NaN in a step with no band
 * @param calledKwh the size of the change that a call asks of each step, or 0 in a step with no
 *     call
 * @param reachKwh the most that the fleet can take in a step
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
public record StepBands(
    long start, double[] leastKwh, double[] mostKwh, double[] calledKwh, double reachKwh) {
  // Multiples of the steepest price. A call may change the load only as far as its rebound allows,
  // so the rebound weighs more.
  private static final double CALL_WEIGHT = 50;
  private static final double REBOUND_WEIGHT = 200;

  /** A band with no call, by which the fleet is to give some energy back in the first step. */
  public static StepBands givingBack(double kwh, int steps, double reachKwh) {
    double[] leastKwh = Vectors.filled(steps, Double.NaN);
    double[] mostKwh = leastKwh.clone();
    leastKwh[0] = -kwh - reachKwh;
    mostKwh[0] = -kwh;
    return new StepBands(Long.MAX_VALUE, leastKwh, mostKwh, new double[steps], reachKwh);
  }

  /** These bands for the cars that are planned beside some settled energies. */
  StepBands beside(double[] settledKwh) {
    return new StepBands(
        start,
        Vectors.minus(leastKwh, settledKwh),
        Vectors.minus(mostKwh, settledKwh),
        calledKwh,
        reachKwh);
  }

  /** A reserve of which nothing need be held in the steps of a call, as the call uses it. */
  StepReserve released(StepReserve reserve) {
    return reserve.soldUpTo(
        Arrays.stream(calledKwh).map(kwh -> kwh > 0 ? 0 : Double.POSITIVE_INFINITY).toArray());
  }

  CostTerms addedTo(CostTerms objective) {
    CostTerms terms = bySteps(objective);
    double steepest =
        terms.peakPrice()
            + Math.abs(terms.energyValue())
            + terms.steps().stream()
                .mapToDouble(cost -> Math.max(cost.mostChange(0, 1), cost.mostChange(reachKwh, 1)))
                .max()
                .orElse(0);
    List<StepCost> steps = new ArrayList<>(terms.steps());
    double fixedCost = 0;
    for (int step = 0; step < leastKwh.length; step++) {
      if (!Double.isNaN(leastKwh[step])) {
        StepCost own = steps.get(step);
        boolean isCalled = calledKwh[step] > 0;
        double penalty = (steepest > 0 ? steepest : 1) * (isCalled ? CALL_WEIGHT : REBOUND_WEIGHT);
        // The square spreads what cannot be delivered evenly over a call.
        double square = isCalled ? penalty / (2 * calledKwh[step]) : 0;
        StepCost banded =
            own.plus(penalty + 2 * square * (own.centreKwh() - leastKwh[step]), square)
                .cheaperBelow(mostKwh[step], penalty)
                .cheaperBelow(leastKwh[step], penalty);
        steps.set(step, banded);
        fixedCost += own.of(leastKwh[step]) - banded.of(leastKwh[step]);
      }
    }
    return terms.with(steps, List.of(), fixedCost);
  }

  /**
   * The methods serve the distance to a signal only as the sole term, so its squares stand in for
   * it.
   */
  private static CostTerms bySteps(CostTerms terms) {
    Tracking tracking = terms.tracking();
    return tracking == null
        ? terms
        : new CostTerms(
            Arrays.stream(tracking.signalKwh())
                .mapToObj(
                    kwh ->
                        StepCost.squaredDistanceTo(
                            kwh, 1 / (tracking.stepHours() * tracking.stepHours())))
                .toList(),
            List.of(),
            null,
            0,
            0,
            false);
  }
}
