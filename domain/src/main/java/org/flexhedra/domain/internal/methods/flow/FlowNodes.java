package org.flexhedra.domain.internal.methods.flow;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * Lists the times and places between which {@link MaxFlow} may shift charging, such as "the whole
 * site at 18:00" and "the garage's circuit at 18:00". It tracks how much energy passes through each
 * circuit, so that no shift breaks a power limit.
 *
 * <p>Each is a <em>node</em> of the flow's graph. The nodes are a subset of a {@link Network}'s
 * elements, renumbered from 0 in rising order. An <em>outer</em> node is a step, or the
 * <em>spare</em>, an extra step for the energy that cars could take and do not. An <em>inner</em>
 * node is a circuit in a step. If an inner node's parent is in the subset too, the two have a
 * <em>link</em>, whose flow may vary from 0 to what the circuit's limit allows; the flow through
 * any other inner node is fixed.
 */
public final class FlowNodes {
  public final Network network;
  public final int[] elements;

  /** The number of outer nodes. The inner nodes are numbered after them. */
  public final int outer;

  /** Each node's parent, or -1 if the node has no link upward. */
  public final int[] parent;

  /** The flow on each node's link to its parent, and then that link's capacity. */
  public final double[] passedKwh;

  public final double[] roomKwh;

  /**
   * A node's linked children are in {@code children}, from {@code childrenBefore[node]} up to
   * {@code childrenBefore[node + 1]}.
   */
  final int[] childrenBefore;

  final int[] children;

  /** The nodes for some elements in rising order, with no flow on any link yet. */
  public FlowNodes(Network network, int[] elements) {
    this(
        network,
        elements,
        parentsIn(network, elements),
        new double[elements.length],
        Vectors.at(network.roomKwh, elements));
  }

  private FlowNodes(
      Network network, int[] elements, int[] parent, double[] passedKwh, double[] roomKwh) {
    this.network = network;
    this.elements = elements;
    this.parent = parent;
    this.passedKwh = passedKwh;
    this.roomKwh = roomKwh;
    outer = Orders.firstAtLeast(elements, network.steps + 1);
    childrenBefore = new int[elements.length + 1];
    for (int node = outer; node < elements.length; node++) {
      if (parent[node] >= 0) {
        childrenBefore[parent[node] + 1]++;
      }
    }
    for (int node = 0; node < elements.length; node++) {
      childrenBefore[node + 1] += childrenBefore[node];
    }
    children = new int[childrenBefore[elements.length]];
    int[] next = childrenBefore.clone();
    for (int node = outer; node < elements.length; node++) {
      if (parent[node] >= 0) {
        children[next[parent[node]]++] = node;
      }
    }
  }

  private static int[] parentsIn(Network network, int[] elements) {
    IntUnaryOperator nodeOf = Orders.placesIn(elements, elements.length);
    return Arrays.stream(elements)
        .map(
            element ->
                network.parent[element] < 0 ? -1 : nodeOf.applyAsInt(network.parent[element]))
        .toArray();
  }

  /** A subset of these nodes, given in rising order. The links keep their present flows. */
  public FlowNodes part(int[] nodes) {
    int[] parents = new int[nodes.length];
    IntUnaryOperator placeOf = Orders.placesIn(nodes, nodes.length);
    for (int place = 0; place < nodes.length; place++) {
      int above =
          parent[nodes[place]] < 0 ? nodes.length : placeOf.applyAsInt(parent[nodes[place]]);
      parents[place] = above < nodes.length && nodes[above] == parent[nodes[place]] ? above : -1;
    }
    return new FlowNodes(
        network,
        Orders.at(elements, nodes),
        parents,
        Vectors.at(passedKwh, nodes),
        Vectors.at(roomKwh, nodes));
  }

  public int size() {
    return elements.length;
  }

  public boolean hasLinks() {
    return children.length > 0;
  }

  /** The unused capacity of a node's link to its parent. */
  public double freeKwh(int node) {
    return roomKwh[node] - passedKwh[node];
  }

  /**
   * Passes each node's excess or deficit up the links, as far as their flows and capacities allow.
   */
  public void passUp(double[] excessKwh) {
    for (int node = size() - 1; node >= outer; node--) {
      if (parent[node] >= 0) {
        pass(node, Math.max(-passedKwh[node], Math.min(freeKwh(node), excessKwh[node])), excessKwh);
      }
    }
  }

  /** Moves excess from a node to its parent; a negative amount moves it down. */
  void pass(int node, double kwh, double[] excessKwh) {
    passedKwh[node] += kwh;
    excessKwh[node] -= kwh;
    excessKwh[parent[node]] += kwh;
  }

  /**
   * How far the load of each outer node could rise or fall through the links, if the cars directly
   * on each node could change their load by {@code ownKwh}.
   */
  double[] reachKwh(double[] ownKwh, boolean rising) {
    double[] kwh = ownKwh.clone();
    for (int node = size() - 1; node >= outer; node--) {
      if (parent[node] >= 0) {
        kwh[parent[node]] += Math.min(kwh[node], rising ? freeKwh(node) : passedKwh[node]);
      }
    }
    return Arrays.copyOf(kwh, outer);
  }
}
