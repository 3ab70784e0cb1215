package org.flexhedra.domain.internal.checking.schedules;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.BatteryBounds;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.CircuitLoads;

/** Checks schedules that may discharge, as {@link Verification} does those that only charge. */
public final class TwoWayVerification {
  // What tidying an interior answer may move.
  private static final double ROUNDING_KWH = 1e-6;

  private TwoWayVerification() {}

  /**
   * Checks each device's powers and levels, every limit both ways on each step's mean, and the
   * ramp.
   */
  public static void check(StepEnergies energies, StepGoal goal, boolean mayBeShort) {
    Cars cars = energies.cars;
    BatteryBounds bands = BatteryBounds.orCharging(cars);
    Parallel.forEach(
        cars.size,
        4096,
        (from, to) ->
            IntStream.range(from, to)
                .forEach(car -> checkDevice(energies, bands, car, mayBeShort)));
    double unitKwh = unitKwh(cars);
    double[] loadKwh = energies.loadKwh();
    Verification.checkCircuits(energies, goal, unitKwh);
    Verification.checkLoad(loadKwh, loadKwh, goal, unitKwh);
    if (!keepsExportLimits(energies, goal)) {
      throw Verification.failure("more is given back than a limit lets through");
    }
  }

  /**
   * Whether no more is given back through any circuit than its limit lets through, on each step's
   * mean.
   */
  public static boolean keepsExportLimits(StepEnergies energies, StepGoal goal) {
    double slackKwh = StepGoal.LOAD_TOLERANCE * unitKwh(energies.cars);
    boolean[] keeps = {true};
    CircuitLoads.Sink export =
        (circuit, kwh, from, to) -> {
          IntToDoubleFunction room = goal.circuits.exportRoomKwh(circuit);
          keeps[0] &=
              IntStream.rangeClosed(from, to)
                  .allMatch(step -> -kwh[step] <= room.applyAsDouble(step) + slackKwh);
        };
    export.load(Circuits.CONNECTION, energies.loadKwh(), 0, energies.cars.slots - 1);
    CircuitLoads.forEach(goal.circuits.tree, energies, export);
    return keeps[0];
  }

  /** The energy by which the tolerance of a load is scaled. */
  public static double unitKwh(Cars cars) {
    BatteryBounds bands = cars.bands;
    double kwh =
        bands == null
            ? Vectors.sum(cars.mostKwh)
            : Vectors.sum(bands.ceilingKwh) - Vectors.sum(bands.floorKwh);
    return kwh / cars.horizon.steps() + ROUNDING_KWH / StepGoal.LOAD_TOLERANCE;
  }

  private static void checkDevice(
      StepEnergies energies, BatteryBounds bands, int car, boolean mayBeShort) {
    Cars cars = energies.cars;
    double level = 0;
    for (int step = cars.first[car]; step <= cars.last[car]; step++) {
      double kwh = energies.kwh(car, step);
      double hours =
          step == cars.first[car] || step == cars.last[car]
              ? cars.hoursIn(car, step)
              : cars.horizon.stepHours();
      if (!(Math.abs(kwh)
          <= (kwh < 0 ? bands.outKw[car] * hours : cars.capacityKwh(car, step)) * (1 + 1e-9)
              + 1e-9)) {
        throw Verification.failure(cars.id(car) + " runs above its power");
      }
      level += bands.rise(car, kwh);
      requireLevel(cars, bands, car, level, bands.floorKwh[car], bands.ceilingKwh[car], 0);
    }
    requireLevel(
        cars,
        bands,
        car,
        level,
        mayBeShort ? Math.min(0, bands.endLeastKwh[car]) : bands.endLeastKwh[car],
        bands.endMostKwh[car],
        0);
  }

  /**
   * Checks runs that were laid out by the second: inside each stay, its powers and its band, and
   * one way in each step.
   */
  public static void checkRuns(Cars cars, Runs runs) {
    BatteryBounds bands = BatteryBounds.orCharging(cars);
    for (int index = 0; index < cars.size; index++) {
      int car = index;
      double secondKwh =
          Math.max(cars.minPowerKw(car), cars.minDischargeKw(car)) / 3600 / bands.efficiency[car];
      long[] free = {cars.fromSecond(car, cars.first[car])};
      double[] lastKw = {0};
      double[] level = {0};
      runs.forEach(
          car,
          (start, end, kw) -> {
            boolean turnsInAStep =
                kw * lastKw[0] < 0
                    && cars.horizon.stepAtSecond(start) == cars.horizon.stepAtSecond(free[0] - 1);
            if (turnsInAStep
                || !(start >= free[0]
                    && end <= cars.toSecond(car, cars.last[car])
                    && Math.abs(kw)
                        >= (kw < 0 ? cars.minDischargeKw(car) : cars.minPowerKw(car)) - 1e-6
                    && Math.abs(kw)
                        <= (kw < 0 ? cars.maxDischargeKw(car) : cars.maxPowerKw(car)) * (1 + 1e-8)
                            + 1e-6)) {
              throw Verification.failure(
                  cars.id(car)
                      + " has a run outside its stay or its powers, or turns within a step");
            }
            free[0] = end;
            lastKw[0] = kw;
            level[0] += bands.rise(car, kw * (end - start) / 3600);
            requireLevel(
                cars, bands, car, level[0], bands.floorKwh[car], bands.ceilingKwh[car], secondKwh);
          });
      requireLevel(
          cars, bands, car, level[0], bands.floorKwh[car], bands.endMostKwh[car], secondKwh);
    }
  }

  private static void requireLevel(
      Cars cars,
      BatteryBounds bands,
      int car,
      double level,
      double least,
      double most,
      double moreKwh) {
    double slack = moreKwh + ROUNDING_KWH + 1e-9 * (bands.ceilingKwh[car] - bands.floorKwh[car]);
    if (!(level >= least - slack && level <= most + slack)) {
      throw Verification.failure(
          "%s stores %s kWh more than on arrival, not %s to %s"
              .formatted(cars.id(car), level, least, most));
    }
  }
}
