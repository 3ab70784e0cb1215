package org.flexhedra.domain.internal.methods.flow;

import java.util.SplittableRandom;
import org.flexhedra.domain.internal.Deadline;

/**
 * Shifts energy between time steps within the cars' charging schedules, until the fleet's total in
 * each step meets a target or no more can move. The planning method {@code flow} and the
 * schedulers' repairs use it.
 *
 * <p>Energy goes from <em>nodes</em> (steps, or circuits in a step) that have an excess to nodes
 * that have a deficit, as far as the cars' stays and powers and the circuits allow. Each car's
 * total stays the same. When no more can move, {@link #canReachDeficit} gives a minimum cut.
 *
 * <p>This is a preflow-push method (Goldberg and Tarjan, "A new approach to the maximum-flow
 * problem", 1988) that relabels all nodes in every round. A round finds the {@link DistanceLabels},
 * and then pushes the excess down the levels, the deepest first. A node on the way may receive more
 * than it can pass on, but a node at level 0 takes no more than its deficit. Labelling is linear in
 * the nodes and in the entries of {@link ResidualArcs}.
 */
final class MaxFlow {
  // The least amount into which a push is split among child circuits, as a multiple of the
  // tolerance. Smaller amounts would be lost as rounding.
  private static final double LEAST_SPLIT_IN_TOLERANCES = 1e7;

  private final ResidualArcs arcs;
  private final DistanceLabels levels;
  private final double[] excessKwh;
  private final double tolerance;
  // Bit sets for the level being pushed: its nodes with an excess, and the nodes one level lower
  // that can still receive.
  private final long[] sources;
  private final long[] sinks;
  // Always picking the same node would pile the excess up there. The fixed seed keeps plans
  // repeatable.
  private final SplittableRandom random = new SplittableRandom(1);
  private int openSources;
  private int openSinks;

  /**
   * Changes {@code excessKwh} in place, where a deficit is negative. An amount within the tolerance
   * counts as 0.
   */
  MaxFlow(ResidualArcs arcs, double[] excessKwh, double tolerance) {
    this.arcs = arcs;
    this.levels = new DistanceLabels(arcs);
    this.excessKwh = excessKwh;
    this.tolerance = tolerance;
    sources = new long[(arcs.nodes + 63) >> 6];
    sinks = new long[sources.length];
  }

  /** Moves all the energy that can be moved. Returns false if the deadline came first. */
  boolean run(Deadline deadline) {
    return run(deadline, Integer.MAX_VALUE);
  }

  boolean run(Deadline deadline, int mostRounds) {
    for (int deepest, round = 0; (deepest = levels.label(excessKwh, tolerance)) > 0; round++) {
      if (round == mostRounds || deadline.passed()) {
        return false;
      }
      for (int level = deepest; level > 0; level--) {
        pushDown(level);
      }
    }
    return true;
  }

  /**
   * After {@link #run}: whether a node has a deficit, or could pass energy on to a node that has.
   */
  boolean canReachDeficit(int node) {
    return levels.isLabelled(node);
  }

  private void pushDown(int level) {
    openSources = 0;
    openSinks = 0;
    for (int place = levels.nodesBefore[level]; place < levels.nodesBefore[level + 1]; place++) {
      int node = levels.nodes[place];
      if (excessKwh[node] > tolerance) {
        sources[node >> 6] |= 1L << node;
        openSources++;
      }
    }
    for (int place = levels.nodesBefore[level - 1]; place < levels.nodesBefore[level]; place++) {
      sinks[levels.nodes[place] >> 6] |= 1L << levels.nodes[place];
      openSinks++;
    }
    for (int place = levels.nodesBefore[level];
        place < levels.nodesBefore[level + 1] && arcs.links.hasLinks();
        place++) {
      if (has(sources, levels.nodes[place])) {
        pushAlongLinks(levels.nodes[place], level == 1);
      }
    }
    int from = levels.membersBefore[level];
    int count = levels.membersBefore[level + 1] - from;
    for (int i = 0; i < count && openSources > 0 && openSinks > 0; i++) {
      int member = levels.members[from + i];
      // In the last rounds, hardly any member has energy in a source. Check that first, without
      // paying for a random draw.
      if (pickEntry(member, arcs.gives, sources, 0) >= 0) {
        pushThroughCar(member, level == 1);
      }
    }
    for (int place = levels.nodesBefore[level - 1];
        place < levels.nodesBefore[level + 1];
        place++) {
      sources[levels.nodes[place] >> 6] = 0;
      sinks[levels.nodes[place] >> 6] = 0;
    }
  }

