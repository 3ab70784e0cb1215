package org.flexhedra.domain.internal.checking.proof;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.LoadScale;
import org.flexhedra.domain.internal.model.cost.StepGoal;

/**
 * The tolerances of a stored plan's {@link Audit}: how far the plan's files can be from the exact
 * plan, because their numbers have six decimals and their times are whole seconds.
 */
public final class FileRounding {
  /** A unit in the last decimal. */
  public static final double LAST_DECIMAL = 1e-6;

  // Errors of either sign add up to less than this many times the root of their squares.
  private static final double SPREAD = 4;

  /** By how much the load of any of these cars together may be off in each step. */
  final double[] stepKwh;

  /** The same for all their energies together. */
  final double allKwh;

  FileRounding(StepEnergies energies) {
    Cars cars = energies.cars;
    double decimalsKwh = LAST_DECIMAL * (1 + cars.horizon.stepHours());
    stepKwh =
        Parallel.sum(
            cars.size,
            cars.slots,
            (car, sums) -> {
              for (int step = cars.first[car]; step <= cars.last[car]; step++) {
                sums[step] += energies.kwh(car, step) != 0 ? decimalsKwh : 0;
              }
            });
    double[] squares = new double[cars.slots];
    double[] seconds = new double[cars.slots];
    double all = 0;
    for (int car = 0; car < cars.size; car++) {
      double secondKwh = 2 * Math.max(cars.minPowerKw(car), cars.minDischargeKw(car)) / 3600;
      all +=
          carKwh(cars, car)
              + (isShortToUnderAMinute(energies, car) ? cars.minPowerKw(car) / 3600 : 0);
      if (secondKwh > 0) {
        for (int step = cars.first[car]; step <= cars.last[car]; step++) {
          seconds[step] += secondKwh;
          squares[step] += secondKwh * secondKwh;
        }
      }
    }
    double ofTheMethod = StepGoal.LOAD_TOLERANCE * LoadScale.unitKwh(cars);
    Arrays.setAll(
        stepKwh,
        step ->
            stepKwh[step]
                + ofTheMethod
                + Math.min(seconds[step], SPREAD * Math.sqrt(squares[step])));
    allKwh = all;
  }

  /**
   * By how much a car's energy may be off. One that has just one power, or turns, can be off by a
   * second of it.
   */
  static double carKwh(Cars cars, int car) {
    return cars.withEarlierStays(car, stay -> stayKwh(cars, stay));
  }

  private static double stayKwh(Cars cars, int car) {
    double minKw = cars.minPowerKw(car);
    boolean isCoarse =
        minKw > 0
            && (2 * minKw > cars.maxPowerKw(car)
                || cars.maxDischargeKw(car) > 0
                || cars.isVehicle(car)
                || cars.taper(car) != null
                || cars.leastKwh[car] < minKw / 60);
    double decimalsKwh =
        LAST_DECIMAL * (2 + cars.staySteps(car) * cars.horizon.stepHours())
            + 1e-9 * cars.mostKwh[car];
    return (decimalsKwh + (isCoarse ? minKw / 3600 : 0))
        / (cars.efficiency(car) * cars.efficiency(car));
  }

  /** Whether a limit leaves a car so little that its one run is rounded to whole seconds. */
  private static boolean isShortToUnderAMinute(StepEnergies energies, int car) {
    double minuteKwh = energies.cars.minPowerKw(car) / 60;
    return energies.cars.leastKwh[car] >= minuteKwh
        && minuteKwh > 0
        && energies.keptKwh(car) < minuteKwh;
  }

  /** What each car lacks of its minimum, where rounding does not explain that. */
  static double[] missingKwh(StepEnergies energies) {
    Cars cars = energies.cars;
    double[] missing = new double[cars.size];
    Parallel.forEach(
        cars.size,
        8192,
        (from, to) -> {
          for (int car = from; car < to; car++) {
            double kwh = energies.missingKwh(cars, car);
            missing[car] = kwh > carKwh(cars, car) ? kwh : 0;
          }
        });
    return missing;
  }

  /** By how much the objective at a load may be off. */
  double ofValue(StepGoal goal, Cars cars, double[] loadKwh) {
    return goal.terms.isMoney()
        ? ofCost(goal, cars, loadKwh)
            + allKwh * Math.abs(goal.terms.energyValue())
            + (goal.reserve == null ? 0 : MarketAudit.roundingOfIncome(goal.reserve))
            + Vectors.sum(stepKwh)
                * Optional.ofNullable(cars.rules.hedge()).map(Hedge::price).orElse(0.0)
        : goal.terms.mostChange(loadKwh, stepKwh);
  }

  /** The same for the money that the load costs. */
  double ofCost(StepGoal goal, Cars cars, double[] loadKwh) {
    double wear = cars.bands == null ? 0 : Vectors.max(cars.bands.wear);
    return Math.min(
        goal.bill.mostChange(loadKwh, stepKwh) + wear * Vectors.sum(stepKwh),
        mostOfMoney(goal, loadKwh));
  }

  /**
   * The most money that rounding may ever explain. Without it, one very dear step that nobody uses
   * would excuse any plan.
   */
  static double mostOfMoney(StepGoal goal, double[] loadKwh) {
    double turnover =
        IntStream.range(0, loadKwh.length)
            .mapToDouble(step -> Math.abs(goal.bill.step(step).price() * loadKwh[step]))
            .sum();
    return 0.01 + 1e-3 * Math.max(turnover, Math.abs(goal.bill.of(loadKwh)));
  }
}
