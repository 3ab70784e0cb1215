package org.flexhedra.domain.internal.checking.proof;

import java.util.Arrays;
import java.util.Objects;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * The connection's part of a bound: what the fleet's energy in each step can be, and what it then
 * costs.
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
    double allKwh = onSlots.bands == null ? Vectors.sum(onSlots.mostKwh) : Double.POSITIVE_INFINITY;
    Arrays.setAll(mostKwh, step -> Math.min(Math.min(mostKwh[step], allKwh), goal.roomKwh[step]));
  }

  /** A step's own share of the objective. A peak and a distance are shared with other steps. */
  private double cost(int step, double kwh) {
    double kw = kwh / goal.horizon.stepHours();
    return switch (goal.objective()) {
      case COST -> goal.energyCost(step, kw);
      case FLATTEN -> (kw + goal.baseKw[step]) * (kw + goal.baseKw[step]);
      case TRACK -> 0;
    };
  }

  /** What one more kWh adds to that. */
  double slope(int step, double kwh) {
    return slope(step, kwh, kwh < -goal.baseKwh(step));
  }

  /**
   * The least that any kWh from the first on adds. Where export pays more than import costs, that
   * is not the first.
   */
  double leastSlope(int step) {
    return Math.min(slope(step, 0), slope(step, Math.max(0, -goal.baseKwh(step)), false));
  }

  private double slope(int step, double kwh, boolean feedsIn) {
    double hours = goal.horizon.stepHours();
    return switch (goal.objective()) {
      case COST ->
          (feedsIn ? goal.exportPrices : goal.prices)[step]
              + goal.priceSlope[step] * (2 * kwh / hours + goal.baseKw[step]);
      case FLATTEN -> 2 * (kwh / hours + goal.baseKw[step]) / hours;
      case TRACK -> 0;
    };
  }

  /** The least that the objective can be, less what the multipliers pay for the fleet's energy. */
  double leastCost(Duals duals) {
    double cost = leastOfShared(Objects.requireNonNull(duals.shared()));
    for (int step = 0; step < leastKwh.length; step++) {
      double price = duals.ownPrice(step);
      double kink = Math.max(leastKwh[step], Math.min(mostKwh[step], -goal.baseKwh(step)));
      cost +=
          Math.min(
              leastBetween(step, leastKwh[step], kink, true, price),
              leastBetween(step, kink, mostKwh[step], false, price));
      cost -=
          step == 0 || duals.ramp()[step] == 0 ? 0 : Math.abs(duals.ramp()[step]) * goal.rampKwh;
    }
    return cost;
  }

  /** On one side of where the site starts to feed in, the slope rises evenly. */
  private double leastBetween(int step, double low, double high, boolean feedsIn, double price) {
    double atLow = slope(step, low, feedsIn) - price;
    double atHigh = slope(step, high, feedsIn) - price;
    double kwh =
        atLow >= 0 ? low : atHigh <= 0 ? high : low - (high - low) * atLow / (atHigh - atLow);
    return cost(step, kwh) - price * kwh;
  }

  private double leastOfShared(double[] shared) {
    double hours = goal.horizon.stepHours();
    if (goal.objective() == Objective.TRACK) {
      return -hours * Vectors.dot(shared, goal.signalKw);
    }
    double lowestPeakKw = goal.chargedPeakKw(goal.powerKw(leastKwh));
    double highestPeakKw = goal.chargedPeakKw(goal.powerKw(mostKwh));
    double cost = 0;
    double unpaid = goal.peakCostPerKwh() * hours;
    for (int step = 0; step < shared.length; step++) {
      // A step's load is below the peak, but by any amount, so a negative price proves nothing.
      cost +=
          shared[step] < 0 ? Double.NEGATIVE_INFINITY : shared[step] * hours * goal.baseKw[step];
      unpaid -= shared[step] * hours;
    }
    return cost + unpaid * (unpaid > 0 ? lowestPeakKw : highestPeakKw);
  }
}
