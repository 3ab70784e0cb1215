package org.flexhedra.domain.internal.cost;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.layers.Envelope;

/** Proves how far a load can be from the optimum, by duality and one vertex of the fleet's set. */
public final class Certificate {
  // Distances closer than this share of a step's mean energy are rounding, not a difference.
  private static final double[] TIE_WIDTHS = {1e-11, 1e-8};

  private Certificate() {}

  /**
   * The most by which the goal's objective at {@code energyKwh} can exceed the optimum.
   *
   * @param multipliers the decomposition's, for the goal's {@link StepGoal#separable} cost
   */
  public static double gap(
      StepGoal goal, Envelope fleet, double[] energyKwh, Multipliers multipliers) {
    double hours = goal.horizon.stepHours();
    return switch (goal.objective()) {
      case COST -> goal.separable().gap(energyKwh, multipliers, fleet) + goal.missedCost(energyKwh);
      case FLATTEN -> goal.separable().gap(energyKwh, multipliers, fleet) * 2 / (hours * hours);
      case TRACK -> trackingGapKwh(goal, fleet, energyKwh, multipliers) / hours;
    };
  }

  private static double trackingGapKwh(
      StepGoal goal, Envelope fleet, double[] energyKwh, Multipliers multipliers) {
    double norm = goal.goal.norm();
    double[] awayKwh = Arrays.copyOf(energyKwh, goal.horizon.steps());
    Vectors.addScaled(awayKwh, -goal.horizon.stepHours(), goal.signalKw);
    double distance = Vectors.norm(awayKwh, norm);
    // The levels are free of the search's last error, which can turn a short distance the wrong
    // way.
    double[] aimedAwayKwh = new double[awayKwh.length];
    Arrays.setAll(
        aimedAwayKwh,
        t -> Math.min(multipliers.values[t], goal.roomKwh[t] - energyKwh[t] + awayKwh[t]));
    double gap = distance;
    for (double[] away : List.of(awayKwh, aimedAwayKwh)) {
      for (double width : TIE_WIDTHS) {
        // Any direction of dual norm 1 gives a linear function that lies below the norm.
        DoubleUnaryOperator slope = slopeOfNorm(away, norm, width * fleet.unitKwh());
        double[] direction = Arrays.stream(away).map(slope).toArray();
        double length = Vectors.norm(direction, norm == 1 ? Double.POSITIVE_INFINITY : dual(norm));
        if (length > 0) {
          Multipliers levels = multipliers.mapped(slope);
          double linearGap =
              SeparableCost.linear(direction, 0, goal.roomKwh).gap(energyKwh, levels, fleet);
          gap = Math.min(gap, distance - (Vectors.dot(direction, awayKwh) - linearGap) / length);
        }
      }
    }
    return Math.max(0, gap);
  }

  private static double dual(double norm) {
    return 1 / (1 - 1 / norm);
  }

  /** A rising function that turns a signed distance into the norm's slope there, unscaled. */
  private static DoubleUnaryOperator slopeOfNorm(double[] away, double norm, double tie) {
    double largest = Vectors.maxAbs(away);
    return distance -> {
      double size = Math.abs(distance);
      if (size <= tie) {
        return 0;
      }
      double slope = size >= largest - tie ? 1 : Math.pow(size / largest, norm - 1);
      return Math.copySign(slope, distance);
    };
  }
}
