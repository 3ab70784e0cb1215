package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;

/**
 * Keeps the built-in solver's unknowns within their allowed ranges while it improves them round by
 * round. A car's energy in one hour, allowed from 0 to 11 kWh, starts at 5.5, and this class works
 * out which way and how far it may move in each round.
 *
 * <p>It holds the state of a batch of variables in the interior-point method, {@link
 * PredictorCorrector}: their values, the slack and the multiplier of each bound, and the current
 * Newton step. Most loops have no branches, so that the JIT can vectorise them.
 */
final class BoundedVariables {
  // Primal regularisation, which keeps every weight finite. It is relative to the steepest slope of
  // the cost.
  private static final double DAMPING = 1e-8;

  final double[] value;
  final double[] cost;
  final double[] curvature;

  /**
   * The slope of the cost, less the rows' multipliers times the variable's coefficients. The class
   * that owns the rows subtracts that second term.
   */
  final double[] reducedCost;

  /**
   * How far each variable moves per unit change of its reduced cost: the inverse of its diagonal
   * entry in the Newton system.
   */
  final double[] weight;

  final double[] step;

  // 1 for a free variable, and 0 if its two bounds are equal. A fixed variable has slacks of 1 and
  // multipliers of 0.
  private final double[] freeMask;
  private final double[] lowerSlack;
  private final double[] upperSlack;
  private final double[] lowerDual;
  private final double[] upperDual;
  // From predict or correct until finishStep, these hold the target for each bound's product of
  // slack and multiplier.
  private final double[] lowerDualStep;
  private final double[] upperDualStep;
  private final double steepestSlope;

  BoundedVariables(int size, double steepestSlope) {
    this.steepestSlope = steepestSlope;
    value = new double[size];
    cost = new double[size];
    curvature = new double[size];
    reducedCost = new double[size];
    weight = new double[size];
    step = new double[size];
    freeMask = new double[size];
    lowerSlack = new double[size];
    upperSlack = new double[size];
    lowerDual = new double[size];
    upperDual = new double[size];
    lowerDualStep = new double[size];
    upperDualStep = new double[size];
  }

  /** Sets a variable's bounds and cost, and starts the variable midway between the bounds. */
  void set(int index, double low, double high, double ownCost) {
    boolean isFree = high > low;
    value[index] = (low + high) / 2;
    cost[index] = ownCost;
    freeMask[index] = isFree ? 1 : 0;
    lowerSlack[index] = isFree ? (high - low) / 2 : 1;
    upperSlack[index] = lowerSlack[index];
    lowerDual[index] = freeMask[index] * steepestSlope;
    upperDual[index] = lowerDual[index];
  }

  /**
   * Takes the Newton step with these lengths, and resets each reduced cost to the slope of the
   * cost.
   */
  void move(double primalLength, double dualLength) {
    for (int i = 0; i < value.length; i++) {
      double change = primalLength * step[i];
      value[i] += change;
      lowerSlack[i] += change;
      upperSlack[i] -= change;
    }
    Vectors.addScaled(lowerDual, dualLength, lowerDualStep);
    Vectors.addScaled(upperDual, dualLength, upperDualStep);
    for (int i = 0; i < value.length; i++) {
      reducedCost[i] = cost[i] + curvature[i] * value[i];
    }
  }

  /**
   * Sets the weights, and the predictor's step for unchanged row multipliers. Adds the duality gap
   * and the complementarity to the totals.
   */
  void predict(PassTotals totals) {
    double damping = DAMPING * steepestSlope;
    for (int i = 0; i < value.length; i++) {
      double slacks = lowerSlack[i] * upperSlack[i];
      weight[i] =
          freeMask[i]
              * slacks
              / (lowerDual[i] * upperSlack[i]
                  + upperDual[i] * lowerSlack[i]
                  + (curvature[i] + damping) * slacks);
    }
    for (int i = 0; i < value.length; i++) {
      step[i] = -weight[i] * reducedCost[i];
    }
    Arrays.fill(lowerDualStep, 0);
    Arrays.fill(upperDualStep, 0);
    double gap = 0;
    for (int i = 0; i < value.length; i++) {
      double size = Math.abs(reducedCost[i]);
      gap +=
          freeMask[i]
              * ((size + reducedCost[i]) * lowerSlack[i] + (size - reducedCost[i]) * upperSlack[i]);
    }
    totals.gap += gap / 2;
    totals.complementarity +=
        Vectors.dot(lowerSlack, lowerDual) + Vectors.dot(upperSlack, upperDual);
    totals.bounds += 2 * Vectors.sum(freeMask);
  }

  /**
   * Turns the predictor's step into the corrector's, which aims each bound's product of slack and
   * multiplier at {@code target}.
   */
  void correct(double target) {
    for (int i = 0; i < value.length; i++) {
      lowerDualStep[i] = freeMask[i] * target - step[i] * lowerDualStep[i];
    }
    for (int i = 0; i < value.length; i++) {
      upperDualStep[i] = freeMask[i] * target + step[i] * upperDualStep[i];
    }
    // The step keeps the part that came from the predictor's row multipliers, so the next solve
    // finds only a change.
    for (int i = 0; i < value.length; i++) {
      step[i] +=
          weight[i]
              * (lowerDualStep[i] * upperSlack[i] - upperDualStep[i] * lowerSlack[i])
              / (lowerSlack[i] * upperSlack[i]);
    }
  }

  /**
   * Finds the steps of the bounds' multipliers, and shortens the totals' step lengths so that no
   * slack or multiplier turns negative.
   */
  void finishStep(PassTotals totals) {
    for (int i = 0; i < value.length; i++) {
      lowerDualStep[i] = (lowerDualStep[i] - lowerDual[i] * step[i]) / lowerSlack[i] - lowerDual[i];
    }
    for (int i = 0; i < value.length; i++) {
      upperDualStep[i] = (upperDualStep[i] + upperDual[i] * step[i]) / upperSlack[i] - upperDual[i];
    }
    double primal = totals.primalLength;
    double dual = totals.dualLength;
    double byPrimal = 0;
    double byDual = 0;
    double byBoth = 0;
    for (int i = 0; i < value.length; i++) {
      if (lowerSlack[i] + primal * step[i] < 0 || upperSlack[i] - primal * step[i] < 0) {
        primal = (step[i] < 0 ? lowerSlack[i] : upperSlack[i]) / Math.abs(step[i]);
      }
      if (lowerDual[i] + dual * lowerDualStep[i] < 0) {
        dual = -lowerDual[i] / lowerDualStep[i];
      }
      if (upperDual[i] + dual * upperDualStep[i] < 0) {
        dual = -upperDual[i] / upperDualStep[i];
      }
      byPrimal += step[i] * (lowerDual[i] - upperDual[i]);
      byDual += lowerSlack[i] * lowerDualStep[i] + upperSlack[i] * upperDualStep[i];
      byBoth += step[i] * (lowerDualStep[i] - upperDualStep[i]);
    }
    totals.primalLength = primal;
    totals.dualLength = dual;
    totals.byPrimal += byPrimal;
    totals.byDual += byDual;
    totals.byBoth += byBoth;
  }
}
