package org.flexhedra.application;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.fleet.Detail;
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
  private final IntToDoubleFunction uncontrolledKwh;
  private final double[] prices;
  private final double[] baselinePrices;

  SessionCosts(
      StepEnergies energies,
      Cars uncontrolled,
      IntToDoubleFunction uncontrolledKwh,
      Load load,
      Load baseline) {
    this.uncontrolledKwh = uncontrolledKwh;
    this.energies = energies;
    this.uncontrolled = uncontrolled;
    prices = load.meanPrices();
    baselinePrices = baseline.meanPrices();
  }

  /** The number of cars, with the site's own batteries. */
  public int size() {
    return energies.cars.size;
  }

  /** A car's id. */
  public String id(int car) {
    return energies.cars.id(car);
  }

  /** The circuit that a car's session names. */
  public Optional<String> circuit(int car) {
    return energies.cars.fleet.has(Detail.CIRCUIT)
        ? energies.cars.fleet.session(energies.cars.session[car]).circuit()
        : Optional.empty();
  }

  /** The energy that a car takes, less what it gives back. */
  public double energyKwh(int car) {
    return energies.totalKwh(car);
  }

  /** What a car's energy costs, less what it earns by giving some back. */
  public double cost(int car) {
    double cost = 0;
    for (int step = energies.cars.first[car]; step <= energies.cars.last[car]; step++) {
      cost += prices[step] * energies.kwh(car, step);
    }
    return cost;
  }

  /** The same under uncontrolled charging. */
  public double baselineCost(int car) {
    double cost = 0;
    double leftKwh = uncontrolledKwh.applyAsDouble(car);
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
