package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;

/**
 * Prices the risk that cars leave before their stated departure, so that a plan charges earlier. A
 * kWh that is planned for a step costs the shortfall price times the chance that the car has left
 * by then.
 *
 * @param price the shortfall price: what a missing kWh costs
 */
public record Hedge(StatedStays stays, double price) {
  /** The default shortfall price, as a multiple of the mean energy price. */
  public static final double USUAL_PRICES = 6;

  /**
   * The default shortfall price. Negative prices count by their absolute value, so that a missing
   * kWh never earns money.
   */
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
    // A driver who has stayed longer than anyone in the history may leave at any moment.
    return cars.isStationary(car)
        ? 0
        : gone == stays.statements()
            ? (then - now) / (1 - now)
            : (double) (stays.goneBy(then) - gone) / (stays.statements() - gone);
  }

  /** The planned kWh that cars are expected to miss by leaving early. */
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
