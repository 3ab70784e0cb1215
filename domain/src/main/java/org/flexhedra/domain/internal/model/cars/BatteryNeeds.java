package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.jspecify.annotations.Nullable;

/**
 * Works out what the cars with a charging curve or a trip need, and what they can take, while
 * {@link Cars} are laid on a horizon. For other cars that follows from the stay and its full power
 * alone.
 */
final class BatteryNeeds {
  // A need that is cut to what a curve lets through is cut by this share more, as an interior-point
  // method needs some slack.
  private static final double SLACK = 1e-7;
  private static final int MOST_STEPS_LOOKED_AHEAD = 10_000;

  final Trips trips;
  final @Nullable Taper[] tapers;
  final double[] leastKwh;
  final double[] mostKwh;
  final BitSet adjusted = new BitSet();

  private final Cars cars;
  private final Tapers maker = new Tapers();

  /** The cars' sessions must have been {@link VehicleStays#joined joined}. */
  BatteryNeeds(Cars cars) {
    this.cars = cars;
    trips = new Trips(cars.size);
    tapers = new Taper[cars.size];
    leastKwh = cars.leastKwh.clone();
    mostKwh = cars.mostKwh.clone();
    Arrays.stream(cars.adjusted()).forEach(adjusted::set);
    for (int[] stays : VehicleStays.of(cars.fleet)) {
      addVehicle(
          Arrays.stream(stays)
              .map(session -> Arrays.binarySearch(cars.session, 0, cars.size, session))
              .filter(car -> car >= 0)
              .toArray());
    }
    for (int car = 0; car < cars.size; car++) {
      if (!trips.has(car)
          && cars.fleet.detail(cars.session[car], Detail.CURVE) != null
          && cars.fleet.battery(cars.session[car]) != null) {
        addCurve(car);
      }
    }
  }

  private Battery batteryOf(int car) {
    return Objects.requireNonNull(cars.fleet.battery(cars.session[car]));
  }

  /** What a live car has gained since its arrival. */
  private double gainedKwh(int car) {
    return 100
        * cars.rules.levelKwh().applyAsDouble(cars.session[car])
        / batteryOf(car).efficiencyPercent();
  }

  private double socNow(int car) {
    return batteryOf(car).soc() + gainedKwh(car) / batteryOf(car).kwhPerPercent();
  }

  private double kwhTo(int car, double soc) {
    return (soc - socNow(car)) * batteryOf(car).kwhPerPercent();
  }

  private boolean discharges(int car) {
    return cars.rules.discharges(cars.fleet, cars.session[car]);
  }

  private void addVehicle(int[] stays) {
    boolean everDischarges = Arrays.stream(stays).anyMatch(this::discharges);
    double idleKwh = 0;
    for (int place = 0; place < stays.length; place++) {
      int car = stays[place];
      Battery battery = batteryOf(car);
      if (place > 0) {
        int before = stays[place - 1];
        trips.before[car] = before;
        trips.after[before] = car;
        trips.carriedShare[car] =
            batteryOf(before).efficiencyPercent() / battery.efficiencyPercent();
        idleKwh = trips.carriedShare[car] * Math.max(0, idleKwh - trips.neededKwh[before]);
      }
      double neededKwh = kwhTo(car, battery.socForTrip());
      double roomKwh = kwhTo(car, battery.maxSoc());
      double lowestKwh = everDischarges ? Math.min(0, kwhTo(car, battery.minSoc())) : idleKwh;
      Taper taper =
          maker.of(
              battery,
              cars.maxPowerKw(car),
              new Tapers.States(
                  socNow(car), lowestKwh, neededKwh, Math.max(idleKwh, roomKwh), false));
      tapers[car] = taper;
      trips.roomKwh[car] =
          Math.max(idleKwh, taper == null ? roomKwh : Math.min(roomKwh, taper.mostHeldKwh));
      double dueKwh = dueKwh(cars, car, taper, Math.min(neededKwh, trips.roomKwh[car]));
      boolean staysOn = cars.readySecond(car) > cars.openSecondOf(cars.slots);
      trips.neededKwh[car] =
          staysOn
              ? Math.max(dueKwh, Math.min(neededKwh, discharges(car) ? lowestKwh : 0))
              : neededKwh;
      mostKwh[car] = Math.min(trips.roomKwh[car], cars.capacityKwh(car));
      leastKwh[car] = Math.max(0, Math.min(mostKwh[car], trips.neededKwh[car] - idleKwh));
      adjusted.clear(car);
    }
  }