  private static boolean has(long[] set, int node) {
    return (set[node >> 6] & 1L << node) != 0;
  }

  private void pushAlongLinks(int node, boolean intoDeficits) {
    FlowNodes links = arcs.links;
    int parent = links.parent[node];
    if (parent >= 0 && has(sinks, parent)) {
      links.pass(
          node,
          Math.max(
              0,
              Math.min(
                  excessKwh[node],
                  intoDeficits
                      ? Math.min(links.freeKwh(node), -excessKwh[parent])
                      : links.freeKwh(node))),
          excessKwh);
      removeIfDone(node, parent, intoDeficits);
    }
    // Which child can pass the energy on is not known yet, so each child gets a proportional share.
    double openKwh = 0;
    for (int place = links.childrenBefore[node]; place < links.childrenBefore[node + 1]; place++) {
      openKwh += receivableKwh(links.children[place], intoDeficits);
    }
    double share = excessKwh[node] / openKwh;
    for (int place = links.childrenBefore[node];
        place < links.childrenBefore[node + 1] && has(sources, node);
        place++) {
      int child = links.children[place];
      double kwh = receivableKwh(child, intoDeficits);
      if (kwh > 0) {
        links.pass(
            child,
            -Math.min(
                Math.min(kwh, excessKwh[node]),
                Math.max(share * kwh, LEAST_SPLIT_IN_TOLERANCES * tolerance)),
            excessKwh);
        removeIfDone(node, child, intoDeficits);
      }
    }
  }

  /** The most excess that a child can receive, by drawing less through its link. */
  private double receivableKwh(int child, boolean intoDeficits) {
    double kwh = has(sinks, child) ? Math.max(0, arcs.links.passedKwh[child]) : 0;
    return intoDeficits ? Math.min(kwh, Math.max(0, -excessKwh[child])) : kwh;
  }

  /**
   * After a push, removes the source if its excess is gone, and the sink if its deficit is filled.
   */
  private void removeIfDone(int from, int to, boolean intoDeficits) {
    if (excessKwh[from] <= tolerance) {
      sources[from >> 6] &= ~(1L << from);
      openSources--;
    }
    if (intoDeficits && excessKwh[to] >= -tolerance) {
      sinks[to >> 6] &= ~(1L << to);
      openSinks--;
    }
  }

  /** Moves one car's energy from random sources to random sinks, until the car can move no more. */
  private void pushThroughCar(int member, boolean intoDeficits) {
    int car = arcs.members[member];
    while (true) {
      long draw = random.nextLong();
      int givingEntry = pickEntry(member, arcs.gives, sources, (int) (draw >>> 48));
      int takingEntry =
          givingEntry < 0 ? -1 : pickEntry(member, arcs.takes, sinks, (char) (draw >>> 32));
      if (takingEntry < 0) {
        return;
      }
      int from = pickNode(givingEntry, arcs.gives, sources, (char) (draw >>> 16));
      int to = pickNode(takingEntry, arcs.takes, sinks, (char) draw);
      double kwh = Math.min(excessKwh[from], Math.min(arcs.held(car, from), arcs.room(car, to)));
      if (intoDeficits) {
        kwh = Math.min(kwh, -excessKwh[to]);
      }
      arcs.add(car, givingEntry, from, -kwh);
      arcs.add(car, takingEntry, to, kwh);
      excessKwh[from] -= kwh;
      excessKwh[to] += kwh;
      removeIfDone(from, to, intoDeficits);
    }
  }

  /**
   * A random entry of a member that offers one of the wanted nodes, or -1. The draw has 16 bits.
   */
  private int pickEntry(int member, long[] offered, long[] wanted, int draw) {
    int first = arcs.entriesBefore[member];
    int end = arcs.entriesBefore[member + 1];
    int entry = first + (((end - first) * draw) >>> 16);
    for (int tried = first; tried < end; tried++) {
      if ((offered[entry] & wanted[arcs.entryWord[entry]]) != 0) {
        return entry;
      }
      entry = entry + 1 == end ? first : entry + 1;
    }
    return -1;
  }

  /** A random node that an entry offers and that is wanted. The draw has 16 bits. */
  private int pickNode(int entry, long[] offered, long[] wanted, int draw) {
    int word = arcs.entryWord[entry];
    long choices = offered[entry] & wanted[word];
    int lowest = Long.numberOfTrailingZeros(choices);
    int span = 64 - Long.numberOfLeadingZeros(choices) - lowest;
    int start = lowest + ((span * draw) >>> 16);
    return word << 6 | (start + Long.numberOfTrailingZeros(choices >>> start));
  }
}
