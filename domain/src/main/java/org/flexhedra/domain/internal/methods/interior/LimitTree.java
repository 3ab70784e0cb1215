package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.LineRooms;
import org.flexhedra.domain.internal.model.site.BindingCircuits;

/**
 * Arranges a site's limits as the tree that the built-in solver, {@link PredictorCorrector}, works
 * through from the leaves up. Each <em>node</em> is the connection, a circuit's limit in kW, or all
 * three lines of a circuit's limit in amperes. A circuit that has both limits has its lines below
 * its kW.
 */
final class LimitTree {
  /** Each node comes after its parent. */
  final List<RowEntries> nodes = new ArrayList<>();

  /** For each node, the node above it or -1. */
  final int[] parent;

  final int[] nodeOfBranch;

  /** By the place in {@link LineRooms#circuits}. */
  final int[] nodeOfLines;

  LimitTree(CircuitEnergyBounds rooms) {
    BindingCircuits wiring = rooms.wiring;
    List<LineRooms.Lines> lines = rooms.lines.circuits;
    nodeOfBranch = new int[wiring.branches];
    nodeOfLines = new int[lines.size()];
    parent = new int[wiring.branches + lines.size()];
    Map<Integer, Integer> lowestOfCircuit = new HashMap<>();
    for (int branch = 0, place = 0; nodes.size() < parent.length; ) {
      boolean isBranch =
          place == lines.size()
              || (branch < wiring.branches && wiring.circuit[branch] <= lines.get(place).circuit());
      int circuit = isBranch ? wiring.circuit[branch] : lines.get(place).circuit();
      int node = nodes.size();
      parent[node] =
          rooms
              .site
              .tree
              .pathUp(circuit)
              .map(above -> lowestOfCircuit.getOrDefault(above, -1))
              .max()
              .orElse(-1);
      lowestOfCircuit.put(circuit, node);
      if (isBranch) {
        nodes.add(RowEntries.ofBranch(rooms, branch, node == 0 ? null : nodes.get(parent[node])));
        nodeOfBranch[branch++] = node;
      } else {
        nodes.add(RowEntries.ofLines(lines.get(place), nodes.get(parent[node])));
        nodeOfLines[place++] = node;
      }
    }
  }

  /** The lowest node above a group of cars. */
  int nodeOf(LineRooms.Group group) {
    return Math.max(
        nodeOfBranch[group.branch()], group.lowest() < 0 ? 0 : nodeOfLines[group.lowest()]);
  }
}
