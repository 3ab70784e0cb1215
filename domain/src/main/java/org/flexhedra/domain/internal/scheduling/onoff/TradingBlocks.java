package org.flexhedra.domain.internal.scheduling.onoff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.methods.flow.FlowNodes;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Finds where cars can trade energy without changing any total. A car points to the steps where it
 * has room, and a step to the cars that have energy there. A circuit and its parent point to each
 * other as their link allows. Every trade is a cycle, so it stays inside one strongly connected
 * component.
 */
final class TradingBlocks {
  // Less than this share of a full step is an optimiser's rounding, and links nothing.
  private static final double SLIVER = 1e-7;

  private final FlowNodes places;
  private final int steps;
  // The graph has the steps of all circuits, and then the cars.
  private final int[] edgesBefore;
  private final int[] edgesEnd;
  private final int[] edges;

  /** Some nodes, and the cars that are free in them. */
  static final class Block {
    final FlowNodes nodes;
    final int[] cars;

    Block(FlowNodes nodes, int[] cars) {
      this.nodes = nodes;
      this.cars = cars;
    }
  }

  private TradingBlocks(StepEnergies energies, FlowNodes places, int[] group) {
    Cars cars = energies.cars;
    this.places = places;
    steps = places.size();
    edgesBefore = new int[steps + group.length + 1];
    // Each node gets room for every edge that it could have.
    int[] arriving = new int[steps + 1];
    IntUnaryOperator placeOf = Orders.placesIn(places.elements, group.length);
    int[] from =
        Arrays.stream(group)
            .map(car -> placeOf.applyAsInt(places.network.shift(car) + cars.first[car]))
            .toArray();
    for (int member = 0; member < group.length; member++) {
      int stay = cars.staySteps(group[member]);
      arriving[from[member]]++;
      arriving[from[member] + stay]--;
      edgesBefore[steps + member + 1] = stay;
    }
    for (int step = 0, present = 0; step < steps; step++) {
      present += arriving[step];
      edgesBefore[step + 1] += present;
      if (places.parent[step] >= 0) {
        edgesBefore[step + 1]++;
        edgesBefore[places.parent[step] + 1]++;
      }
    }
    for (int node = 1; node < edgesBefore.length; node++) {
      edgesBefore[node] += edgesBefore[node - 1];
    }
    edges = new int[edgesBefore[edgesBefore.length - 1]];
    int[] next = edgesBefore.clone();
    edgesEnd = next;
    for (int member = 0; member < group.length; member++) {
      link(energies, group[member], steps + member, cars.first[group[member]] - from[member], next);
    }
    for (int step = places.outer; step < steps; step++) {
      double sliver = SLIVER * places.passedKwh[step];
      if (places.freeKwh(step) > sliver) {
        edges[next[step]++] = places.parent[step];
      }
      if (places.passedKwh[step] > SLIVER) {
        edges[next[places.parent[step]]++] = step;
      }
    }
  }

  private void link(StepEnergies energies, int car, int node, int firstStep, int[] next) {
    Cars cars = energies.cars;
    double[] page = energies.page(car);
    int base = energies.base(car);
    double sliver = SLIVER * cars.innerKwh[car];
    int edge = next[node];
    for (int step = cars.first[car], last = cars.last[car]; step <= last; step++) {
      if (page[base + step] > sliver) {
        edges[next[step - firstStep]++] = node;
      }
      if (page[base + step] < cars.capacityKwh(car, step) - sliver) {
        edges[edge++] = step - firstStep;
      }
    }
    next[node] = edge;
  }

  /** The blocks with a choice in them: two steps or more. */
  static List<Block> of(StepEnergies energies, FlowNodes places, int[] group) {
    return new TradingBlocks(energies, places, group).components(group);
  }

  /** Tarjan's algorithm, with its own stack. */
  private List<Block> components(int[] group) {
    int nodes = edgesBefore.length - 1;
    int[] visit = new int[nodes];
    int[] lowest = new int[nodes];
    int[] next = edgesBefore.clone();
    int[] path = new int[nodes];
    int[] pending = new int[nodes];
    int visits = 0;
    int waiting = 0;
    List<Block> blocks = new ArrayList<>();
    for (int root = 0; root < steps; root++) {
      path[0] = root;
      for (int depth = visit[root] == 0 ? 0 : -1; depth >= 0; ) {
        int node = path[depth];
        if (visit[node] == 0) {
          visit[node] = ++visits;
          lowest[node] = visits;
          pending[waiting++] = node;
        }
        int edge = next[node];
        int low = lowest[node];
        for (int end = edgesEnd[node]; edge < end && visit[edges[edge]] != 0; edge++) {
          low = Math.min(low, lowest[edges[edge]]);
        }
        next[node] = edge;
        lowest[node] = low;
        if (edge < edgesEnd[node]) {
          path[++depth] = edges[edge];
          continue;
        }
        depth--;
        if (low == visit[node]) {
          int end = waiting;
          do {
            lowest[pending[--waiting]] = Integer.MAX_VALUE;
          } while (pending[waiting] != node);
          if (end - waiting > 3) {
            addBlock(Arrays.copyOfRange(pending, waiting, end), group, blocks);
          }
        }
      }
    }
    return blocks;
  }

  private void addBlock(int[] nodes, int[] group, List<Block> blocks) {
    Arrays.sort(nodes);
    int[] ownSteps = Arrays.stream(nodes).filter(node -> node < steps).toArray();
    if (ownSteps.length > 1 && ownSteps.length < nodes.length) {
      blocks.add(
          new Block(
              places.part(ownSteps),
              Arrays.stream(nodes, ownSteps.length, nodes.length)
                  .map(node -> group[node - steps])
                  .toArray()));
    }
  }
}
