package org.flexhedra.application;

import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cars.UncontrolledCharging;
import org.flexhedra.domain.schedule.Schedules;

/**
 * What each session's energy costs in a plan, and would cost uncontrolled, as for billing drivers
 * or departments. In each step, all sessions pay the same for a kWh. Demand charges, wear and a
 * position's imbalance are not shared out. Cars are numbered as in the plan's {@link Schedules}.
 */
public final class SessionCosts {
  private final StepEnergies energies;

  private final double[] prices;
  private final IntToDoubleFunction baselineCost;

  SessionCosts(StepEnergies energies, Load load, IntToDoubleFunction baselineCost) {
    this.energies = energies;
    this.baselineCost = baselineCost;
    prices = load.meanPrices();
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
    return costOf(energies, car, prices);
  }

  /** The same under uncontrolled charging. */
  public double baselineCost(int car) {
    return baselineCost.applyAsDouble(car);
  }

  static double costOf(StepEnergies energies, int car, double[] prices) {
    double cost = 0;
    for (int step = energies.cars.first[car]; step <= energies.cars.last[car]; step++) {
      cost += prices[step] * energies.kwh(car, step);
    }
    return cost;
  }

  /** By car, the cost of its part of {@link UncontrolledCharging#loadKwh}. */
  static IntToDoubleFunction uncontrolled(
      Cars cars, IntToDoubleFunction energyKwh, double[] prices) {
    return car -> UncontrolledCharging.costOf(cars, car, energyKwh, prices);
  }
}
