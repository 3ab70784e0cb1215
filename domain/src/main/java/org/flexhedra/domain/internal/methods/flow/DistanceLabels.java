package org.flexhedra.domain.internal.methods.flow;

import java.util.Arrays;

/**
 * Guides {@link MaxFlow}, which shifts the cars' charging from time steps with too much energy to
 * steps with too little. For each step, it counts how many moves it takes to get energy from there
 * to a step with too little, so that energy goes the shortest way.
 *
 * <p>The labelled <em>nodes</em> are steps, or circuits in a step, and the labels come from a
 * backward breadth-first search on bit sets. Level 0 has the nodes with a deficit. A car that can
 * take energy in a node of one level belongs to the next level. So do the unlabelled nodes where
 * that car can give energy up, and the unlabelled nodes whose circuit links can bring energy to the
 * level. {@link ResidualArcs} defines members, words and entries.
 */
final class DistanceLabels {
  /** The labelled nodes by level, and the number of them before each level. */
  final int[] nodes;

  final int[] nodesBefore;

  /** The reached members by level, and the number of them before each level. Level 0 has none. */
  final int[] members;

  final int[] membersBefore;

  private final ResidualArcs arcs;
  private final int[] entriesBeforeWord;
  private final int[] entriesByWord;
  private final int[] entryMember;
  // Scratch space for one labelling: each word's entries that have not touched the frontier yet,
  // where each word's list ends, and the entries that have just touched the frontier.
  private final int[] waiting;
  private final int[] waitingEnd;
  private final int[] touching;
  private final long[] labelled;
  private final long[] frontier;
  private final boolean[] reached;
  private int nodeCount;
  private int memberCount;
  private int depth;
  private double negligibleLinkKwh;

  DistanceLabels(ResidualArcs arcs) {
    this.arcs = arcs;
    int words = (arcs.nodes + 63) >> 6;
    nodes = new int[arcs.nodes];
    nodesBefore = new int[arcs.nodes + 2];
    members = new int[arcs.members.length];
    membersBefore = new int[arcs.nodes + 2];
    labelled = new long[words];
    frontier = new long[words];
    reached = new boolean[members.length];
    // Listing the entries by word lets a level skip the cars that are far from it in time.
    entriesBeforeWord = new int[words + 1];
    for (int word : arcs.entryWord) {
      entriesBeforeWord[word + 1]++;
    }
    for (int word = 0; word < words; word++) {
      entriesBeforeWord[word + 1] += entriesBeforeWord[word];
    }
    int[] next = entriesBeforeWord.clone();
    entriesByWord = new int[arcs.entryWord.length];
    entryMember = new int[arcs.entryWord.length];
    waiting = new int[entriesByWord.length];
    waitingEnd = new int[words];
    touching = new int[entriesByWord.length];
    for (int member = 0; member < members.length; member++) {
      for (int entry = arcs.entriesBefore[member];
          entry < arcs.entriesBefore[member + 1];
          entry++) {
        entriesByWord[next[arcs.entryWord[entry]]++] = entry;
        entryMember[entry] = member;
      }
    }
  }

  /**
   * Labels the nodes, and returns the deepest level that has an excess, or 0 if no excess can reach
   * a deficit.
   */
  int label(double[] excessKwh, double tolerance) {
    Arrays.fill(labelled, 0);
    Arrays.fill(reached, false);
    System.arraycopy(entriesByWord, 0, waiting, 0, waiting.length);
    System.arraycopy(entriesBeforeWord, 1, waitingEnd, 0, waitingEnd.length);
    nodeCount = 0;
    memberCount = 0;
    negligibleLinkKwh = tolerance / 16;
    int unlabelledSources = 0;
    for (int node = 0; node < excessKwh.length; node++) {
      if (excessKwh[node] < -tolerance) {
        labelled[node >> 6] |= 1L << node;
        nodes[nodeCount++] = node;
      } else if (excessKwh[node] > tolerance) {
        unlabelledSources++;
      }
    }
    int deepestSource = 0;
    nodesBefore[1] = nodeCount;
    for (depth = 1; unlabelledSources > 0 && nodesBefore[depth - 1] < nodeCount; depth++) {
      labelNextLevel();
      for (int place = nodesBefore[depth]; place < nodeCount; place++) {
        if (excessKwh[nodes[place]] > tolerance) {
          unlabelledSources--;
          deepestSource = depth;
        }
      }
    }
    return deepestSource;
  }

  private void labelNextLevel() {
    int from = nodesBefore[depth - 1];
    int to = nodesBefore[depth];
    for (int place = from; place < to; place++) {
      frontier[nodes[place] >> 6] |= 1L << nodes[place];
    }
    for (int place = from; place < to; place++) {
      int word = nodes[place] >> 6;
      if (frontier[word] != 0) {
        reachMembers(word, frontier[word]);
        frontier[word] = 0;
      }
    }
    for (int place = from; place < to && arcs.links.hasLinks(); place++) {
      reachLinked(nodes[place]);
    }
    nodesBefore[depth + 1] = nodeCount;
    membersBefore[depth + 1] = memberCount;
  }

  private void reachLinked(int node) {
    FlowNodes links = arcs.links;
    if (links.parent[node] >= 0 && links.passedKwh[node] > negligibleLinkKwh) {
      labelOnce(links.parent[node]);
    }
    for (int place = links.childrenBefore[node]; place < links.childrenBefore[node + 1]; place++) {
      if (links.freeKwh(links.children[place]) > negligibleLinkKwh) {
        labelOnce(links.children[place]);
      }
    }
  }

  private void labelOnce(int node) {
    if (!isLabelled(node)) {
      labelled[node >> 6] |= 1L << node;
      nodes[nodeCount++] = node;
    }
  }

  private void reachMembers(int word, long frontierNodes) {
    long[] takes = arcs.takes;
    int kept = entriesBeforeWord[word];
    int count = 0;
    // Partitioned without a branch, as the processor cannot predict which entries touch the
    // frontier.
    for (int place = kept, end = waitingEnd[word]; place < end; place++) {
      int entry = waiting[place];
      long shared = takes[entry] & frontierNodes;
      int touches = (int) ((shared | -shared) >>> 63);
      waiting[kept] = entry;
      touching[count] = entry;
      kept += 1 - touches;
      count += touches;
    }
    waitingEnd[word] = kept;
    for (int place = 0; place < count; place++) {
      int member = entryMember[touching[place]];
      if (!reached[member]) {
        reach(member);
      }
    }
  }

  private void reach(int member) {
    reached[member] = true;
    members[memberCount++] = member;
    for (int entry = arcs.entriesBefore[member]; entry < arcs.entriesBefore[member + 1]; entry++) {
      int word = arcs.entryWord[entry];
      for (long fresh = arcs.gives[entry] & ~labelled[word]; fresh != 0; fresh &= fresh - 1) {
        nodes[nodeCount++] = word << 6 | Long.numberOfTrailingZeros(fresh);
        labelled[word] |= Long.lowestOneBit(fresh);
      }
    }
  }

  boolean isLabelled(int node) {
    return (labelled[node >> 6] & 1L << node) != 0;
  }
}
