package org.flexhedra.domain.internal.methods.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Finds few cars that can bring a load to its target by moving their energy. The fewest would be a
 * covering problem. So the flow runs on the cars that move anyway, and while excess is left, those
 * are added that can carry most of it along a shortest way.
 */
public final class FewestCarsToMove {
  // From then on, each round adds at least twice as many as the last, so that slivers cannot drag
  // on.
  private static final int CAREFUL_ROUNDS = 24;

  private final StepEnergies energies;
  private final double[] spareKwh;
  private final FlowNodes nodes;
  private final double[] excessKwh;
  private final double toleranceKwh;

  // Every car is a member, and has its own number.
  private final ResidualArcs all;
  private final BitSet isFree;

  // In the order in which they were added, which is also the order in which the flow tries them.
  private int[] free;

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
    all = new ResidualArcs(energies, spareKwh, nodes, Orders.identity(energies.cars.size));
    isFree = (BitSet) moving.clone();
    free = moving.stream().toArray();
  }

  /**
   * Removes as much of {@code excessKwh} as it can, in place, and returns the cars that may have
   * moved.
   *
   * @param nodes all of a network's elements
   * @param moving the cars that may move at no price
   */
  public static BitSet run(
      StepEnergies energies,
      double[] spareKwh,
      FlowNodes nodes,
      double[] excessKwh,
      BitSet moving,
      double toleranceKwh,
      Deadline deadline) {
    FewestCarsToMove movers =
        new FewestCarsToMove(energies, spareKwh, nodes, excessKwh, moving, toleranceKwh);
    nodes.passUp(excessKwh);
    int round = 0;
    while (!deadline.passed()
        && movers.addMore(1 << Math.min(24, Math.max(0, round - CAREFUL_ROUNDS)), deadline)) {
      round++;
    }
    return movers.isFree;
  }

  private boolean addMore(int least, Deadline deadline) {
    ResidualArcs own = new ResidualArcs(energies, spareKwh, nodes, free);
    new MaxFlow(own, excessKwh, toleranceKwh).run(deadline);
    long[] from = reached(own, nodesWhere(1), true);
    long[] to = reached(own, nodesWhere(-1), false);
    while (true) {
      long[] near = to;
      int[] bridges =
          IntStream.range(0, energies.cars.size)
              .filter(
                  car ->
                      !isFree.get(car)
                          && meets(all, car, all.gives, from)
                          && meets(all, car, all.takes, near))
              .toArray();
      if (bridges.length > 0) {
        addBest(bridges, from, near, least);
        return true;
      }
      long[] further = near.clone();
      IntStream.range(0, energies.cars.size)
          .filter(car -> !isFree.get(car) && meets(all, car, all.takes, near))
          .forEach(car -> include(all, car, all.gives, further));
      if (Arrays.equals(further, near)) {
        return false;
      }
      to = reached(own, further, false);
    }
  }

  /** Adds cars until they could carry half of the excess, as they may not all be needed. */
  private void addBest(int[] bridges, long[] from, long[] to, int least) {
    double overKwh = Arrays.stream(excessKwh).filter(kwh -> kwh > toleranceKwh).sum();
    double[] carriedKwh =
        Arrays.stream(bridges)
            .mapToDouble(
                car ->
                    Math.min(
                        nodesOf(car, all.gives, from)
                            .mapToDouble(node -> all.held(car, node))
                            .sum(),
                        nodesOf(car, all.takes, to).mapToDouble(node -> all.room(car, node)).sum()))
            .toArray();
    int[] order = Orders.ascending(Vectors.scaled(carriedKwh, -1));
    int count = 0;
    // Where many move anyway, a few more are not worth a round each.
    int atLeast = Math.max(least, free.length / 4);
    for (double kwh = 0; count < order.length && (count < atLeast || kwh < overKwh / 2); count++) {
      kwh += carriedKwh[order[count]];
    }
    int[] added = Orders.at(bridges, Arrays.copyOf(order, count));
    Arrays.stream(added).forEach(isFree::set);
    free = IntStream.concat(Arrays.stream(free), Arrays.stream(added)).toArray();
  }

  private long[] nodesWhere(int sign) {
    long[] set = new long[(nodes.size() + 63) >> 6];
    for (int node = 0; node < nodes.size(); node++) {
      set[node >> 6] |= (sign * excessKwh[node] > toleranceKwh ? 1L : 0L) << node;
    }
    return set;
  }

  /**
   * The nodes to which the free cars and the links can bring energy from a set, or from which they
   * can bring it there.
   */
  private long[] reached(ResidualArcs own, long[] start, boolean onward) {
    long[] set = start.clone();
    for (long[] before = {}; !Arrays.equals(before, set); ) {
      before = set.clone();
      for (int member = 0; member < own.members.length; member++) {
        if (meets(own, member, onward ? own.gives : own.takes, set)) {
          include(own, member, onward ? own.takes : own.gives, set);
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

  private static boolean meets(ResidualArcs arcs, int member, long[] offered, long[] set) {
    for (int entry = arcs.entriesBefore[member]; entry < arcs.entriesBefore[member + 1]; entry++) {
      if ((offered[entry] & set[arcs.entryWord[entry]]) != 0) {
        return true;
      }
    }
    return false;
  }

  private static void include(ResidualArcs arcs, int member, long[] offered, long[] set) {
    for (int entry = arcs.entriesBefore[member]; entry < arcs.entriesBefore[member + 1]; entry++) {
      set[arcs.entryWord[entry]] |= offered[entry];
    }
  }

  private IntStream nodesOf(int car, long[] offered, long[] set) {
    IntStream.Builder found = IntStream.builder();
    for (int entry = all.entriesBefore[car]; entry < all.entriesBefore[car + 1]; entry++) {
      int word = all.entryWord[entry];
      for (long left = offered[entry] & set[word]; left != 0; left &= left - 1) {
        found.add(word << 6 | Long.numberOfTrailingZeros(left));
      }
    }
    return found.build();
  }
}
