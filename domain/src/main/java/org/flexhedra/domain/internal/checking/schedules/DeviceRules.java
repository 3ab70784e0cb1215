package org.flexhedra.domain.internal.checking.schedules;

import java.util.List;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;

/**
 * The part of the {@link Checker} that checks each car's or battery's schedule on its own: it must
 * lie within the stay, keep the least and most power, and give the right energy. Every comparison
 * is written so that NaN fails it.
 */
final class DeviceRules {
  private static final double RELATIVE_TOLERANCE = 1e-9;

  private DeviceRules() {}

  /** Checks each device's energy in each step, and returns the total kWh of each step. */
  static double[] checkSteps(StepEnergies energies, Tolerance tolerance) {
    Cars cars = energies.cars;
    BatteryBounds bands = cars.followsLevels() ? BatteryBounds.orCharging(cars) : null;
    return Parallel.sum(
        cars.size,
        cars.horizon.steps(),
        bands == null
            ? (car, loadKwh) -> checkCharging(energies, car, tolerance, loadKwh)
            : (car, loadKwh) -> checkBattery(energies, bands, car, tolerance, loadKwh));
  }

  /** This runs for millions of cars, so it reads the arrays directly and in one pass. */
  private static void checkCharging(
      StepEnergies energies, int car, Tolerance tolerance, double[] loadKwh) {
    Cars cars = energies.cars;
    double roundingKwh = RELATIVE_TOLERANCE * cars.mostKwh[car];
    double slack = roundingKwh + tolerance.stepKwh().applyAsDouble(car);
    double[] page = energies.page(car);
    int base = energies.base(car);
    int first = cars.first[car];
    int last = cars.last[car];
    double mostInStep = cars.innerKwh[car] + slack;
    // The capacity of the first and the last step covers only the time plugged in.
    boolean powerHolds =
        page[base + first] <= cars.firstKwh[car] + slack
            && page[base + last] <= cars.lastKwh[car] + slack;
    double totalKwh = 0;
    for (int step = first; step <= last; step++) {
      double kwh = page[base + step];
      if (!(kwh >= -slack && kwh <= mostInStep)) {
        powerHolds = false;
      }
      totalKwh += kwh;
      loadKwh[step] += kwh;
    }
    if (!powerHolds) {
      throw outsidePowers(cars, car);
    }
    boolean needsMinimum = tolerance.leastAtDeparture() == Tolerance.LeastAtDeparture.ITS_MINIMUM;
    requireLevel(
        cars,
        car,
        totalKwh,
        needsMinimum ? cars.leastKwh[car] : 0,
        cars.mostKwh[car],
        roundingKwh + tolerance.levelKwh().applyAsDouble(car));
  }

  private static void checkBattery(
      StepEnergies energies, BatteryBounds bands, int car, Tolerance tolerance, double[] loadKwh) {
    Cars cars = energies.cars;
    double stepSlack = tolerance.stepKwh().applyAsDouble(car);
    double slack =
        cars.withEarlierStays(car, tolerance.levelKwh())
            + RELATIVE_TOLERANCE * (bands.ceilingKwh[car] - bands.floorKwh[car]);
    double level = bands.efficiency[car] * energies.carriedKwh(car);
    for (int step = cars.first[car]; step <= cars.last[car]; step++) {
      double kwh = energies.kwh(car, step);
      double hours =
          step == cars.first[car] || step == cars.last[car]
              ? cars.hoursIn(car, step)
              : cars.horizon.stepHours();
      double mostKwh = kwh < 0 ? bands.outKw[car] * hours : cars.capacityKwh(car, step);
      if (!(Math.abs(kwh) <= mostKwh * (1 + RELATIVE_TOLERANCE) + stepSlack)) {
        throw outsidePowers(cars, car);
      }
      requireUnderCurve(
          cars, car, level, kwh, cars.taper(car) == null ? hours : cars.hoursIn(car, step), slack);
      level += bands.rise(car, kwh);
      requireLevel(cars, car, level, bands.floorKwh[car], bands.ceilingKwh[car], slack);
      loadKwh[step] += kwh;
    }
    double leastKwh =
        switch (tolerance.leastAtDeparture()) {
          case ITS_MINIMUM -> bands.endLeastKwh[car];
          case AS_ON_ARRIVAL -> Math.min(0, bands.endLeastKwh[car]);
          case ITS_FLOOR -> bands.floorKwh[car];
        };
    requireLevel(cars, car, level, leastKwh, bands.endMostKwh[car], slack);
  }

