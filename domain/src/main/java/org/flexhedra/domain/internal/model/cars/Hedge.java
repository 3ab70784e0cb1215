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

  private static final int MOST_CARS_TO_NUDGE = 4000;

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
    return new Chances(cars, car).goneBy(slot);
  }

  /**
   * Whether a plan of some cars breaks ties by a small cost on charging late. In a large fleet that
   * takes many times as long, and a scheduler breaks the ties instead.
   */
  public static boolean favoursEarly(Cars cars) {
    return cars.size < MOST_CARS_TO_NUDGE;
  }

  /** {@link #chanceGone} for one car's slots, which must be asked for in the order of time. */
  public Chances of(Cars cars, int car) {
    return new Chances(cars, car);
  }

  /** The chances of one car. It goes through the history once, as the slots advance. */
  public final class Chances {
    private final Cars cars;
    private final long arrival;
    private final long ready;
    private final double statedSeconds;
    private final double shareAtStart;
    private final int goneAtStart;
    private final boolean isStationary;
    private int gone;

    private Chances(Cars cars, int car) {
      this.cars = cars;
      arrival = cars.fleet.arrivalSecond(cars.session[car]);
      ready = cars.readySecond(car);
      statedSeconds = (double) (cars.fleet.departureSecond(cars.session[car]) - arrival);
      shareAtStart = Math.max(0, cars.horizon.openSecondOf(0) - arrival) / statedSeconds;
      goneAtStart = stays.goneBy(shareAtStart, 0);
      gone = 0;
      isStationary = cars.isStationary(car);
    }

    public double goneBy(int slot) {
      int step = cars.stepOf(slot);
      // The slots of one step share its chance, so that cutting steps leaves the objective as it
      // is.
      long from = Math.max(arrival, cars.horizon.openSecondOf(step));
      long to = Math.min(ready, cars.horizon.openSecondOf(step + 1));
      double share = ((from + to) / 2.0 - arrival) / statedSeconds;
      gone = stays.goneBy(share, gone);
      // A driver who has stayed longer than anyone in the history may leave at any moment.
      return isStationary
          ? 0
          : goneAtStart == stays.statements()
              ? (share - shareAtStart) / (1 - shareAtStart)
              : (double) (gone - goneAtStart) / (stays.statements() - goneAtStart);
    }
  }

  /** The planned kWh that cars are expected to miss by leaving early. */
  public double expectedMissingKwh(StepEnergies energies) {
    Cars cars = energies.cars;
    double kwh = 0;
    for (int car = 0; car < cars.size; car++) {
      Chances chances = of(cars, car);
      for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
        kwh += energies.kwh(car, slot) > 0 ? energies.kwh(car, slot) * chances.goneBy(slot) : 0;
      }
    }
    return kwh;
  }
}
