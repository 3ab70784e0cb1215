package org.flexhedra.domain.internal.scheduling.onoff;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.methods.flow.FlowNodes;
import org.flexhedra.domain.internal.methods.flow.Rebalance;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;

/**
 * The default scheduler: rearranges the optimiser's charging schedules into few, long
 * <em>runs</em>, unbroken times at full power, so that chargers start and stop seldom.
 *
 * <p>Every step and every car keeps its total energy. A circuit's load may change, within the
 * circuit's limit.
 *
 * <p>{@link TradingBlocks} finds where cars have a choice. There {@link RunPlacer} gives each car
 * one run, {@link Rebalance} restores the steps' totals, and {@link TinyRunRemoval} tidies up. Cars
 * are taken in groups that each keep their own totals, so the groups run in parallel and stay in
 * the processor's cache.
 */
public final class OnOff {
  private static final int CARS_PER_GROUP = 2048;
  // Above this many cars, the errors of their runs cancel out in fewer passes.
  private static final int MANY_CARS = 1000;
  private static final double TOLERANCE = 1e-12;

  private OnOff() {}

  /** Rearranges {@code energies} in place. */
  public static void rearrange(StepEnergies energies, Network network) {
    Cars cars = energies.cars;
    // On a long horizon, only cars that are near in time can make up for each other.
    boolean byTime = cars.horizon.steps() > CARS_PER_GROUP / 4;
    int[] order =
        byTime || !network.isPlain()
            ? Orders.ascending(
                IntStream.range(0, cars.size)
                    .mapToDouble(car -> byTime ? cars.first[car] : network.shift(car))
                    .toArray())
            : Orders.identity(cars.size);
    int count = Math.max(1, cars.size / CARS_PER_GROUP);
    List<int[]> groups =
        Parallel.map(
            cars.size,
            Math.max(1, (cars.size + count - 1) / count),
            (from, to) -> Arrays.copyOfRange(order, from, to));
    double[] freeKwh =
        network.isPlain() ? new double[0] : freeForEachGroup(energies, network, groups);
    Parallel.forEach(
        groups.size(),
        1,
        (index, next) -> {
          int[] group = groups.get(index);
          FlowNodes nodes = new FlowNodes(network, elementsOf(network, cars, group));
          if (nodes.hasLinks()) {
            loadLinks(nodes, energies, group, freeKwh);
          }
          TradingBlocks.of(energies, nodes, group).forEach(block -> rearrange(energies, block));
        });
  }

  private static int[] elementsOf(Network network, Cars cars, int[] group) {
    return network.elementsOf(
        group,
        Arrays.stream(group).map(car -> cars.first[car]).min().orElse(0),
        Arrays.stream(group).map(car -> cars.last[car]).max().orElse(0));
  }

  /**
   * The unused room of each circuit in each step, divided equally among the groups that could use
   * it.
   */
  private static double[] freeForEachGroup(
      StepEnergies energies, Network network, List<int[]> groups) {
    int[] sharers = new int[network.size];
    groups.forEach(
        group ->
            Arrays.stream(elementsOf(network, energies.cars, group))
                .forEach(element -> sharers[element]++));
    double[] kwh = network.loadKwh(energies);
    Arrays.setAll(
        kwh,
        element ->
            Math.max(0, network.roomKwh[element] - kwh[element]) / Math.max(1, sharers[element]));
    return kwh;
  }

  /**
   * Sets each link's flow to the group's load, and the link's capacity to that load plus the
   * group's share of the unused room.
   */
  private static void loadLinks(
      FlowNodes nodes, StepEnergies energies, int[] group, double[] freeKwh) {
    Cars cars = energies.cars;
    for (int car : group) {
      int shift =
          Orders.firstAtLeast(nodes.elements, nodes.network.shift(car) + cars.first[car])
              - cars.first[car];
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        nodes.passedKwh[shift + step] += energies.kwh(car, step);
      }
    }
    for (int node = nodes.size() - 1; node >= nodes.outer; node--) {
      nodes.passedKwh[nodes.parent[node]] += nodes.passedKwh[node];
      nodes.roomKwh[node] = nodes.passedKwh[node] + freeKwh[nodes.elements[node]];
    }
  }

  private static void rearrange(StepEnergies energies, TradingBlocks.Block block) {
    RunPlacer placer = new RunPlacer(energies, block);
    for (int pass = 0; pass < (block.cars.length > MANY_CARS ? 2 : 3); pass++) {
      placer.placeAll();
    }
    Rebalance.run(
        energies, block.nodes, block.cars, placer.ownExcessKwh(), TOLERANCE * placer.meanKwh);
    TinyRunRemoval.sweep(energies, block);
  }
}
