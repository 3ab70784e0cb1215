package org.flexhedra.domain.internal.methods.flow;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.decomposition.Block;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.site.Network;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether the cars can together take a proposed energy in each of some time steps, by
 * shifting energy within their charging schedules. It is how the planning method {@code flow}
 * answers the proposals of {@code Decomposition}, the search for the cheapest total load.
 *
 * <p>A {@link MaxFlow} changes the schedules in place until they reach the target, or finds the
 * steps in which the cars fall short. The search then plans those steps and the rest as two smaller
 * blocks. The flow also has a node for each circuit in each step. Those nodes are hidden from the
 * decomposition, which sees only the steps and the <em>spare</em>, an extra step for the energy
 * that cars could take and do not.
 */
public final class CarBlock implements Block<CarBlock> {
  private static final double TOLERANCE = 1e-12;
  private static final double LEAST_TARGET_MARGIN = 1.0 / 32;

  private final StepEnergies energies;
  private final double[] spareKwh;
  private final double unitKwh;
  private final FlowNodes nodes;
  private int[] members;
  // By node. A circuit's node counts only the energy that it does not pass to its parent, which
  // must end as 0.
  private double[] loadKwh;
  private @Nullable ResidualArcs arcs;

  private CarBlock(
      StepEnergies energies,
      double[] spareKwh,
      double unitKwh,
      FlowNodes nodes,
      int[] members,
      double[] loadKwh) {
    this.energies = energies;
    this.spareKwh = spareKwh;
    this.unitKwh = unitKwh;
    this.nodes = nodes;
    this.members = members;
    this.loadKwh = loadKwh;
  }

  /**
   * The first block, with all elements. The starting schedules must be ones that each car can run,
   * but may overload circuits.
   */
  public static CarBlock whole(StepEnergies energies, Network network, double unitKwh) {
    Cars cars = energies.cars;
    double[] spareKwh = new double[cars.size];
    Arrays.setAll(
        spareKwh,
        car ->
            cars.leastKwh[car] < cars.mostKwh[car]
                ? Math.max(0, cars.mostKwh[car] - energies.totalKwh(car))
                : 0);
    boolean hasRanges = !Arrays.equals(cars.leastKwh, cars.mostKwh);
    double[] ownKwh = network.ownLoadKwh(energies);
    ownKwh[network.steps] = Vectors.sum(spareKwh);
    FlowNodes nodes =
        new FlowNodes(
            network,
            IntStream.range(0, network.size)
                .filter(element -> element != network.steps || hasRanges)
                .toArray());
    double[] loadKwh = Vectors.at(ownKwh, nodes.elements);
    nodes.passUp(loadKwh);
    return new CarBlock(energies, spareKwh, unitKwh, nodes, Orders.identity(cars.size), loadKwh);
  }

  // Built when the block's turn comes, so that waiting blocks hold little memory.
  private ResidualArcs arcs() {
    if (arcs == null) {
      arcs = new ResidualArcs(energies, spareKwh, nodes, members);
    }
    return arcs;
  }

  @Override
  public int[] elements() {
    return Arrays.copyOf(nodes.elements, nodes.outer);
  }

  /** The block's elements that stand for a circuit in a step. */
  public int[] innerElements() {
    return Arrays.copyOfRange(nodes.elements, nodes.outer, nodes.size());
  }

  @Override
  public double totalKwh() {
    return Vectors.sum(loadKwh);
  }

  @Override
  public double[] floorKwh() {
    return Vectors.minus(energyKwh(), nodes.reachKwh(arcs().heldKwh, false));
  }

  @Override
  public double[] ceilingKwh() {
    return nodes.reachKwh(Vectors.plus(loadKwh, arcs().roomKwh), true);
  }

  /**
   * Small, because the flow really moves energy toward a target: a distant target costs time and
   * breaks up runs.
   */
  @Override
  public double targetMargin() {
    // A margin below one car's share saves no time, and only moves that car's energy in more
    // pieces.
    return Math.max(LEAST_TARGET_MARGIN, 1.0 / Math.max(1, energies.cars.size));
  }

  @Override
  public @Nullable Cut<CarBlock> settle(double[] targetKwh, boolean mayGuess, Deadline deadline) {
    ResidualArcs settledArcs = arcs();
    arcs = null;
    members = new int[0];
    double tolerance = TOLERANCE * unitKwh;
    double[] wantedKwh = Arrays.copyOf(targetKwh, nodes.size());
    double[] excessKwh = Vectors.minus(loadKwh, wantedKwh);
    MaxFlow flow = new MaxFlow(settledArcs, excessKwh, tolerance);
    boolean finished = flow.run(deadline);
    loadKwh = Vectors.plus(wantedKwh, excessKwh);
    boolean[] early = new boolean[nodes.size()];
    boolean anyReachesDeficit = false;
    for (int node = 0; node < early.length; node++) {
      early[node] = flow.canReachDeficit(node);
      anyReachesDeficit |= early[node];
    }
    return finished && anyReachesDeficit && Vectors.max(excessKwh) > tolerance
        ? new Cut<>(part(settledArcs, early, true), part(settledArcs, early, false), false)
        : null;
  }

  private CarBlock part(ResidualArcs settledArcs, boolean[] early, boolean keepEarly) {
    int[] kept = Orders.select(Orders.identity(early.length), early, keepEarly);
    return new CarBlock(
        energies,
        spareKwh,
        unitKwh,
        nodes.part(kept),
        settledArcs.carsFreeIn(early, keepEarly),
        Vectors.at(loadKwh, kept));
  }

  @Override
  public double[] energyKwh() {
    return Arrays.copyOf(loadKwh, nodes.outer);
  }
}
