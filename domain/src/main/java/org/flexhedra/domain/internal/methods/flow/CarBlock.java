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
 * A block of the {@code flow} method. It holds the cars that can still move energy within its
 * elements, and settles by a maximum flow that changes their schedules in place. The decomposition
 * sees only its steps and its spare.
 */
public final class CarBlock implements Block<CarBlock> {
  private static final double TOLERANCE = 1e-12;
  private static final double LEAST_TARGET_MARGIN = 1.0 / 32;

  private final StepEnergies energies;
  private final double[] spareKwh;
  private final double unitKwh;
  private final FlowNodes nodes;
  private int[] members;
  // Of an inner node, only what it does not pass on, which must end as nothing.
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
   * The block of all elements, which starts from schedules that each car can run. They may overload
   * circuits.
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

  /** Its elements that are circuits. */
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

  /** The flow really moves energy toward a target, so a far one costs time and breaks up runs. */
  @Override
  public double targetMargin() {
    // Less than one car's share saves nothing, and only moves its energy in more pieces.
    return Math.max(LEAST_TARGET_MARGIN, 1.0 / Math.max(1, energies.cars.size));
  }

  @Override
  public @Nullable Cut<CarBlock> settle(double[] targetKwh, boolean mayGuess, Deadline deadline) {
    ResidualArcs used = arcs();
    arcs = null;
    members = new int[0];
    double tolerance = TOLERANCE * unitKwh;
    double[] wantedKwh = Arrays.copyOf(targetKwh, nodes.size());
    double[] excessKwh = Vectors.minus(loadKwh, wantedKwh);
    MaxFlow flow = new MaxFlow(used, excessKwh, tolerance);
    boolean finished = flow.run(deadline);
    loadKwh = Vectors.plus(wantedKwh, excessKwh);
    boolean[] early = new boolean[nodes.size()];
    boolean anyStarved = false;
    for (int node = 0; node < early.length; node++) {
      early[node] = flow.isStarved(node);
      anyStarved |= early[node];
    }
    return finished && anyStarved && Vectors.max(excessKwh) > tolerance
        ? new Cut<>(part(used, early, true), part(used, early, false), false)
        : null;
  }

  private CarBlock part(ResidualArcs used, boolean[] early, boolean keepEarly) {
    int[] kept = Orders.select(Orders.identity(early.length), early, keepEarly);
    return new CarBlock(
        energies,
        spareKwh,
        unitKwh,
        nodes.part(kept),
        used.carsFreeIn(early, keepEarly),
        Vectors.at(loadKwh, kept));
  }

  @Override
  public double[] energyKwh() {
    return Arrays.copyOf(loadKwh, nodes.outer);
  }
}
