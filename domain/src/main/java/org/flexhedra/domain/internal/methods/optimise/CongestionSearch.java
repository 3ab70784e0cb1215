package org.flexhedra.domain.internal.methods.optimise;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.site.StepCircuits;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/**
 * Works out what to tell the user about a power limit that is too low for the cars under it: at
 * which times it is too low, by how much energy, and which limit would be enough. A {@link
 * SeparableSolver} uses it to make a {@link Congestion}.
 *
 * <p>It lifts the limit, and solves for the load nearest to it, which exceeds the limit least. The
 * flattest load gives the limit that would be enough.
 */
final class CongestionSearch {
  private static final double NOISE = 1e-10;

  private final Horizon horizon;
  private final String name;
  private final double[] baseKw;
  private final SeparableSolver solver;
  private final Deadline deadline;
  private final double noiseKwh;
  private final double[] excessKwh;

  /** The fleet and the solver are those of the cars under the circuit. */
  CongestionSearch(
      StepGoal goal, int circuit, Envelope fleet, SeparableSolver solver, Deadline deadline) {
    horizon = goal.horizon;
    name = goal.circuits.tree.name(circuit);
    baseKw = goal.circuits.firmBaseKw(circuit);
    this.solver = solver;
    this.deadline = deadline;
    noiseKwh = NOISE * fleet.unitKwh();
    IntToDoubleFunction room =
        circuit == Circuits.CONNECTION
            ? step -> goal.roomKwh[step]
            : goal.circuits.roomKwh(circuit);
    double[] roomKwh = fleet.least.ceilingKwh();
    Arrays.setAll(roomKwh, t -> Math.min(roomKwh[t] + fleet.unitKwh(), room.applyAsDouble(t)));
    excessKwh = excessOver(roomKwh);
  }

  boolean exists() {
    return Vectors.max(excessKwh) > noiseKwh;
  }

  Congestion congestion() {
    double[] flattestKwh = nearestWithLeastEnergy(Vectors.scaled(baseKw, -horizon.stepHours()));
    double peakKw = 0;
    for (int t = 0; t < horizon.steps(); t++) {
      if (flattestKwh[t] > noiseKwh) {
        peakKw =
            Math.max(
                peakKw, flattestKwh[t] / (horizon.stepHours() * horizon.openShare(t)) + baseKw[t]);
      }
    }
    if (horizon.openShare(0) < 1 || horizon.openShare(horizon.steps() - 1) < 1) {
      peakKw = leastLimitKw(peakKw);
    }
    return new Congestion(
        name,
        horizon.intervalsWhere(t -> excessKwh[t] > noiseKwh),
        Arrays.stream(excessKwh).filter(kwh -> kwh > 0).sum(),
        Math.ceil((peakKw - noiseKwh / horizon.stepHours()) * 1e6) / 1e6,
        horizon.zone());
  }

  /**
   * With a short first or last step, the flattest load is not the one with the lowest peak, so the
   * limit is bisected.
   */
  private double leastLimitKw(double enoughKw) {
    double lowKw = 0;
    double highKw = enoughKw;
    while (highKw - lowKw > 1e-7 * enoughKw) {
      double triedKw = (lowKw + highKw) / 2;
      double[] roomKwh = new double[horizon.steps()];
      Arrays.setAll(roomKwh, t -> StepCircuits.roomKwh(horizon, t, triedKw - baseKw[t]));
      if (Vectors.max(excessOver(roomKwh)) > noiseKwh) {
        lowKw = triedKw;
      } else {
        highKw = triedKw;
      }
    }
    return Math.min(enoughKw, highKw + 1e-7 * enoughKw);
  }

  /** The load nearest to a room exceeds it least, and only where every load must. */
  private double[] excessOver(double[] roomKwh) {
    return Vectors.minus(nearestWithLeastEnergy(roomKwh), roomKwh);
  }

  private double[] nearestWithLeastEnergy(double[] pointKwh) {
    FoundLoad nearest =
        solver.solveUnlimited(SeparableCost.distanceTo(pointKwh).withLeastEnergy(), deadline);
    if (nearest.timedOut) {
      throw new InvalidInputException(
          ErrorKind.NO_PLAN,
          "The limit is too low, and the time ran out before the congested times were found. Raise "
              + Option.LIMIT
              + ", or "
              + Option.TIME_LIMIT
              + ".");
    }
    return nearest.energyKwh;
  }
}
