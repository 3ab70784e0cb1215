package org.flexhedra.application;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.schedule.Schedules;

/**
 * What each session's energy costs in a plan, and would cost uncontrolled, as for billing drivers
 * or departments. In each step, all sessions pay the same for a kWh. Demand charges, wear and a
 * position's imbalance are not shared out. Cars are numbered as in the plan's {@link Schedules}.
 */
public final class SessionCosts {
  private final StepEnergies energies;
  private final Cars uncontrolled;
  private final double[] prices;
  private final double[] baselinePrices;

  SessionCosts(StepEnergies energies, Cars uncontrolled, Load load, Load baseline) {
    this.energies = energies;
    this.uncontrolled = uncontrolled;
    prices = load.meanPrices();
    baselinePrices = baseline.meanPrices();
  }

  /** What a car's energy costs, less what it earns by giving some back. */
  public double cost(int car) {
    double cost = 0;
    for (int step = energies.cars.first[car]; step <= energies.cars.last[car]; step++) {
      cost += prices[step] * energies.kwh(car, step);
    }
    return cost;
  }

  /** The same in the plan's {@link Plan#baseline}. */
  public double baselineCost(int car) {
    double cost = 0;
    double leftKwh = energies.keptKwh(car);
    for (int step = uncontrolled.first[car];
        step <= uncontrolled.last[car] && leftKwh > 0;
        step++) {
      double kwh = Math.min(leftKwh, uncontrolled.capacityKwh(car, step));
      cost += baselinePrices[step] * kwh;
      leftKwh -= kwh;
    }
    return cost;
  }
}
