package org.flexhedra.benchmarks.peers;

import java.time.Duration;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.flexhedra.benchmarks.work.Task;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.time.Horizon;

/**
 * The per-car problem in joules, with an arc from each car to each step of its stay. Powers in
 * whole watts, times in whole seconds and energies in whole watt-hours make every number whole, so
 * nothing is rounded.
 *
 * <p>Under a fuse, steps are cut wherever a car comes or goes. No minimum power is kept.
 */
final class Network {
  static final double JOULES_PER_KWH = 3.6e6;

  // What LP solvers keep by default.
  private static final double TOLERANCE_KWH = 1e-6;

  final int cars;
  final int steps;
  final long[] need;
  final int[] firstStep;
  final int[] arcsBefore;
  final long[] capacity;
  final long[] limit;
  final long[] circuitRoom;
  final double[] prices;

  /** Whether cars may go short. The objective is then the kWh that they miss. */
  final boolean isOverloaded;

  /** For each arc, what a kWh costs because the car may have left. It is empty with no hedge. */
  final double[] risk;

  Network(Workload work) {
    Fleet fleet = work.fleet;
    Horizon horizon = work.horizon;
    cars = fleet.size();
    long[] seconds =
        LongStream.concat(
                IntStream.rangeClosed(0, horizon.steps()).mapToLong(horizon::startSecondOf),
                IntStream.range(0, work.task.hasFuse() ? cars : 0)
                    .boxed()
                    .flatMapToLong(
                        car -> LongStream.of(fleet.arrivalSecond(car), fleet.departureSecond(car))))
            .sorted()
            .distinct()
            .toArray();
    steps = seconds.length - 1;
    isOverloaded = work.task.isOverloaded();
    prices =
        IntStream.range(0, steps)
            .mapToDouble(step -> work.prices[horizon.stepAtSecond(seconds[step])])
            .toArray();
    circuitRoom =
        Arrays.stream(work.circuitKw)
            .mapToLong(kw -> Math.round(kw * 1000 * horizon.stepSeconds()))
            .toArray();
    need = new long[cars];
    firstStep = new int[cars];
    arcsBefore = new int[cars + 1];
    for (int car = 0; car < cars; car++) {
      need[car] = Math.round(fleet.energyKwh(car) * JOULES_PER_KWH);
      firstStep[car] = stepAt(seconds, fleet.arrivalSecond(car));
      arcsBefore[car + 1] =
          arcsBefore[car] + stepAt(seconds, fleet.departureSecond(car) - 1) - firstStep[car] + 1;
    }
    capacity = new long[arcsBefore[cars]];
    risk = new double[work.task == Task.HEDGE ? capacity.length : 0];
    double[] shares = risk.length == 0 ? risk : stayedShares(Workload.history());
    for (int car = 0; car < cars; car++) {
      long watts = Math.round(fleet.maxPowerKw(car) * 1000);
      long arrival = fleet.arrivalSecond(car);
      long departure = fleet.departureSecond(car);
      for (int arc = arcsBefore[car], gone = 0; arc < arcsBefore[car + 1]; arc++) {
        long from = Math.max(seconds[step(car, arc)], arrival);
        long to = Math.min(seconds[step(car, arc) + 1], departure);
        capacity[arc] = watts * (to - from);
        while (gone < shares.length
            && shares[gone] <= ((from + to) / 2.0 - arrival) / (double) (departure - arrival)) {
          gone++;
        }
        if (gone > 0) {
          risk[arc] = Workload.SHORTFALL_PRICE * gone / shares.length;
        }
      }
    }
    double allJoules = (double) Arrays.stream(need).sum();
    limit =
        IntStream.range(0, steps)
            .mapToLong(
                step ->
                    (long)
                        Math.min(
                            allJoules,
                            work.limitKw * 1000 * (double) (seconds[step + 1] - seconds[step])))
            .toArray();
  }

  private static int stepAt(long[] seconds, long second) {
    int found = Arrays.binarySearch(seconds, second);
    return found >= 0 ? found : -found - 2;
  }

  /** How long each past driver stayed, as a share of what the driver had said, in rising order. */
  private static double[] stayedShares(Fleet history) {
    return StreamSupport.stream(history.spliterator(), false)
        .mapToDouble(
            past ->
                (double) Duration.between(past.arrival(), past.departure()).toSeconds()
                    / Duration.between(past.arrival(), past.statedDeparture().orElseThrow())
                        .toSeconds())
        .sorted()
        .toArray();
  }

  int step(int car, int arc) {
    return firstStep[car] + arc - arcsBefore[car];
  }

  double riskOf(int arc) {
    return risk.length == 0 ? 0 : risk[arc];
  }

  /** Checks every car's schedule and the limit, and returns the objective. */
  double verifiedCost(IntToDoubleFunction kwhOfArc) {
    double[] loadKwh = new double[steps];
    double[][] circuitKwh = new double[circuitRoom.length][steps];
    double cost = 0;
    double missingKwh = 0;
    for (int car = 0; car < cars; car++) {
      double totalKwh = 0;
      for (int arc = arcsBefore[car]; arc < arcsBefore[car + 1]; arc++) {
        double kwh = kwhOfArc.applyAsDouble(arc);
        require(
            kwh >= -TOLERANCE_KWH && kwh <= capacity[arc] / JOULES_PER_KWH + TOLERANCE_KWH,
            "a car's power");
        totalKwh += kwh;
        cost += riskOf(arc) * kwh;
        loadKwh[step(car, arc)] += kwh;
        if (circuitRoom.length > 0) {
          circuitKwh[car / Workload.CARS_A_CIRCUIT][step(car, arc)] += kwh;
        }
      }
      double lackKwh = need[car] / JOULES_PER_KWH - totalKwh;
      missingKwh += lackKwh;
      require(
          (isOverloaded ? -lackKwh : Math.abs(lackKwh)) <= TOLERANCE_KWH * Math.max(1, totalKwh),
          "a car's energy");
    }
    for (int circuit = 0; circuit < circuitRoom.length; circuit++) {
      require(
          Vectors.max(circuitKwh[circuit]) <= circuitRoom[circuit] / JOULES_PER_KWH + TOLERANCE_KWH,
          "a circuit's limit");
    }
    for (int step = 0; step < steps; step++) {
      require(loadKwh[step] <= limit[step] / JOULES_PER_KWH * (1 + TOLERANCE_KWH), "the limit");
      cost += prices[step] * loadKwh[step];
    }
    return isOverloaded ? missingKwh : cost;
  }

  private static void require(boolean holds, String what) {
    if (!holds) {
      throw new IllegalStateException("The peer's schedules do not keep " + what + ".");
    }
  }
}
