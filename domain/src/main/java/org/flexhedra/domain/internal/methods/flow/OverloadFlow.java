package org.flexhedra.domain.internal.methods.flow;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.PriorityRanks;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * Decides how much energy each car gets when the power limits are too low to serve every car, in a
 * fleet that only charges. Higher priorities are served first, and cars of equal priority share
 * fairly. The optimiser then plans the charging schedules for these amounts.
 *
 * <p>Each priority gets all that the higher ones leave possible. Among equals the shares are
 * max-min fair: the least fraction of its minimum that any car gets is as high as possible, then
 * the second least, and so on. Such shares also deliver the most energy.
 *
 * <p>The search takes the highest {@link Level} of service that fits under the limits in total, and
 * lets a {@link MaxFlow} try to place that energy. If the flow fails, its minimum cut divides the
 * nodes into two parts, which are shared out in the same way. So n nodes need fewer than 2n flows,
 * however many priorities there are.
 */
public final class OverloadFlow {
  private static final double TOLERANCE = 1e-12;

  private final Cars cars;
  private final PriorityRanks ranks;
  private final Network network;
  private final double toleranceKwh;
  private final StepEnergies trial;
  private final double[] servedKwh;
  // What each car can take in the parts that are settled. Those parts are filled before the current
  // part.
  private final double[] earlierKwh;

  /**
   * Some nodes that are shared out together. {@code idleKwh} is each node's excess if no car drew
   * there: the energy that other parts bring, less the node's room.
   */
  @SuppressWarnings("ArrayRecordComponent") // Parts are never compared.
  private record Part(FlowNodes nodes, double[] idleKwh, int[] members) {}

  /**
   * How far the cars are served. The cars of one rank get a fraction of their minimum, those of
   * higher priorities get all of it, and those of lower priorities get nothing.
   */
  private record Level(int rank, double fraction) {}

  private OverloadFlow(Cars cars, Network network, double unitKwh) {
    this.cars = cars;
    ranks = new PriorityRanks(cars);
    this.network = network;
    toleranceKwh = TOLERANCE * unitKwh;
    trial = new StepEnergies(cars);
    servedKwh = new double[cars.size];
    earlierKwh = new double[cars.size];
  }

  /** The kWh of its minimum that each car gets. */
  public static double[] servedKwh(
      Cars cars, Network network, double[] roomKwh, double unitKwh, Deadline deadline) {
    OverloadFlow overload = new OverloadFlow(cars, network, unitKwh);
    FlowNodes all =
        new FlowNodes(
            network,
            IntStream.range(0, network.size).filter(element -> element != network.steps).toArray());
    // With no limit, a step still needs a finite room.
    double beyondReachKwh = Vectors.sum(cars.leastKwh) + unitKwh;
    double[] idleKwh =
        Arrays.stream(all.elements)
            .mapToDouble(
                element ->
                    element < network.steps ? -Math.min(beyondReachKwh, roomKwh[element]) : 0)
            .toArray();
    Deque<Part> open =
        new ArrayDeque<>(List.of(new Part(all, idleKwh, Orders.identity(cars.size))));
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

  /** Settles a part, or cuts the part in two and pushes both halves on {@code open}. */
  private void share(Part part, Deque<Part> open, Deadline deadline) {
    int[] elements = part.nodes.elements;
    int[] members =
        Arrays.stream(part.members)
            .filter(
                car ->
                    earlierKwh[car] < cars.leastKwh[car]
                        && nodes(elements, car).findAny().isPresent())
            .toArray();
    double[] capacityKwh =
        Arrays.stream(members)
            .mapToDouble(
                car ->
                    nodes(elements, car)
                        .mapToDouble(
                            node -> cars.capacityKwh(car, elements[node] - network.shift(car)))
                        .sum())
            .toArray();
    double[] excessKwh = part.idleKwh;
    Level level = highestLevel(members, capacityKwh, -Vectors.sum(excessKwh));
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      double share =
          capacityKwh[member] > 0
              ? needKwh(car, level, capacityKwh[member]) / capacityKwh[member]
              : 0;
      nodes(elements, car)
          .forEach(
              node -> {
                int step = elements[node] - network.shift(car);
                trial.set(car, step, share * cars.capacityKwh(car, step));
                excessKwh[node] += trial.kwh(car, step);
              });
    }
    part.nodes.passUp(excessKwh);
    MaxFlow flow =
        new MaxFlow(
            new ResidualArcs(trial, new double[0], part.nodes, members), excessKwh, toleranceKwh);
    if (!flow.run(deadline)) {
      throw Deadline.noPlanInTime();
    }
    int[] early = IntStream.range(0, elements.length).filter(flow::canReachDeficit).toArray();
    if (Vectors.max(excessKwh) > toleranceKwh && early.length > 0) {
      for (int car : members) {
        nodes(elements, car)
            .forEach(
                node -> excessKwh[node] -= trial.kwh(car, elements[node] - network.shift(car)));
      }
      for (int[] side :
          List.of(
              IntStream.range(0, elements.length)
                  .filter(node -> !flow.canReachDeficit(node))
                  .toArray(),
              early)) {
        open.push(new Part(part.nodes.part(side), Vectors.at(excessKwh, side), members));
      }
      return;
    }
    for (int member = 0; member < members.length; member++) {
      int car = members[member];
      earlierKwh[car] += capacityKwh[member];
      servedKwh[car] = Math.max(servedKwh[car], Math.min(shareKwh(car, level), earlierKwh[car]));
    }
  }

  private IntStream nodes(int[] elements, int car) {
    return IntStream.range(
        Orders.firstAtLeast(elements, network.shift(car) + cars.first[car]),
        Orders.firstAtLeast(elements, network.shift(car) + cars.last[car] + 1));
  }

  /** What a car gets in its whole stay at a level. */
  private double shareKwh(int car, Level level) {
    int rank = ranks.of(car);
    return (rank == level.rank ? level.fraction : rank < level.rank ? 1 : 0) * cars.leastKwh[car];
  }

  /** What a car must take in the current part to reach a level. */
  private double needKwh(int car, Level level, double capacityKwh) {
    return Math.max(0, Math.min(capacityKwh, shareKwh(car, level) - earlierKwh[car]));
  }

  /** The highest level at which the members' energy fits in the total room, by bisection. */
  private Level highestLevel(int[] members, double[] capacityKwh, double totalRoomKwh) {
    Predicate<Level> fitsRoom =
        level -> {
          double kwh = 0;
          for (int member = 0; member < members.length; member++) {
            kwh += needKwh(members[member], level, capacityKwh[member]);
          }
          return kwh <= totalRoomKwh + (level.fraction == 1 ? toleranceKwh : 0);
        };
    int rank = 0;
    for (int stride = Integer.highestOneBit(ranks.count); stride > 0; stride /= 2) {
      boolean fitsAbove =
          rank + stride < ranks.count && fitsRoom.test(new Level(rank + stride - 1, 1));
      rank += fitsAbove ? stride : 0;
    }
    double fraction = fitsRoom.test(new Level(rank, 1)) ? 1 : 0;
    for (double stride = 0.5; fraction < 1 && stride > 1e-16; stride /= 2) {
      fraction += fitsRoom.test(new Level(rank, fraction + stride)) ? stride : 0;
    }
    return new Level(rank, fraction);
  }
}
