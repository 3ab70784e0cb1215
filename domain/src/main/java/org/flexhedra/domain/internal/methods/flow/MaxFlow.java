package org.flexhedra.domain.internal.methods.flow;

import java.util.SplittableRandom;
import org.flexhedra.domain.internal.Deadline;

/**
 * Moves cars' energy from the nodes that have too much to those that have too little. Each round
 * labels the nodes and then pushes the excess down the levels, the deepest first. A node on the way
 * may overflow; only a node at level 0 takes no more than it lacks.
 */
final class MaxFlow {
  // In tolerances. Smaller shares would be lost as rounding.
  private static final double LEAST_SHARED = 1e7;

  private final ResidualArcs arcs;
  private final DistanceLabels levels;
  private final double[] excessKwh;
  private final double tolerance;
  private final long[] sources;
  private final long[] sinks;
  // Always picking the same node would pile the overflow up there. The seed keeps plans the same.
  private final SplittableRandom random = new SplittableRandom(1);
  private int openSources;
  private int openSinks;

  /** Works on {@code excessKwh} in place. An excess within the tolerance counts as none. */
  MaxFlow(ResidualArcs arcs, double[] excessKwh, double tolerance) {
    this.arcs = arcs;
    this.levels = new DistanceLabels(arcs);
    this.excessKwh = excessKwh;
    this.tolerance = tolerance;
    sources = new long[(arcs.nodes + 63) >> 6];
    sinks = new long[sources.length];
  }

  /** Moves all that can be moved. Returns false if the deadline came first. */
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

  /** After {@link #run}: whether a node is short, or could pass energy on to one that is. */
  boolean isStarved(int node) {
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
      // In the last rounds, hardly any member has energy in a source, and asking needs no random
      // draw.
      if (pickEntry(member, arcs.gives, sources, 0) >= 0) {
        pushThrough(member, level == 1);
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

  private void pushAlongLinks(int node, boolean intoShortNodes) {
    FlowNodes links = arcs.links;
    int parent = links.parent[node];
    if (parent >= 0 && has(sinks, parent)) {
      links.pass(
          node,
          Math.max(
              0,
              Math.min(
                  excessKwh[node],
                  intoShortNodes
                      ? Math.min(links.freeKwh(node), -excessKwh[parent])
                      : links.freeKwh(node))),
          excessKwh);
      close(node, parent, intoShortNodes);
    }
    // Nobody knows yet which child can pass energy on, so each gets its share.
    double openKwh = 0;
    for (int place = links.childrenBefore[node]; place < links.childrenBefore[node + 1]; place++) {
      openKwh += downKwh(links.children[place], intoShortNodes);
    }
    double share = excessKwh[node] / openKwh;
    for (int place = links.childrenBefore[node];
        place < links.childrenBefore[node + 1] && has(sources, node);
        place++) {
      int child = links.children[place];
      double kwh = downKwh(child, intoShortNodes);
      if (kwh > 0) {
        links.pass(
            child,
            -Math.min(
                Math.min(kwh, excessKwh[node]), Math.max(share * kwh, LEAST_SHARED * tolerance)),
            excessKwh);
        close(node, child, intoShortNodes);
      }
    }
  }

  private double downKwh(int child, boolean intoShortNodes) {
    double kwh = has(sinks, child) ? Math.max(0, arcs.links.passedKwh[child]) : 0;
    return intoShortNodes ? Math.min(kwh, Math.max(0, -excessKwh[child])) : kwh;
  }

  /** After a push, drops a source that is empty and a short node that is full. */
  private void close(int from, int to, boolean intoShortNodes) {
    if (excessKwh[from] <= tolerance) {
      sources[from >> 6] &= ~(1L << from);
      openSources--;
    }
    if (intoShortNodes && excessKwh[to] >= -tolerance) {
      sinks[to >> 6] &= ~(1L << to);
      openSinks--;
    }
  }

  private void pushThrough(int member, boolean intoShortNodes) {
    int car = arcs.members[member];
    while (true) {
      long draw = random.nextLong();
      int giver = pickEntry(member, arcs.gives, sources, (int) (draw >>> 48));
      int taker = giver < 0 ? -1 : pickEntry(member, arcs.takes, sinks, (char) (draw >>> 32));
      if (taker < 0) {
        return;
      }
      int from = pickNode(giver, arcs.gives, sources, (char) (draw >>> 16));
      int to = pickNode(taker, arcs.takes, sinks, (char) draw);
      double kwh = Math.min(excessKwh[from], Math.min(arcs.held(car, from), arcs.room(car, to)));
      if (intoShortNodes) {
        kwh = Math.min(kwh, -excessKwh[to]);
      }
      arcs.add(car, giver, from, -kwh);
      arcs.add(car, taker, to, kwh);
      excessKwh[from] -= kwh;
      excessKwh[to] += kwh;
      close(from, to, intoShortNodes);
    }
  }

  /** One of a member's entries that meets the wanted nodes, or -1. The draw has 16 bits. */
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

  private int pickNode(int entry, long[] offered, long[] wanted, int draw) {
    int word = arcs.entryWord[entry];
    long choices = offered[entry] & wanted[word];
    int lowest = Long.numberOfTrailingZeros(choices);
    int span = 64 - Long.numberOfLeadingZeros(choices) - lowest;
    int start = lowest + ((span * draw) >>> 16);
    return word << 6 | (start + Long.numberOfTrailingZeros(choices >>> start));
  }
}
