package org.flexhedra.domain.internal.methods.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Reaches a new total load by changing the charging schedules of only a few cars, so that few
 * chargers need new instructions. If 10 kWh must move from 18:00 to 23:00, it prefers one car that
 * can move all 10 to five cars that can move 2 each.
 *
 * <p>Finding the smallest set is a covering problem, so this is a greedy heuristic. A {@link
 * MaxFlow} runs on the cars that move anyway. While excess remains, the cars that can carry most of
 * the excess along a shortest path to a deficit are added.
 */
public final class FewestCarsToMove {
  // After this many rounds, the least number of cars to add doubles in each round. Otherwise tiny
  // amounts of excess could take a round for every car.
  private static final int CAREFUL_ROUNDS = 24;

  private final StepEnergies energies;
  private final double[] spareKwh;
  private final FlowNodes nodes;
  private final double[] excessKwh;
  private final double toleranceKwh;

  // The arcs of the whole fleet. A car's member number is the car's own number.
  private final ResidualArcs fleetArcs;
  private final BitSet isMover;

  // The cars that may move, in the order in which they were added and in which the flow tries them.
  private int[] movers;

  private FewestCarsToMove(
      StepEnergies energies,
      double[] spareKwh,
      FlowNodes nodes,
      double[] excessKwh,
      BitSet moving,
      double toleranceKwh) {
    this.energies = energies;
    this.spareKwh = spareKwh;
    this.nodes = nodes;
    this.excessKwh = excessKwh;
    this.toleranceKwh = toleranceKwh;
    fleetArcs = new ResidualArcs(energies, spareKwh, nodes, Orders.identity(energies.cars.size));
    isMover = (BitSet) moving.clone();
    movers = moving.stream().toArray();
  }

  /**
   * Removes as much of {@code excessKwh} as possible, in place, and returns the cars that may have
   * moved.
   *
   * @param nodes all of a network's elements
   * @param moving the cars whose schedules change anyway
   */
  public static BitSet run(
      StepEnergies energies,
      double[] spareKwh,
      FlowNodes nodes,
      double[] excessKwh,
      BitSet moving,
      double toleranceKwh,
      Deadline deadline) {
    FewestCarsToMove search =
        new FewestCarsToMove(energies, spareKwh, nodes, excessKwh, moving, toleranceKwh);
    nodes.passUp(excessKwh);
    int round = 0;
    while (!deadline.passed()
        && search.flowAndAddMovers(
            1 << Math.min(24, Math.max(0, round - CAREFUL_ROUNDS)), deadline)) {
      round++;
    }
    return search.isMover;
  }

  /**
   * Runs the flow on the movers, and then adds cars that bridge from the remaining excess toward a
   * deficit. Returns false if no car can help.
   */
  private boolean flowAndAddMovers(int least, Deadline deadline) {
    ResidualArcs moverArcs = new ResidualArcs(energies, spareKwh, nodes, movers);
    new MaxFlow(moverArcs, excessKwh, toleranceKwh).run(deadline);
    long[] from = reached(moverArcs, nodesWithSign(1), true);
    long[] to = reached(moverArcs, nodesWithSign(-1), false);
    while (true) {
      long[] near = to;
      int[] bridges =
          IntStream.range(0, energies.cars.size)
              .filter(
                  car ->
                      !isMover.get(car)
                          && offersAnyOf(fleetArcs, car, fleetArcs.gives, from)
                          && offersAnyOf(fleetArcs, car, fleetArcs.takes, near))
              .toArray();
      if (bridges.length > 0) {
        addBest(bridges, from, near, least);
        return true;
      }
      long[] further = near.clone();
      IntStream.range(0, energies.cars.size)
          .filter(car -> !isMover.get(car) && offersAnyOf(fleetArcs, car, fleetArcs.takes, near))
          .forEach(car -> addOfferedNodes(fleetArcs, car, fleetArcs.gives, further));
      if (Arrays.equals(further, near)) {
        return false;
      }
      to = reached(moverArcs, further, false);
    }
  }

