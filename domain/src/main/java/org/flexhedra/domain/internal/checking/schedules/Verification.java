package org.flexhedra.domain.internal.checking.schedules;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.Runs;
import org.flexhedra.domain.internal.model.site.CircuitLoads;

/**
 * Checks schedules before anyone sees them. A failure is Flexhedra's own fault, so it is an {@link
 * IllegalStateException}. Every comparison is written so that NaN fails it.
 */
public final class Verification {
  private static final double CAR_TOLERANCE = 1e-9;

  private Verification() {}

  /**
   * Checks each car's power and energy, and returns the kWh that they take in each step. Energy
   * outside a stay cannot be stored, and an edge step's capacity covers only the time plugged in.
   */
  public static double[] checkCars(StepEnergies energies) {
    Cars cars = energies.cars;
    return Parallel.sum(
        cars.size, cars.horizon.steps(), (car, loadKwh) -> checkCar(energies, car, loadKwh));
  }

  private static void checkCar(StepEnergies energies, int car, double[] loadKwh) {
    Cars cars = energies.cars;
    double slack = CAR_TOLERANCE * cars.mostKwh[car];
    double[] page = energies.page(car);
    int base = energies.base(car);
    int first = cars.first[car];
    int last = cars.last[car];
    double mostInStep = cars.innerKwh[car] + slack;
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
      throw failure("car " + cars.id(car) + " draws more than its power, or less than none");
    }
    if (!(totalKwh >= cars.leastKwh[car] - slack && totalKwh <= cars.mostKwh[car] + slack)) {
      throw failure(
          "car %s gets %s kWh, not %s to %s"
              .formatted(cars.id(car), totalKwh, cars.leastKwh[car], cars.mostKwh[car]));
    }
  }

  /**
   * Checks runs that were laid out by the second: within each car's stay and powers, and no more
   * than its energy.
   */
  public static void checkRuns(Cars cars, Runs runs) {
    IntStream.range(0, cars.size)
        .forEach(
            car -> {
              long[] free = {cars.fromSecond(car, cars.first[car])};
              double[] kwh = {0};
              runs.forEach(
                  car,
                  (start, end, kw) -> {
                    if (!(start >= free[0]
                        && end <= cars.toSecond(car, cars.last[car])
                        && kw >= cars.minPowerKw(car) - 1e-6
                        && kw <= cars.maxPowerKw(car) * (1 + 1e-8) + 1e-6)) {
                      throw failure(
                          "car " + cars.id(car) + " has a run outside its stay or its powers");
                    }
                    free[0] = end;
                    kwh[0] += kw * (end - start) / 3600;
                  });
              if (!(kwh[0]
                  <= cars.mostKwh[car] * (1 + 1e-8) + 1e-6 + cars.minPowerKw(car) / 3600)) {
                throw failure("car " + cars.id(car) + " gets more than its energy");
              }
            });
  }

  /** Checks that the cars add up to the planned load, and keep the limit and the ramp. */
  public static void checkLoad(
      double[] carsKwh, double[] plannedKwh, StepGoal goal, double unitKwh) {
    checkSum(carsKwh, plannedKwh, unitKwh);
    if (!goal.allows(carsKwh, unitKwh)) {
      throw failure("the load breaks the limit or the ramp");
    }
  }

  /**
   * Checks that the cars keep every circuit's limit on each step's mean. It adds them up by the
   * wiring itself, and not by the network that was planned on.
   */
  public static void checkCircuits(StepEnergies energies, StepGoal goal, double unitKwh) {
    CircuitLoads.forEach(
        goal.circuits.tree,
        energies,
        (circuit, loadKwh, from, to) -> {
          IntToDoubleFunction room = goal.circuits.roomKwh(circuit);
          if (!IntStream.rangeClosed(from, to)
              .allMatch(
                  step ->
                      loadKwh[step]
                          <= room.applyAsDouble(step) + StepGoal.LOAD_TOLERANCE * unitKwh)) {
            throw failure("the load breaks the limit of " + goal.circuits.tree.name(circuit));
          }
        });
  }

  /** Checks that the cars add up to the planned load. */
  public static void checkSum(double[] carsKwh, double[] plannedKwh, double unitKwh) {
    for (int step = 0; step < plannedKwh.length; step++) {
      if (!(Math.abs(carsKwh[step] - plannedKwh[step]) <= StepGoal.LOAD_TOLERANCE * unitKwh)) {
        throw failure(
            "the cars take %s kWh in step %d, not %s"
                .formatted(carsKwh[step], step, plannedKwh[step]));
      }
    }
  }

  public static Failure failure(String finding) {
    return new Failure("The plan failed its own check: " + finding + ".");
  }

  /** Schedules that did not pass. */
  public static final class Failure extends IllegalStateException {
    private Failure(String message) {
      super(message);
    }
  }
}
