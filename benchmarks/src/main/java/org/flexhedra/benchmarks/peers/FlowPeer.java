package org.flexhedra.benchmarks.peers;

import com.google.ortools.Loader;
import com.google.ortools.graph.MinCostFlow;
import com.google.ortools.graph.MinCostFlowBase;
import java.util.Arrays;
import org.flexhedra.benchmarks.work.Workload;

/**
 * Prices and a limit as a minimum-cost flow on OR-Tools: from the cars, through their circuits'
 * steps and the connection's, to the grid.
 */
public final class FlowPeer {
  private FlowPeer() {}

  /** The cost of the verified optimum. */
  public static double solve(Workload work) {
    Loader.loadNativeLibraries();
    Network network = new Network(work);
    int grid = network.cars + network.steps;
    int inner = network.circuitRoom.length * network.steps;
    long[] costs =
        network.risk.length == 0
            ? ranks(network.prices)
            : Arrays.stream(network.prices).mapToLong(FlowPeer::whole).toArray();
    MinCostFlow flow =
        new MinCostFlow(grid + 1 + inner, network.capacity.length + network.steps + inner);
    try {
      for (int car = 0; car < network.cars; car++) {
        flow.setNodeSupply(car, network.need[car]);
        for (int arc = network.arcsBefore[car]; arc < network.arcsBefore[car + 1]; arc++) {
          flow.addArcWithCapacityAndUnitCost(
              car,
              (inner == 0 ? network.cars : grid + 1 + car / Workload.CARS_A_CIRCUIT * network.steps)
                  + network.step(car, arc),
              network.capacity[arc],
              whole(network.riskOf(arc)));
        }
      }
      for (int step = 0; step < network.steps; step++) {
        flow.addArcWithCapacityAndUnitCost(
            network.cars + step, grid, network.limit[step], costs[step]);
      }
      for (int node = 0; node < inner; node++) {
        flow.addArcWithCapacityAndUnitCost(
            grid + 1 + node,
            network.cars + node % network.steps,
            network.circuitRoom[node / network.steps],
            0);
      }
      flow.setNodeSupply(grid, -Arrays.stream(network.need).sum());
      MinCostFlowBase.Status status =
          network.isOverloaded ? flow.solveMaxFlowWithMinCost() : flow.solve();
      if (status != MinCostFlowBase.Status.OPTIMAL) {
        throw new IllegalStateException("The flow ended as " + status + ".");
      }
      return network.verifiedCost(arc -> flow.getFlow(arc) / Network.JOULES_PER_KWH);
    } finally {
      flow.delete();
    }
  }

  // Prices have five decimals, and a hedge's chances are multiples of a 120th.
  private static long whole(double price) {
    return Math.round(price * 3e5);
  }

  // With no hedge, the optimum depends only on the order of the prices, and small costs need fewer
  // rounds of
  // scaling.
  private static long[] ranks(double[] prices) {
    double[] rising = Arrays.stream(prices).distinct().sorted().toArray();
    return Arrays.stream(prices).mapToLong(price -> Arrays.binarySearch(rising, price)).toArray();
  }
}
