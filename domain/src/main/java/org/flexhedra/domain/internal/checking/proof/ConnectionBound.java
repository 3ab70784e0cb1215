package org.flexhedra.domain.internal.checking.proof;

import java.util.Arrays;
import java.util.Objects;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.PeakCharge;
import org.flexhedra.domain.internal.model.cost.StepCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.Tracking;

/**
 * Computes one of the terms that {@link Proof} adds up to get a cost that no plan can beat: the
 * term for the site's total load, where the other terms are for single cars and circuits. If the
 * sum is 99 and a plan costs 100, the user knows that a better plan could save at most 1.
 *
 * <p>It finds the range of the fleet's energy in each step at the grid connection, and the least
 * that the cost terms can come to within those ranges, less what the proof's Lagrange multipliers
 * pay for that energy.
 */
final class ConnectionBound {
  final double[] leastKwh;
  final double[] mostKwh;
  private final StepGoal goal;

  ConnectionBound(StepGoal goal, Cars onSlots, CircuitEnergyBounds rooms) {
    this.goal = goal;
    leastKwh = new double[goal.horizon.steps()];
    mostKwh = new double[leastKwh.length];
    for (int slot = 0; slot < onSlots.slots; slot++) {
      leastKwh[onSlots.stepOf(slot)] += onSlots.bands == null ? 0 : rooms.leastKwh[0][slot];
      mostKwh[onSlots.stepOf(slot)] += rooms.mostKwh[0][slot];
    }
    double allKwh =
        !onSlots.followsLevels() ? Vectors.sum(onSlots.mostKwh) : Double.POSITIVE_INFINITY;
    Arrays.setAll(mostKwh, step -> Math.min(Math.min(mostKwh[step], allKwh), goal.roomKwh[step]));
  }

  /**
   * What one more kWh adds to a step's own cost, without the peaks and the distance to a signal.
   */
  double slope(int step, double kwh) {
    return goal.terms.step(step).marginal(kwh);
  }

  /** The least that the objective can be, less what the multipliers pay for the fleet's energy. */
  double leastCost(Duals duals) {
    double[] shared = Objects.requireNonNull(duals.shared());
    Tracking tracking = goal.terms.tracking();
    double cost =
        tracking == null
            ? goal.terms.fixedCost() + leastOfPeaks(shared)
            : -Vectors.dot(shared, tracking.signalKwh());
    for (int step = 0; step < leastKwh.length; step++) {
      StepCost own = goal.terms.step(step);
      double price = duals.ownPrice(step);
      double kwh = own.cheapestKwh(price, leastKwh[step], mostKwh[step]);
      cost += own.of(kwh) - price * kwh;
      cost -=
          step == 0 || duals.ramp()[step] == 0 ? 0 : Math.abs(duals.ramp()[step]) * goal.rampKwh;
    }
    return cost;
  }

  private double leastOfPeaks(double[] shared) {
    double[] unclaimed = shared.clone();
    double cost = 0;
    int first = 0;
    for (PeakCharge peak : goal.terms.peaks()) {
      double unpaid = peak.price();
      for (int step : peak.steps()) {
        double price = Math.max(0, shared[first + step] / peak.weight().applyAsDouble(step));
        unclaimed[first + step] = price > 0 ? 0 : shared[first + step];
        cost += price * peak.baseKwh()[step];
        unpaid -= price;
      }
      cost +=
          unpaid
              * (unpaid > 0
                  ? peak.lowestKwh(leastKwh, mostKwh)
                  : peak.highestKwh(leastKwh, mostKwh));
      first += leastKwh.length;
    }
    // A step's load may be any amount below a peak, so a negative price proves nothing. Nor does a
    // price in a step that the charge leaves out.
    return Vectors.maxAbs(unclaimed) == 0 ? cost : Double.NEGATIVE_INFINITY;
  }
}
