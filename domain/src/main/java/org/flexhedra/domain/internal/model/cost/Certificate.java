package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * Shows how close to optimal a plan is: how much better, at most, any other total load of the fleet
 * could be. A plan reports that as its optimality gap.
 *
 * <p>The bound comes from Lagrangian duality. Computing it needs only the optimiser's prices, and
 * the fleet's cheapest load at those prices.
 *
 * @param excess the most by which the goal's objective at the load can exceed the optimum
 * @param duals gives the Lagrange multipliers that prove the bound
 */
public record Certificate(double excess, Supplier<Duals> duals) {
  // Distances closer than this share of a step's mean energy are rounding, not a difference.
  private static final double[] TIE_WIDTHS = {1e-11, 1e-8};

  /**
   * {@code multipliers} are the decomposition's, for the goal's {@link StepGoal#separable} cost.
   */
  public static Certificate of(
      StepGoal goal, Envelope fleet, double[] energyKwh, Multipliers multipliers) {
    Tracking tracking = goal.terms.tracking();
    return tracking != null
        ? ofTracking(tracking, goal.roomKwh, fleet, energyKwh, multipliers)
            .times(goal.terms.objectivePerUnit())
        : new Certificate(
            goal.separable().gap(energyKwh, multipliers, fleet)
                + goal.terms.beyondConvexPart(energyKwh),
            multipliers::duals);
  }

  /** This certificate in another unit. */
  public Certificate times(double factor) {
    return new Certificate(factor * excess, () -> duals.get().times(factor));
  }

  /** The same multipliers, for a load whose objective is higher by some amount. */
  public Certificate plus(double more) {
    return new Certificate(Math.max(0, excess + more), duals);
  }

  /** The tighter of two certificates for the same load. */
  public Certificate or(Certificate other) {
    return other.excess < excess ? other : this;
  }

  /** The certificate for the distance to a signal, in kWh. */
  private static Certificate ofTracking(
      Tracking tracking,
      double[] roomKwh,
      Envelope fleet,
      double[] energyKwh,
      Multipliers multipliers) {
    double norm = tracking.norm();
    double[] awayKwh = tracking.deviationKwh(energyKwh);
    double distance = Vectors.norm(awayKwh, norm);
    // A short deviation can point the wrong way through the method's last error. The multipliers
    // give the deviations that the method aimed at, which are free of that error.
    double[] aimedAwayKwh = new double[awayKwh.length];
    Arrays.setAll(
        aimedAwayKwh, t -> Math.min(multipliers.values[t], roomKwh[t] - energyKwh[t] + awayKwh[t]));
    Certificate best = new Certificate(distance, () -> multipliers.duals().times(0));
    for (double[] away : List.of(awayKwh, aimedAwayKwh)) {
      for (double width : TIE_WIDTHS) {
        // Any direction of dual norm 1 gives a linear function that lies below the norm.
        DoubleUnaryOperator slope = slopeOfNorm(away, norm, width * fleet.unitKwh());
        double[] direction = Arrays.stream(away).map(slope).toArray();
        double length = tracking.dualLength(direction);
        if (length > 0) {
          Multipliers levels = multipliers.mapped(slope);
          double linearGap =
              SeparableCost.linear(direction, 0, roomKwh).gap(energyKwh, levels, fleet);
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
