package org.flexhedra.domain.internal.model.cars;

import java.util.stream.IntStream;

/**
 * Finds what is left for cars to do from some step on, once they have followed their schedules up
 * to there. A call on the reserve is tried on these cars.
 */
public final class RestOfStays {
  private RestOfStays() {}

  /**
   * The cars that are still there. No car needs more than its schedule would have given it.
   *
   * @param followed of the same sessions, whose stays may have been cut shorter
   */
  public static Cars of(Cars cars, StepEnergies followed, int step) {
    int[] present = IntStream.range(0, cars.size).filter(car -> cars.last[car] >= step).toArray();
    BatteryBounds levels = BatteryBounds.orCharging(cars);
    Cars rest =
        cars.apart(
            present,
            car -> {
              Taper taper = cars.taper(car);
              return taper == null
                  ? null
                  : taper.from(levelKwh(cars, levels, followed, car, step) / cars.efficiency(car));
            });
    for (int place = 0; place < present.length; place++) {
      int car = present[place];
      double efficiency = cars.efficiency(car);
      double levelKwh = levelKwh(cars, levels, followed, car, step);
      rest.first[place] = Math.max(cars.first[car], step);
      rest.firstKwh[place] = cars.capacityKwh(car, rest.first[place]);
      double fitsKwh = efficiency * rest.capacityKwh(place);
      double plannedKwh = efficiency * followed.heldKwh(car);
      // A vehicle's next stay counts on just what this one was to end with.
      boolean isCountedOn = cars.trips != null && cars.trips.after[car] >= 0;
      double leastKwh =
          Math.min(
              fitsKwh,
              (isCountedOn ? plannedKwh : Math.min(levels.endLeastKwh[car], plannedKwh))
                  - levelKwh);
      double mostKwh =
          Math.min(
              fitsKwh, Math.max(0, (isCountedOn ? plannedKwh : levels.endMostKwh[car]) - levelKwh));
      rest.leastKwh[place] = Math.max(0, leastKwh) / efficiency;
      rest.mostKwh[place] = mostKwh / efficiency;
      BatteryBounds own = rest.bands;
      if (own != null) {
        own.floorKwh[place] = Math.min(0, own.floorKwh[place] - levelKwh);
        own.ceilingKwh[place] = Math.max(0, own.ceilingKwh[place] - levelKwh);
        own.endLeastKwh[place] = Math.max(own.outKw[place] > 0 ? own.floorKwh[place] : 0, leastKwh);
        own.endMostKwh[place] = mostKwh;
      }
    }
    return rest;
  }

  /** A car's level when a step begins. */
  private static double levelKwh(
      Cars cars, BatteryBounds levels, StepEnergies followed, int car, int step) {
    double levelKwh = cars.efficiency(car) * followed.carriedKwh(car);
    for (int past = followed.cars.first[car];
        past <= Math.min(step - 1, followed.cars.last[car]);
        past++) {
      levelKwh += levels.rise(car, followed.kwh(car, past));
    }
    return levelKwh;
  }
}
