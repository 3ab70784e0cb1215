package org.flexhedra.application.internal.replay;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Finds what the cars of a log really draw under some limits on their power. A car with a curve
 * tapers by its true one, and a vehicle stops when it is full, counting what it brings back from
 * its trips. So a replay does not take a plan's word for what arrives.
 */
public final class TrueDraw {
  private TrueDraw() {}

  /** Whether a car's draw depends on how full it is. */
  public static boolean follows(Cars cars, int car) {
    return cars.isVehicle(car) || cars.taper(car) != null;
  }

  /** Each car's runs. A car with neither a trip nor a curve draws its limits. */
  static List<List<PowerSpan>> under(Cars cars, IntFunction<List<PowerSpan>> limits) {
    return drawn(cars, limits, UnaryOperator.identity());
  }

  /**
   * The same if each car with a trip or a curve may have full power throughout its stay, and gives
   * nothing back.
   */
  public static List<List<PowerSpan>> uncontrolled(
      Cars cars, IntFunction<List<PowerSpan>> ofOtherCars) {
    return drawn(
        cars,
        car ->
            !follows(cars, car)
                ? ofOtherCars.apply(car)
                : cars.capacityKwh(car) == 0
                    ? List.of()
                    : List.of(
                        new PowerSpan(
                            cars.fromSecond(car, cars.first[car]),
                            cars.toSecond(car, cars.last[car]),
                            cars.maxPowerKw(car))),
        stay -> stay.toBuilder().detail(Detail.MAX_DISCHARGE_KW, null).build());
  }

  private static List<List<PowerSpan>> drawn(
      Cars cars, IntFunction<List<PowerSpan>> limits, UnaryOperator<Session> change) {
    List<List<PowerSpan>> runs = new ArrayList<>(Collections.nCopies(cars.size, List.of()));
    Vehicles vehicles = new Vehicles();
    for (int car : cars.inOrderOfStays()) {
      runs.set(car, limits.apply(car));
      if (follows(cars, car)) {
        Session stay = vehicles.arriving(change.apply(cars.fleet.session(cars.session[car])));
        runs.set(car, new SimulatedCar(stay, fault -> false).under(runs.get(car)).runs());
        vehicles.leaving(stay, runs.get(car));
      }
    }
    return runs;
  }
}
