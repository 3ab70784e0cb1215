package org.flexhedra.domain.internal.onoff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;

/**
 * Finds where cars can trade energy without changing any total. A car points to the steps where it
 * has room, and a step to the cars that have energy there. Every trade is a cycle, so it stays
 * inside one strongly connected component.
 */
final class FreeBlocks {
  // Less than this share of a full step is an optimiser's rounding, and links nothing.
  private static final double SLIVER = 1e-7;

  private final int steps;
  private final int firstStep;
  // Nodes are the steps, and then the cars.
  private final int[] edgesBefore;
  private final int[] edges;

  /** Rising steps, and the cars that are free in them. */
  static final class Block {
    final int[] steps;
    final int[] cars;

    private Block(int[] steps, int[] cars) {
      this.steps = steps;
      this.cars = cars;
    }
  }

  private FreeBlocks(StepEnergies energies, int[] group) {
    Cars cars = energies.cars;
    firstStep = Arrays.stream(group).map(car -> cars.first[car]).min().orElse(0);
    steps = Arrays.stream(group).map(car -> cars.last[car]).max().orElse(0) + 1 - firstStep;
    edgesBefore = new int[steps + group.length + 1];
    // Each node gets room for every edge that it could have. Unused places point to node -1.
    int[] arriving = new int[steps + 1];
    for (int member = 0; member < group.length; member++) {
      int car = group[member];
      arriving[cars.first[car] - firstStep]++;
      arriving[cars.last[car] + 1 - firstStep]--;
      edgesBefore[steps + member + 1] = cars.staySteps(car);
    }
    for (int step = 0, present = 0; step < steps; step++) {
      present += arriving[step];
      edgesBefore[step + 1] = present;
    }
    for (int node = 1; node < edgesBefore.length; node++) {
      edgesBefore[node] += edgesBefore[node - 1];
    }
    edges = new int[edgesBefore[edgesBefore.length - 1]];
    Arrays.fill(edges, -1);
    int[] next = edgesBefore.clone();
    for (int member = 0; member < group.length; member++) {
      link(energies, group[member], steps + member, next);
    }
  }

  private void link(StepEnergies energies, int car, int node, int[] next) {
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
  }

  /** The blocks with a choice in them: two steps or more. */
  static List<Block> of(StepEnergies energies, int[] group) {
    return new FreeBlocks(energies, group).components(group);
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
        for (int end = edgesBefore[node + 1];
            edge < end && edges[edge] >= 0 && visit[edges[edge]] != 0;
            edge++) {
          low = Math.min(low, lowest[edges[edge]]);
        }
        next[node] = edge;
        lowest[node] = low;
        if (edge < edgesBefore[node + 1] && edges[edge] >= 0) {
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
    int[] ownSteps =
        Arrays.stream(nodes).filter(node -> node < steps).map(node -> node + firstStep).toArray();
    if (ownSteps.length > 1) {
      blocks.add(
          new Block(
              ownSteps,
              Arrays.stream(nodes, ownSteps.length, nodes.length)
                  .map(node -> group[node - steps])
                  .toArray()));
    }
  }
}
