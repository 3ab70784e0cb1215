package org.flexhedra.benchmarks.peers;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Vectors;

/**
 * The per-car problem in joules, with an arc from each car to each step of its stay. Powers in
 * whole watts, times in whole seconds and energies in whole watt-hours make every number whole, so
 * nothing is rounded.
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
  final long limit;
  final long[] circuitRoom;
  final double[] prices;

  Network(Workload work) {
    Fleet fleet = work.fleet;
    long start = work.horizon.start().getEpochSecond();
    long seconds = work.horizon.stepSeconds();
    cars = fleet.size();
    steps = work.horizon.steps();
    prices = work.prices;
    circuitRoom =
        Arrays.stream(work.circuitKw).mapToLong(kw -> Math.round(kw * 1000 * seconds)).toArray();
    need = new long[cars];
    firstStep = new int[cars];
    arcsBefore = new int[cars + 1];
    for (int car = 0; car < cars; car++) {
      need[car] = Math.round(fleet.energyKwh(car) * JOULES_PER_KWH);
      firstStep[car] = (int) ((fleet.arrivalSecond(car) - start) / seconds);
      int lastStep = (int) ((fleet.departureSecond(car) - start - 1) / seconds);
      arcsBefore[car + 1] = arcsBefore[car] + lastStep - firstStep[car] + 1;
    }
    capacity = new long[arcsBefore[cars]];
    for (int car = 0; car < cars; car++) {
      long watts = Math.round(fleet.maxPowerKw(car) * 1000);
      for (int arc = arcsBefore[car]; arc < arcsBefore[car + 1]; arc++) {
        long from = start + step(car, arc) * seconds;
        capacity[arc] =
            watts
                * (Math.min(from + seconds, fleet.departureSecond(car))
                    - Math.max(from, fleet.arrivalSecond(car)));
      }
    }
    limit = (long) Math.min((double) Arrays.stream(need).sum(), work.limitKw * 1000 * seconds);
  }

  int step(int car, int arc) {
    return firstStep[car] + arc - arcsBefore[car];
  }

  /** Checks every car's schedule and the limit, and returns the cost. */
  double verifiedCost(IntToDoubleFunction kwhOfArc) {
    double[] loadKwh = new double[steps];
    double[][] circuitKwh = new double[circuitRoom.length][steps];
    for (int car = 0; car < cars; car++) {
      double totalKwh = 0;
      for (int arc = arcsBefore[car]; arc < arcsBefore[car + 1]; arc++) {
        double kwh = kwhOfArc.applyAsDouble(arc);
        require(
            kwh >= -TOLERANCE_KWH && kwh <= capacity[arc] / JOULES_PER_KWH + TOLERANCE_KWH,
            "a car's power");
        totalKwh += kwh;
        loadKwh[step(car, arc)] += kwh;
        if (circuitRoom.length > 0) {
          circuitKwh[car / Workload.CARS_A_CIRCUIT][step(car, arc)] += kwh;
        }
      }
      require(
          Math.abs(totalKwh - need[car] / JOULES_PER_KWH) <= TOLERANCE_KWH * Math.max(1, totalKwh),
          "a car's energy");
    }
    for (int circuit = 0; circuit < circuitRoom.length; circuit++) {
      require(
          Vectors.max(circuitKwh[circuit]) <= circuitRoom[circuit] / JOULES_PER_KWH + TOLERANCE_KWH,
          "a circuit's limit");
    }
    double cost = 0;
    for (int step = 0; step < steps; step++) {
      require(loadKwh[step] <= limit / JOULES_PER_KWH * (1 + TOLERANCE_KWH), "the limit");
      cost += prices[step] * loadKwh[step];
    }
    return cost;
  }

  private static void require(boolean holds, String what) {
    if (!holds) {
      throw new IllegalStateException("The peer's schedules do not keep " + what + ".");
    }
  }
}
