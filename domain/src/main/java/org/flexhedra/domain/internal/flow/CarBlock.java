package org.flexhedra.domain.internal.flow;

import java.util.Arrays;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.decomposition.Block;
import org.jspecify.annotations.Nullable;

/**
 * A block of the {@code flow} method. It holds the cars that can still move energy within its
 * elements, and settles by a maximum flow that changes their schedules in place.
 */
public final class CarBlock implements Block<CarBlock> {
  private static final double TOLERANCE = 1e-12;

  private final StepEnergies energies;
  private final double[] spareKwh;
  private final double unitKwh;
  private final int[] elements;
  private int[] members;
  private double[] loadKwh;
  private @Nullable Arcs arcs;

  private CarBlock(
      StepEnergies energies,
      double[] spareKwh,
      double unitKwh,
      int[] elements,
      int[] members,
      double[] loadKwh) {
    this.energies = energies;
    this.spareKwh = spareKwh;
    this.unitKwh = unitKwh;
    this.elements = elements;
    this.members = members;
    this.loadKwh = loadKwh;
  }

  /** Spreads each car's minimum evenly over its stay, and returns the block of all elements. */
  public static CarBlock whole(StepEnergies energies, double unitKwh) {
    Cars cars = energies.cars;
    double[] spareKwh = new double[cars.size];
    for (int car = 0; car < cars.size; car++) {
      double share = cars.leastKwh[car] > 0 ? cars.leastKwh[car] / cars.capacityKwh(car) : 0;
      for (int step = cars.first[car]; step <= cars.last[car]; step++) {
        energies.set(car, step, Math.min(1, share) * cars.capacityKwh(car, step));
      }
      spareKwh[car] = cars.mostKwh[car] - cars.leastKwh[car];
    }
    double[] loadKwh = energies.loadKwh();
    double untakenKwh = Vectors.sum(spareKwh);
    if (untakenKwh > 0) {
      loadKwh = Arrays.copyOf(loadKwh, loadKwh.length + 1);
      loadKwh[loadKwh.length - 1] = untakenKwh;
    }
    int[] elements = Orders.identity(loadKwh.length);
    return new CarBlock(energies, spareKwh, unitKwh, elements, Orders.identity(cars.size), loadKwh);
  }

  // Built when the block's turn comes, so that waiting blocks hold little memory.
  private Arcs arcs() {
    if (arcs == null) {
      arcs = new Arcs(energies, spareKwh, elements, members);
    }
    return arcs;
  }

  @Override
  public int[] elements() {
    return elements;
  }

  @Override
  public double totalKwh() {
    return Vectors.sum(loadKwh);
  }

  @Override
  public double[] floorKwh() {
    return Vectors.minus(loadKwh, arcs().heldKwh);
  }

  @Override
  public double[] ceilingKwh() {
    return Vectors.plus(loadKwh, arcs().roomKwh);
  }

  @Override
  public @Nullable Cut<CarBlock> settle(double[] targetKwh, boolean mayGuess, Deadline deadline) {
    Arcs used = arcs();
    arcs = null;
    members = new int[0];
    double tolerance = TOLERANCE * unitKwh;
    double[] excessKwh = Vectors.minus(loadKwh, targetKwh);
    MaxFlow flow = new MaxFlow(used, excessKwh, tolerance);
    boolean finished = flow.run(deadline);
    loadKwh = Vectors.plus(targetKwh, excessKwh);
    boolean[] early = new boolean[elements.length];
    boolean anyStarved = false;
    for (int node = 0; node < early.length; node++) {
      early[node] = flow.isStarved(node);
      anyStarved |= early[node];
    }
    return finished && anyStarved && Vectors.max(excessKwh) > tolerance
        ? new Cut<>(part(used, early, true), part(used, early, false), false)
        : null;
  }

  private CarBlock part(Arcs used, boolean[] early, boolean keepEarly) {
    int[] nodes = Orders.select(Orders.identity(early.length), early, keepEarly);
    return new CarBlock(
        energies,
        spareKwh,
        unitKwh,
        Orders.select(elements, early, keepEarly),
        used.carsFreeIn(early, keepEarly),
        Vectors.at(loadKwh, nodes));
  }

  @Override
  public double[] energyKwh() {
    return loadKwh;
  }
}