  /** Checks runs that were laid out by the second. They may leave a device short. */
  static void checkRuns(Cars cars, Runs runs) {
    BatteryBounds bands = BatteryBounds.orCharging(cars);
    for (int car = 0; car < cars.size; car++) {
      checkRuns(
          cars,
          bands,
          car,
          PowerSpan.listOf(runs, car),
          StateOfCharge.arrivalKwh(bands, cars, car, runs));
    }
  }

  private static void checkRuns(
      Cars cars, BatteryBounds bands, int car, List<PowerSpan> runs, double arrivalKwh) {
    double slack = roundingOfRunsKwh(cars, car);
    long freeFrom = cars.fromSecond(car, cars.first[car]);
    double lastKw = 0;
    double level = arrivalKwh;
    for (PowerSpan run : runs) {
      if (run.start() < freeFrom || run.end() > cars.toSecond(car, cars.last[car])) {
        throw violation(cars, car, "has a run outside its stay, or two at once");
      }
      boolean gives = run.kw() < 0;
      double leastKw = gives ? cars.minDischargeKw(car) : cars.minPowerKw(car);
      double mostKw = gives ? cars.maxDischargeKw(car) : cars.maxPowerKw(car);
      double kw = Math.abs(run.kw());
      if (!(kw >= leastKw - 1e-6 && kw <= mostKw * (1 + 1e-8) + 1e-6)) {
        throw outsidePowers(cars, car);
      }
      if (run.kw() * lastKw < 0
          && cars.horizon.stepAtSecond(run.start()) == cars.horizon.stepAtSecond(freeFrom - 1)) {
        throw violation(cars, car, "both charges and discharges in one step");
      }
      requireUnderCurve(cars, car, level, run.kwSeconds() / 3600, run.seconds() / 3600.0, slack);
      freeFrom = run.end();
      lastKw = run.kw();
      level += bands.rise(car, run.kwSeconds() / 3600);
      requireLevel(cars, car, level, bands.floorKwh[car], bands.ceilingKwh[car], slack);
    }
    requireLevel(cars, car, level, bands.floorKwh[car], bands.endMostKwh[car], slack);
  }

  /** Runs last whole seconds, so a device may get one second at its least power too much. */
  static double roundingOfRunsKwh(Cars cars, int car) {
    BatteryBounds bands = cars.bands;
    return Shortfall.NOISE_KWH
        + Math.max(cars.minPowerKw(car), cars.minDischargeKw(car)) / 3600 / cars.efficiency(car)
        + (bands == null
            ? 1e-8 * cars.mostKwh[car]
            : RELATIVE_TOLERANCE * (bands.ceilingKwh[car] - bands.floorKwh[car]));
  }

  private static void requireUnderCurve(
      Cars cars, int car, double level, double kwh, double hours, double slack) {
    if (!cars.isUnderCurve(car, level, kwh, hours, slack)) {
      throw violation(cars, car, "runs above its charging curve");
    }
  }

  private static void requireLevel(
      Cars cars, int car, double level, double least, double most, double slack) {
    if (!(level >= least - slack && level <= most + slack)) {
      throw violation(
          cars,
          car,
          "holds %s kWh more than on arrival, not %s to %s".formatted(level, least, most));
    }
  }

  private static Violation outsidePowers(Cars cars, int car) {
    return violation(cars, car, "runs outside its powers");
  }

  private static Violation violation(Cars cars, int car, String finding) {
    return new Violation("car " + cars.id(car) + " " + finding);
  }
}
