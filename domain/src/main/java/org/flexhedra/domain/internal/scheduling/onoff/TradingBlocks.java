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
 * Finds which cars can swap energy between which time steps, as when one car charges earlier and
 * another later, without changing any car's or any step's total. {@link OnOff}, the scheduler that
 * makes chargers start and stop seldom, rearranges each such <em>block</em> of cars and steps on
 * its own.
 *
 * <p>In the residual graph, a car points to the steps where it could take more, and a step points
 * to the cars that have energy there. A circuit and its parent point to each other as far as the
 * circuit's load may rise or fall. Every trade is a cycle, so the blocks are the strongly connected
 * components. Tarjan's algorithm (1972) finds them in time linear in the stays.
 */
final class TradingBlocks {
  // Less than this share of a full step is an optimiser's rounding, and makes no edge.
  private static final double NEGLIGIBLE_SHARE = 1e-7;

  private final FlowNodes flowNodes;
  private final int steps;
  // The graph's adjacency lists. Its nodes are the steps of all circuits, and then the cars.
  private final int[] edgesBefore;
  private final int[] edgesEnd;
  private final int[] edges;

  /** Some nodes, and the cars that can move energy among those nodes. */
  static final class Block {
    final FlowNodes nodes;
    final int[] cars;

    Block(FlowNodes nodes, int[] cars) {
      this.nodes = nodes;
      this.cars = cars;
    }
  }

  private TradingBlocks(StepEnergies energies, FlowNodes flowNodes, int[] group) {
    Cars cars = energies.cars;
    this.flowNodes = flowNodes;
    steps = flowNodes.size();
    edgesBefore = new int[steps + group.length + 1];
    // Each node gets room for every edge that it could have.
    int[] arriving = new int[steps + 1];
    IntUnaryOperator placeOf = Orders.placesIn(flowNodes.elements, group.length);
    int[] from =
        Arrays.stream(group)
            .map(car -> placeOf.applyAsInt(flowNodes.network.shift(car) + cars.first[car]))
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
      if (flowNodes.parent[step] >= 0) {
        edgesBefore[step + 1]++;
        edgesBefore[flowNodes.parent[step] + 1]++;
      }
    }
    for (int node = 1; node < edgesBefore.length; node++) {
      edgesBefore[node] += edgesBefore[node - 1];
    }
    edges = new int[edgesBefore[edgesBefore.length - 1]];
    int[] next = edgesBefore.clone();
    edgesEnd = next;
    for (int member = 0; member < group.length; member++) {
      addEdgesOfCar(
          energies, group[member], steps + member, cars.first[group[member]] - from[member], next);
    }
    for (int step = flowNodes.outer; step < steps; step++) {
      double negligibleKwh = NEGLIGIBLE_SHARE * flowNodes.passedKwh[step];
      if (flowNodes.freeKwh(step) > negligibleKwh) {
        edges[next[step]++] = flowNodes.parent[step];
      }
      if (flowNodes.passedKwh[step] > NEGLIGIBLE_SHARE) {
        edges[next[flowNodes.parent[step]]++] = step;
      }
    }
  }

  private void addEdgesOfCar(StepEnergies energies, int car, int node, int firstStep, int[] next) {
    Cars cars = energies.cars;
    double[] page = energies.page(car);
    int base = energies.base(car);
    double negligibleKwh = NEGLIGIBLE_SHARE * cars.innerKwh[car];
    int edge = next[node];
    for (int step = cars.first[car], last = cars.last[car]; step <= last; step++) {
      if (page[base + step] > negligibleKwh) {
        edges[next[step - firstStep]++] = node;
      }
      if (page[base + step] < cars.capacityKwh(car, step) - negligibleKwh) {
        edges[edge++] = step - firstStep;
      }
    }
    next[node] = edge;
  }

  /** The blocks in which cars have a choice, which takes at least two steps. */
  static List<Block> of(StepEnergies energies, FlowNodes flowNodes, int[] group) {
    return new TradingBlocks(energies, flowNodes, group).components(group);
  }

  /** Tarjan's algorithm, with an explicit stack in place of recursion. */
  private List<Block> components(int[] group) {
    int nodes = edgesBefore.length - 1;
    int[] visit = new int[nodes];
    int[] lowLink = new int[nodes];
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
          lowLink[node] = visits;
          pending[waiting++] = node;
        }
        int edge = next[node];
        int low = lowLink[node];
        for (int end = edgesEnd[node]; edge < end && visit[edges[edge]] != 0; edge++) {
          low = Math.min(low, lowLink[edges[edge]]);
        }
        next[node] = edge;
        lowLink[node] = low;
        if (edge < edgesEnd[node]) {
          path[++depth] = edges[edge];
          continue;
        }
        depth--;
        if (low == visit[node]) {
          int end = waiting;
          do {
            lowLink[pending[--waiting]] = Integer.MAX_VALUE;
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
              flowNodes.part(ownSteps),
              Arrays.stream(nodes, ownSteps.length, nodes.length)
                  .map(node -> group[node - steps])
                  .toArray()));
    }
  }
}
