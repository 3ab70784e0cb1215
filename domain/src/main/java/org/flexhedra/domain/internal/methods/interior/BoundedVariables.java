package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;

/**
 * Variables in boxes, with the multiplier of each bound and the Newton step in hand. The loops have
 * no branches, so that the JIT can run them on vectors.
 */
final class BoundedVariables {
  // Keeps a weight finite, as a share of the steepest slope.
  private static final double DAMPING = 1e-8;

  final double[] value;
  final double[] cost;
  final double[] curvature;

  /** The slope of the cost, less what the rows' multipliers pay. Its owner sets it. */
  final double[] reducedCost;

  /** How far each gives way to a change of its reduced cost. */
  final double[] weight;

  final double[] step;

  // 1, or 0 for a box that is a point. Such a variable has slacks of 1 and multipliers of 0.
  private final double[] free;
  private final double[] aboveLow;
  private final double[] belowHigh;
  private final double[] lowPrice;
  private final double[] highPrice;
  // Between aiming and settling, these hold what each product of slack and multiplier should
  // become.
  private final double[] lowPriceStep;
  private final double[] highPriceStep;
  private final double steepestSlope;

  BoundedVariables(int size, double steepestSlope) {
    this.steepestSlope = steepestSlope;
    value = new double[size];
    cost = new double[size];
    curvature = new double[size];
    reducedCost = new double[size];
    weight = new double[size];
    step = new double[size];
    free = new double[size];
    aboveLow = new double[size];
    belowHigh = new double[size];
    lowPrice = new double[size];
    highPrice = new double[size];
    lowPriceStep = new double[size];
    highPriceStep = new double[size];
  }

  /** Starts a variable in the middle of its box. */
  void set(int index, double low, double high, double ownCost) {
    boolean isFree = high > low;
    value[index] = (low + high) / 2;
    cost[index] = ownCost;
    free[index] = isFree ? 1 : 0;
    aboveLow[index] = isFree ? (high - low) / 2 : 1;
    belowHigh[index] = aboveLow[index];
    lowPrice[index] = free[index] * steepestSlope;
    highPrice[index] = lowPrice[index];
  }

  /** Takes the step, and starts each reduced cost again as the slope of the cost. */
  void move(double primalLength, double dualLength) {
    for (int i = 0; i < value.length; i++) {
      double change = primalLength * step[i];
      value[i] += change;
      aboveLow[i] += change;
      belowHigh[i] -= change;
    }
    Vectors.addScaled(lowPrice, dualLength, lowPriceStep);
    Vectors.addScaled(highPrice, dualLength, highPriceStep);
    for (int i = 0; i < value.length; i++) {
      reducedCost[i] = cost[i] + curvature[i] * value[i];
    }
  }

  /** Sets the weights, and the predictor's step if no row's multiplier were to change. */
  void predict(PassTotals tally) {
    double damping = DAMPING * steepestSlope;
    for (int i = 0; i < value.length; i++) {
      double slacks = aboveLow[i] * belowHigh[i];
      weight[i] =
          free[i]
              * slacks
              / (lowPrice[i] * belowHigh[i]
                  + highPrice[i] * aboveLow[i]
                  + (curvature[i] + damping) * slacks);
    }
    for (int i = 0; i < value.length; i++) {
      step[i] = -weight[i] * reducedCost[i];
    }
    Arrays.fill(lowPriceStep, 0);
    Arrays.fill(highPriceStep, 0);
    double gap = 0;
    for (int i = 0; i < value.length; i++) {
      double size = Math.abs(reducedCost[i]);
      gap +=
          free[i]
              * ((size + reducedCost[i]) * aboveLow[i] + (size - reducedCost[i]) * belowHigh[i]);
    }
    tally.gap += gap / 2;
    tally.products += Vectors.dot(aboveLow, lowPrice) + Vectors.dot(belowHigh, highPrice);
    tally.bounds += 2 * Vectors.sum(free);
  }

  /** Turns the predictor's step into the corrector's, which aims every product at a target. */
  void correct(double target) {
    for (int i = 0; i < value.length; i++) {
      lowPriceStep[i] = free[i] * target - step[i] * lowPriceStep[i];
    }
    for (int i = 0; i < value.length; i++) {
      highPriceStep[i] = free[i] * target + step[i] * highPriceStep[i];
    }
    // What the predictor's multipliers added to the step stays, so that only a change is solved
    // for.
    for (int i = 0; i < value.length; i++) {
      step[i] +=
          weight[i]
              * (lowPriceStep[i] * belowHigh[i] - highPriceStep[i] * aboveLow[i])
              / (aboveLow[i] * belowHigh[i]);
    }
  }

  /** Finds the steps of the bounds' multipliers, and how far one may go. */
  void settle(PassTotals tally) {
    for (int i = 0; i < value.length; i++) {
      lowPriceStep[i] = (lowPriceStep[i] - lowPrice[i] * step[i]) / aboveLow[i] - lowPrice[i];
    }
    for (int i = 0; i < value.length; i++) {
      highPriceStep[i] = (highPriceStep[i] + highPrice[i] * step[i]) / belowHigh[i] - highPrice[i];
    }
    double primal = tally.primalLength;
    double dual = tally.dualLength;
    double byPrimal = 0;
    double byDual = 0;
    double byBoth = 0;
    for (int i = 0; i < value.length; i++) {
      if (aboveLow[i] + primal * step[i] < 0 || belowHigh[i] - primal * step[i] < 0) {
        primal = (step[i] < 0 ? aboveLow[i] : belowHigh[i]) / Math.abs(step[i]);
      }
      if (lowPrice[i] + dual * lowPriceStep[i] < 0) {
        dual = -lowPrice[i] / lowPriceStep[i];
      }
      if (highPrice[i] + dual * highPriceStep[i] < 0) {
        dual = -highPrice[i] / highPriceStep[i];
      }
      byPrimal += step[i] * (lowPrice[i] - highPrice[i]);
      byDual += aboveLow[i] * lowPriceStep[i] + belowHigh[i] * highPriceStep[i];
      byBoth += step[i] * (lowPriceStep[i] - highPriceStep[i]);
    }
    tally.primalLength = primal;
    tally.dualLength = dual;
    tally.byPrimal += byPrimal;
    tally.byDual += byDual;
    tally.byBoth += byBoth;
  }
}
