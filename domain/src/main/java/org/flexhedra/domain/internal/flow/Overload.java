package org.flexhedra.domain.internal.flow;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;

/**
 * Shares a limit that is too low. The least fraction of its minimum that any car gets is as high as
 * it can be, then the next, and so on. That also delivers the most energy.
 */
public final class Overload {
  private static final double TOLERANCE = 1e-12;

  private final Cars cars;
  private final double[] roomKwh;
  private final double toleranceKwh;
  private final StepEnergies trial;
  private final double[] servedKwh;
  // What each car can take in the blocks that are settled, which are all filled before the one in
  // hand.
  private final double[] earlierKwh;

  private static final class Part {
    final int[] steps;
    final int[] members;

    Part(int[] steps, int[] members) {
      this.steps = steps;
      this.members = members;
    }
  }

  private Overload(Cars cars, double[] roomKwh, double unitKwh) {
    this.cars = cars;
    this.roomKwh = roomKwh;
    toleranceKwh = TOLERANCE * unitKwh;
    trial = new StepEnergies(cars);
    servedKwh = new double[cars.size];
    earlierKwh = new double[cars.size];
  }

  /** The part of its minimum that each car gets. */
  public static double[] servedKwh(Cars cars, double[] roomKwh, double unitKwh, Deadline deadline) {
    Overload overload = new Overload(cars, roomKwh, unitKwh);
    Deque<Part> open =
        new ArrayDeque<>(
            List.of(new Part(Orders.identity(roomKwh.length), Orders.identity(cars.size))));
    while (!open.isEmpty()) {
      overload.share(open.pop(), open, deadline);
    }
    Arrays.setAll(
        overload.servedKwh,
        car ->
            overload.servedKwh[car] > cars.leastKwh[car] * (1 - 1e-11)
                ? cars.leastKwh[car]
                : overload.servedKwh[car]);
    return overload.servedKwh;
  }

  private void share(Part part, Deque<Part> open, Deadline deadline) {
    int[] steps = part.steps;
    int[] members =
        Arrays.stream(part.members)
            .filter(
                car ->
                    earlierKwh[car] < cars.leastKwh[car]
                        && Orders.firstAtLeast(steps, cars.first[car])
                            < Orders.firstAtLeast(steps, cars.last[car] + 1))
            .toArray();
    double[] capacityKwh =
        Arrays.stream(members)
            .mapToDouble(
                car ->
                    nodes(steps, car).mapToDouble(node -> cars.capacityKwh(car, steps[node])).sum())
            .toArray();
    double[] excessKwh = Vectors.scaled(Vectors.at(roomKwh, steps), -1);
    double fraction = greatestFraction(members, capacityKwh, -Vectors.sum(excessKwh));
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      double share =
          capacityKwh[member] > 0
              ? needKwh(car, fraction, capacityKwh[member]) / capacityKwh[member]
              : 0;
      nodes(steps, car)
          .forEach(
              node -> {
                trial.set(car, steps[node], share * cars.capacityKwh(car, steps[node]));
                excessKwh[node] += trial.kwh(car, steps[node]);
              });
    }
    MaxFlow flow =
        new MaxFlow(new Arcs(trial, new double[0], steps, members), excessKwh, toleranceKwh);
    if (!flow.run(deadline)) {
      throw Deadline.noPlanInTime();
    }
    boolean[] early = new boolean[steps.length];
    IntStream.range(0, steps.length).forEach(node -> early[node] = flow.isStarved(node));
    int[] earlySteps = Orders.select(steps, early, true);
    if (Vectors.max(excessKwh) > toleranceKwh && earlySteps.length > 0) {
      open.push(new Part(Orders.select(steps, early, false), members));
      open.push(new Part(earlySteps, members));
      return;
    }
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      earlierKwh[car] += capacityKwh[member];
      servedKwh[car] =
          Math.max(servedKwh[car], Math.min(fraction * cars.leastKwh[car], earlierKwh[car]));
    }
  }

  private IntStream nodes(int[] steps, int car) {
    return IntStream.range(
        Orders.firstAtLeast(steps, cars.first[car]),
        Orders.firstAtLeast(steps, cars.last[car] + 1));
  }

  private double needKwh(int car, double fraction, double capacityKwh) {
    return Math.max(0, Math.min(capacityKwh, fraction * cars.leastKwh[car] - earlierKwh[car]));
  }

  private double greatestFraction(int[] members, double[] capacityKwh, double totalRoomKwh) {
    DoublePredicate holds =
        fraction -> {
          double kwh = 0;
          for (int member = 0; member < members.length; member++) {
            kwh += needKwh(members[member], fraction, capacityKwh[member]);
          }
          return kwh <= totalRoomKwh + (fraction == 1 ? toleranceKwh : 0);
        };
    double fits = holds.test(1) ? 1 : 0;
    for (double stride = 0.5; fits < 1 && stride > 1e-16; stride /= 2) {
      fits += holds.test(fits + stride) ? stride : 0;
    }
    return fits;
  }
}
