package org.flexhedra.domain.internal.optimise;

import java.util.Arrays;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cost.SeparableCost;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/** Finds when a limit is too low, and what limit would do. */
public final class Bottleneck {
  private static final double NOISE = 1e-10;

  private Bottleneck() {}

  /** The congestion under the goal's limit, which must be too low. */
  public static Congestion of(
      StepGoal goal, Envelope fleet, SeparableSolver solver, Deadline deadline) {
    Horizon horizon = goal.horizon;
    double noiseKwh = NOISE * fleet.unitKwh();
    double[] roomKwh = fleet.least.ceilingKwh();
    Arrays.setAll(roomKwh, t -> Math.min(roomKwh[t] + fleet.unitKwh(), goal.roomKwh[t]));
    // The load nearest to the limit exceeds it least, and only where every load must.
    double[] excessKwh = Vectors.minus(nearestWithLeastEnergy(roomKwh, solver, deadline), roomKwh);
    double shortfallKwh = Arrays.stream(excessKwh).filter(kwh -> kwh > 0).sum();

    double[] flattestKwh =
        nearestWithLeastEnergy(Vectors.scaled(goal.baseKw, -horizon.stepHours()), solver, deadline);
    double peakKw = 0;
    for (int t = 0; t < horizon.steps(); t++) {
      if (flattestKwh[t] > noiseKwh) {
        peakKw =
            Math.max(
                peakKw,
                flattestKwh[t] / (horizon.stepHours() * horizon.openShare(t)) + goal.baseKw[t]);
      }
    }
    if (horizon.openShare(0) < 1 || horizon.openShare(horizon.steps() - 1) < 1) {
      peakKw = leastLimitKw(goal, peakKw, noiseKwh, solver, deadline);
    }
    return new Congestion(
        horizon.intervalsWhere(t -> excessKwh[t] > noiseKwh),
        shortfallKwh,
        Math.ceil((peakKw - noiseKwh / horizon.stepHours()) * 1e6) / 1e6,
        horizon.zone());
  }

  /**
   * With a short first or last step, the flattest load is not the one with the lowest peak, so the
   * limit is bisected.
   */
  private static double leastLimitKw(
      StepGoal goal, double enoughKw, double noiseKwh, SeparableSolver solver, Deadline deadline) {
    double lowKw = 0;
    double highKw = enoughKw;
    while (highKw - lowKw > 1e-7 * enoughKw) {
      double triedKw = (lowKw + highKw) / 2;
      double[] roomKwh = new double[goal.horizon.steps()];
      Arrays.setAll(
          roomKwh,
          t ->
              goal.horizon.stepHours()
                  * goal.horizon.openShare(t)
                  * Math.max(0, triedKw - goal.baseKw[t]));
      if (Vectors.max(Vectors.minus(nearestWithLeastEnergy(roomKwh, solver, deadline), roomKwh))
          > noiseKwh) {
        lowKw = triedKw;
      } else {
        highKw = triedKw;
      }
    }
    return Math.min(enoughKw, highKw + 1e-7 * enoughKw);
  }

  private static double[] nearestWithLeastEnergy(
      double[] pointKwh, SeparableSolver solver, Deadline deadline) {
    FoundLoad nearest =
        solver.solveUnlimited(SeparableCost.distanceTo(pointKwh).withLeastEnergy(), deadline);
    if (nearest.timedOut) {
      throw new InvalidInputException(
          "The limit is too low, and the time ran out before the congested times were found. Raise"
              + " "
              + Option.LIMIT
              + ", or "
              + Option.TIME_LIMIT
              + ".");
    }
    return nearest.energyKwh;
  }
}
