package org.flexhedra.domain.internal.model.site;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.model.cars.Cars;

/**
 * The site's tree of circuits, reduced to those whose limits the cars could reach, so that the
 * optimiser and the schedulers need not look at the others. Each circuit that is kept is called a
 * <em>branch</em>. Branch 0 is the grid connection, and every branch is numbered before the
 * branches below it.
 */
public final class BindingCircuits {
  public final int branches;

  /**
   * For each branch, its circuit, the branch above it or -1, and the first and last slot of the
   * cars under it.
   */
  public final int[] circuit;

  public final int[] parent;
  public final int[] first;
  public final int[] last;

  /** The lowest branch above each car. */
  public final int[] branchOfCar;

  /** The kWh of a circuit, or of a car, in each slot. */
  @FunctionalInterface
  public interface SlotKwh {
    IntToDoubleFunction of(int owner);
  }

  /**
   * The cars must all be under the circuit {@code top}. {@code demand} is the most that a car may
   * ask of a room.
   */
  public BindingCircuits(Circuits tree, int top, Cars cars, SlotKwh room, SlotKwh demand) {
    this(tree, top, cars, room, demand, new int[0]);
  }

  /** The same, with some rising circuits kept whether they bind or not. */
  public BindingCircuits(
      Circuits tree, int top, Cars cars, SlotKwh room, SlotKwh demand, int[] alsoKept) {
    this(
        tree,
        top,
        cars,
        car -> CarCircuits.circuitOf(tree, cars.fleet, cars.session[car]),
        room,
        demand,
        alsoKept);
  }

  /**
   * The same for a tree that is not the site's own, in which {@code circuitOfCar} places each car.
   */
  BindingCircuits(
      Circuits tree,
      int top,
      Cars cars,
      IntUnaryOperator circuitOfCar,
      SlotKwh room,
      SlotKwh demand,
      int[] alsoKept) {
    int count = tree.end(top) - top;
    int[] ofCar = new int[cars.size];
    int[] firstCar = new int[count];
    int[] nextCar = new int[count > 1 ? cars.size : 0];
    Arrays.fill(firstCar, -1);
    // With no circuit below the top, there is nothing to find out about a car.
    for (int car = 0; car < nextCar.length; car++) {
      ofCar[car] = circuitOfCar.applyAsInt(car) - top;
      nextCar[car] = firstCar[ofCar[car]];
      firstCar[ofCar[car]] = car;
    }
    int[] from = new int[count];
    int[] to = new int[count];
    Arrays.fill(from, cars.slots);
    Arrays.fill(to, -1);
    boolean[] binds = new boolean[count];
    // Going backwards finishes one circuit of each depth at a time, so each depth needs one sum.
    List<double[]> reachKwh = new ArrayList<>();
    for (int own = count - 1; own > 0; own--) {
      int depth = tree.depth(top + own);
      while (reachKwh.size() <= depth) {
        reachKwh.add(new double[cars.slots]);
      }
      double[] reach = reachKwh.get(depth);
      for (int car = firstCar[own]; car >= 0; car = nextCar[car]) {
        from[own] = Math.min(from[own], cars.first[car]);
        to[own] = Math.max(to[own], cars.last[car]);
        IntToDoubleFunction kwh = demand.of(car);
        for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
          reach[slot] += kwh.applyAsDouble(slot);
        }
      }
      binds[own] =
          from[own] <= to[own]
              && passUp(reach, reachKwh.get(depth - 1), from[own], to[own], room.of(top + own));
      int above = tree.parent(top + own) - top;
      from[above] = Math.min(from[above], from[own]);
      to[above] = Math.max(to[above], to[own]);
    }
    from[0] = 0;
    to[0] = cars.slots - 1;
    binds[0] = true;
    Arrays.stream(alsoKept).forEach(own -> binds[own - top] = true);
    int[] kept = Orders.select(Orders.identity(count), binds, true);
    int[] branchOf = new int[count];
    for (int own = 1, next = 1; own < count; own++) {
      branchOf[own] = binds[own] ? next++ : branchOf[tree.parent(top + own) - top];
    }
    branches = kept.length;
    circuit = Arrays.stream(kept).map(own -> top + own).toArray();
    parent =
        Arrays.stream(kept)
            .map(own -> own == 0 ? -1 : branchOf[tree.parent(top + own) - top])
            .toArray();
    first = Orders.at(from, kept);
    last = Orders.at(to, kept);
    branchOfCar = count > 1 ? Orders.at(branchOf, ofCar) : ofCar;
  }

  /**
   * Moves what a room lets through to the circuit above, and returns whether it kept anything back.
   */
  private static boolean passUp(
      double[] reach, double[] above, int from, int to, IntToDoubleFunction room) {
    boolean binds = false;
    for (int slot = from; slot <= to; slot++) {
      double kwh = room.applyAsDouble(slot);
      binds |= reach[slot] > kwh * (1 + 1e-13);
      above[slot] += Math.min(kwh, reach[slot]);
      reach[slot] = 0;
    }
    return binds;
  }
}
