package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;

/**
 * The risk that cars leave before their departure. A kWh that is planned for a step costs the
 * shortfall price times the chance that its car has gone by then.
 *
 * @param price what a missing kWh costs
 */
public record Hedge(StatedStays stays, double price) {
  /** The shortfall price where none is set, in mean prices. */
  public static final double USUAL_PRICES = 6;

  /** Negative prices count by their size, so that a missing kWh never earns. */
  public static double usualPrice(double[] prices) {
    return USUAL_PRICES * Arrays.stream(prices).map(Math::abs).average().orElse(0);
  }

  /**
   * The chance that a car has gone by the middle of its time in a slot, given that it is there when
   * the plan starts.
   */
  public double chanceGone(Cars cars, int car, int slot) {
    long arrival = cars.fleet.arrivalSecond(cars.session[car]);
    double stated = (double) (cars.fleet.departureSecond(cars.session[car]) - arrival);
    int step = cars.stepOf(slot);
    // The slots of one step share its chance, so that cutting steps leaves the objective as it is.
    long from = Math.max(arrival, cars.horizon.openSecondOf(step));
    long to = Math.min(cars.readySecond(car), cars.horizon.openSecondOf(step + 1));
    double then = ((from + to) / 2.0 - arrival) / stated;
    double now = Math.max(0, cars.horizon.openSecondOf(0) - arrival) / stated;
    int gone = stays.goneBy(now);
    // One who has outstayed the whole history may leave at any moment.
    return cars.isStationary(car)
        ? 0
        : gone == stays.statements()
            ? (then - now) / (1 - now)
            : (double) (stays.goneBy(then) - gone) / (stays.statements() - gone);
  }

  /** The kWh that cars are expected to miss of what they are planned to take. */
  public double expectedMissingKwh(StepEnergies energies) {
    Cars cars = energies.cars;
    double kwh = 0;
    for (int car = 0; car < cars.size; car++) {
      for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
        kwh +=
            energies.kwh(car, slot) > 0 ? energies.kwh(car, slot) * chanceGone(cars, car, slot) : 0;
      }
    }
    return kwh;
  }
}
