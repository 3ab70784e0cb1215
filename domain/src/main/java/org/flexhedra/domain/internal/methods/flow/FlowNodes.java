package org.flexhedra.domain.internal.methods.flow;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * Some rising elements of a network, numbered from 0. An inner node whose parent is among them has
 * a <em>link</em>, which passes from nothing up to its room on to that parent. Any other inner node
 * keeps passing what it does.
 */
public final class FlowNodes {
  public final Network network;
  public final int[] elements;

  /** The number of nodes that are steps or the spare. The inner ones follow. */
  public final int outer;

  /** The node that each is linked to, or -1. */
  public final int[] parent;

  public final double[] passedKwh;
  public final double[] roomKwh;

  /** Each node's linked children are those from its number here up to the next node's. */
  final int[] childrenBefore;

  final int[] children;

  /** Nodes whose links pass nothing yet. */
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

  /** Some of these nodes, in rising order, with their links as they are now. */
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

  /** What a node's link could pass on beyond what it does. */
  public double freeKwh(int node) {
    return roomKwh[node] - passedKwh[node];
  }

  /** Passes each node's excess, or its lack, up the links as far as they allow. */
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

  /** How far each outer node's load could rise, or fall, if each node's own could by this much. */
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
