package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * Proves how far a load can be from the optimum, by duality and one vertex of the fleet's set.
 *
 * @param excess the most by which the goal's objective at the load can exceed the optimum
 * @param duals gives the multipliers that this rests on
 */
public record Certificate(double excess, Supplier<Duals> duals) {
  // Distances closer than this share of a step's mean energy are rounding, not a difference.
  private static final double[] TIE_WIDTHS = {1e-11, 1e-8};

  /**
   * {@code multipliers} are the decomposition's, for the goal's {@link StepGoal#separable} cost.
   */
  public static Certificate of(
      StepGoal goal, Envelope fleet, double[] energyKwh, Multipliers multipliers) {
    return switch (goal.objective()) {
      case COST ->
          new Certificate(
              goal.separable().gap(energyKwh, multipliers, fleet) + goal.missedCost(energyKwh),
              multipliers::duals);
      case FLATTEN ->
          new Certificate(goal.separable().gap(energyKwh, multipliers, fleet), multipliers::duals)
              .times(goal.objectivePerUnit());
      case TRACK -> ofTracking(goal, fleet, energyKwh, multipliers).times(goal.objectivePerUnit());
    };
  }

  /** The same in another unit. */
  public Certificate times(double factor) {
    return new Certificate(factor * excess, () -> duals.get().times(factor));
  }

  /** The same multipliers, for a load whose objective is higher by some amount. */
  public Certificate plus(double more) {
    return new Certificate(Math.max(0, excess + more), duals);
  }

  /** The better of two for the same load. */
  public Certificate or(Certificate other) {
    return other.excess < excess ? other : this;
  }

  /** It is in kWh. */
  private static Certificate ofTracking(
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
    Certificate best = new Certificate(distance, () -> multipliers.duals().times(0));
    for (double[] away : List.of(awayKwh, aimedAwayKwh)) {
      for (double width : TIE_WIDTHS) {
        // Any direction of dual norm 1 gives a linear function that lies below the norm.
        DoubleUnaryOperator slope = slopeOfNorm(away, norm, width * fleet.unitKwh());
        double[] direction = Arrays.stream(away).map(slope).toArray();
        double length = Vectors.norm(direction, dual(norm));
        if (length > 0) {
          Multipliers levels = multipliers.mapped(slope);
          double linearGap =
              SeparableCost.linear(direction, 0, goal.roomKwh).gap(energyKwh, levels, fleet);
          best =
              best.or(
                  new Certificate(
                      distance - (Vectors.dot(direction, awayKwh) - linearGap) / length,
                      () ->
                          levels
                              .duals()
                              .with(direction, new double[direction.length])
                              .times(1 / length)));
        }
      }
    }
    return best.plus(0);
  }

  /** The norm in which the slopes of this one have the length 1. */
  public static double dual(double norm) {
    return norm == 1 ? Double.POSITIVE_INFINITY : 1 / (1 - 1 / norm);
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