  private void addCurve(int car) {
    int session = cars.session[car];
    Battery battery = batteryOf(car);
    double neededKwh = Math.max(0, cars.fleet.minEnergyKwh(session) - gainedKwh(car));
    double roomKwh =
        Math.max(
            0,
            discharges(car)
                ? kwhTo(car, battery.maxSoc())
                : cars.fleet.energyKwh(session) - gainedKwh(car));
    double lowestKwh = discharges(car) ? Math.min(0, kwhTo(car, battery.minSoc())) : 0;
    Taper taper =
        maker.of(
            battery,
            cars.maxPowerKw(car),
            new Tapers.States(
                socNow(car),
                lowestKwh,
                neededKwh,
                roomKwh,
                !discharges(car) && !cars.rules.valuesExtra()));
    tapers[car] = taper;
    double reachKwh = Math.min(roomKwh, fitsKwh(cars, car, taper));
    double dueKwh = Math.max(0, dueKwh(cars, car, taper, neededKwh));
    // Where a margin is to blame, the car goes short, so that the plan is made again with less of a
    // margin.
    boolean hasMargin = cars.readySecond(car) < cars.fleet.departureSecond(session);
    leastKwh[car] =
        Math.min(dueKwh, hasMargin ? Math.min(roomKwh, cars.capacityKwh(car)) : reachKwh);
    mostKwh[car] =
        Math.max(
            leastKwh[car],
            Math.min(
                Math.min(roomKwh, cars.capacityKwh(car)),
                taper == null ? roomKwh : taper.mostHeldKwh));
    adjusted.set(car, dueKwh - leastKwh[car] > 2 * SLACK * dueKwh);
  }

  /** The most that a car which starts with nothing can take in its stay. */
  static double fitsKwh(Cars cars, int car, @Nullable Taper taper) {
    if (taper == null) {
      return cars.capacityKwh(car);
    }
    double heldKwh = fullestKwh(cars, car, taper, 0);
    return heldKwh > taper.mostHeldKwh * (1 + SLACK)
        ? taper.mostHeldKwh
        : Math.min(taper.mostHeldKwh, heldKwh * (1 - SLACK));
  }

  /** What a car holds when it leaves, if it charges as fast as it can and its battery has room. */
  static double fullestKwh(Cars cars, int car, @Nullable Taper taper, double arrivalKwh) {
    if (taper == null) {
      return arrivalKwh + cars.capacityKwh(car);
    }
    double heldKwh = arrivalKwh;
    for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
      heldKwh += taper.mostKwh(heldKwh, cars.hoursIn(car, slot));
    }
    return heldKwh;
  }

  /**
   * The part of a need that must be met within the horizon, as the rest fits after it. It may be
   * below 0.
   */
  static double dueKwh(Cars cars, int car, @Nullable Taper taper, double neededKwh) {
    double laterHours = Math.max(0, cars.readySecond(car) - cars.openSecondOf(cars.slots)) / 3600.0;
    double stepHours = Math.max(cars.horizon.stepHours(), laterHours / MOST_STEPS_LOOKED_AHEAD);
    double dueKwh = taper == null ? neededKwh - cars.maxPowerKw(car) * laterHours : neededKwh;
    for (double hours = laterHours; taper != null && hours > 0; hours -= stepHours) {
      dueKwh -= taper.mostKwhUpTo(dueKwh, Math.min(hours, stepHours));
    }
    // What the limits leave for later was found at full power.
    double underLimitsKwh = cars.rules.dueKwh().applyAsDouble(cars.session[car]);
    return Double.isNaN(underLimitsKwh)
        ? dueKwh
        : Math.max(
            taper == null ? Double.NEGATIVE_INFINITY : dueKwh, Math.min(neededKwh, underLimitsKwh));
  }
}