  /**
   * Adds the bridging cars that carry most, until they could carry half of the excess. Only half,
   * as the next flow may show that no more are needed.
   */
  private void addBest(int[] bridges, long[] from, long[] to, int least) {
    double totalExcessKwh = Arrays.stream(excessKwh).filter(kwh -> kwh > toleranceKwh).sum();
    double[] carriedKwh =
        Arrays.stream(bridges)
            .mapToDouble(
                car ->
                    Math.min(
                        nodesOf(car, fleetArcs.gives, from)
                            .mapToDouble(node -> fleetArcs.held(car, node))
                            .sum(),
                        nodesOf(car, fleetArcs.takes, to)
                            .mapToDouble(node -> fleetArcs.room(car, node))
                            .sum()))
            .toArray();
    int[] order = Orders.ascending(Vectors.scaled(carriedKwh, -1));
    int count = 0;
    // Where many cars move anyway, a few more are not worth a round each.
    int atLeast = Math.max(least, movers.length / 4);
    for (double kwh = 0;
        count < order.length && (count < atLeast || kwh < totalExcessKwh / 2);
        count++) {
      kwh += carriedKwh[order[count]];
    }
    int[] added = Orders.at(bridges, Arrays.copyOf(order, count));
    Arrays.stream(added).forEach(isMover::set);
    movers = IntStream.concat(Arrays.stream(movers), Arrays.stream(added)).toArray();
  }

  /** The bit set of the nodes with an excess for a sign of 1, or with a deficit for -1. */
  private long[] nodesWithSign(int sign) {
    long[] set = new long[(nodes.size() + 63) >> 6];
    for (int node = 0; node < nodes.size(); node++) {
      set[node >> 6] |= (sign * excessKwh[node] > toleranceKwh ? 1L : 0L) << node;
    }
    return set;
  }

  /**
   * The nodes to which the movers and the links can carry energy from {@code start}. If not {@code
   * onward}, the nodes from which they can carry energy to {@code start}.
   */
  private long[] reached(ResidualArcs moverArcs, long[] start, boolean onward) {
    long[] set = start.clone();
    for (long[] before = {}; !Arrays.equals(before, set); ) {
      before = set.clone();
      for (int member = 0; member < moverArcs.members.length; member++) {
        if (offersAnyOf(moverArcs, member, onward ? moverArcs.gives : moverArcs.takes, set)) {
          addOfferedNodes(moverArcs, member, onward ? moverArcs.takes : moverArcs.gives, set);
        }
      }
      for (int node = nodes.outer; node < nodes.size(); node++) {
        int parent = nodes.parent[node];
        if (nodes.freeKwh(node) > toleranceKwh) {
          spread(set, onward ? node : parent, onward ? parent : node);
        }
        if (nodes.passedKwh[node] > toleranceKwh) {
          spread(set, onward ? parent : node, onward ? node : parent);
        }
      }
    }
    return set;
  }

  private static void spread(long[] set, int from, int to) {
    set[to >> 6] |= (set[from >> 6] >>> from & 1) << to;
  }

  private static boolean offersAnyOf(ResidualArcs arcs, int member, long[] offered, long[] set) {
    for (int entry = arcs.entriesBefore[member]; entry < arcs.entriesBefore[member + 1]; entry++) {
      if ((offered[entry] & set[arcs.entryWord[entry]]) != 0) {
        return true;
      }
    }
    return false;
  }

  private static void addOfferedNodes(ResidualArcs arcs, int member, long[] offered, long[] set) {
    for (int entry = arcs.entriesBefore[member]; entry < arcs.entriesBefore[member + 1]; entry++) {
      set[arcs.entryWord[entry]] |= offered[entry];
    }
  }

  private IntStream nodesOf(int car, long[] offered, long[] set) {
    IntStream.Builder found = IntStream.builder();
    for (int entry = fleetArcs.entriesBefore[car];
        entry < fleetArcs.entriesBefore[car + 1];
        entry++) {
      int word = fleetArcs.entryWord[entry];
      for (long left = offered[entry] & set[word]; left != 0; left &= left - 1) {
        found.add(word << 6 | Long.numberOfTrailingZeros(left));
      }
    }
    return found.build();
  }
}
