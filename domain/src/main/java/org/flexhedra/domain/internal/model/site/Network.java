package org.flexhedra.domain.internal.model.site;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.jspecify.annotations.Nullable;

/**
 * The power limits of the site's circuits in each time step, as a graph through which energy flows
 * from the grid connection to the cars. The planning methods {@code flow} and {@code direct} and
 * the schedulers use it to keep every circuit within its limit.
 *
 * <p>Its nodes are called <em>elements</em>: first come the steps, and the <em>spare</em>, an extra
 * step for the energy that cars could take and do not. Each <em>inner</em> element after those is
 * one circuit in one <em>slot</em>, a step or a part of one. An inner element takes its energy from
 * an earlier element, up to its <em>room</em>, the energy that the circuit's limit leaves for cars.
 */
public final class Network {
  private static final int BYTES_PER_ELEMENT = 150;

  public final int steps;
  public final int size;

  /** For each element, the one that feeds it or -1, and for an inner one its room. */
  public final int[] parent;

  public final double[] roomKwh;
  private final @Nullable BindingCircuits wiring;
  // A branch's element in a slot is that slot plus this.
  private final int[] shift;

  private Network(int steps) {
    this.steps = steps;
    size = steps + 1;
    parent = new int[size];
    Arrays.fill(parent, -1);
    roomKwh = new double[size];
    wiring = null;
    shift = new int[1];
  }

  /**
   * {@code above} gives the element that feeds the connection in each slot, if that is inner too.
   */
  private Network(
      Cars cars,
      BindingCircuits wiring,
      BindingCircuits.SlotKwh room,
      @Nullable IntUnaryOperator above) {
    boolean topIsInner = above != null;
    this.wiring = wiring;
    steps = cars.horizon.steps();
    shift = new int[wiring.branches];
    long count = steps + 1L;
    for (int branch = topIsInner ? 0 : 1; branch < wiring.branches; branch++) {
      shift[branch] = (int) (count - wiring.first[branch]);
      count += wiring.last[branch] + 1 - wiring.first[branch];
    }
    Memory.require(
        BYTES_PER_ELEMENT * count, Numbers.count(wiring.branches) + " circuits on these steps");
    size = Math.toIntExact(count);
    parent = new int[size];
    Arrays.fill(parent, -1);
    roomKwh = new double[size];
    double beyondReachKwh = 2 * Vectors.sum(cars.mostKwh) + 1;
    for (int branch = topIsInner ? 0 : 1; branch < wiring.branches; branch++) {
      IntToDoubleFunction kwh = room.of(wiring.circuit[branch]);
      for (int slot = wiring.first[branch]; slot <= wiring.last[branch]; slot++) {
        parent[shift[branch] + slot] =
            above != null && branch == 0
                ? above.applyAsInt(slot)
                : shift[wiring.parent[branch]] + slot;
        roomKwh[shift[branch] + slot] = Math.min(beyondReachKwh, kwh.applyAsDouble(slot));
      }
    }
  }

  /** Cars that all hang on the connection. */
  public static Network plain(Cars cars) {
    return new Network(cars.slots);
  }

  /**
   * Cars under the circuit {@code top}, which stands for the connection. Circuits that cannot bind
   * are left out.
   */
  public static Network of(Circuits tree, int top, Cars cars, BindingCircuits.SlotKwh room) {
    return tree.end(top) == top + 1
        ? plain(cars)
        : new Network(cars, wiringOf(tree, top, cars, room), room, null);
  }

  /** Cars whose steps were cut into slots, in each of which the connection has a room too. */
  public static Network onSlots(Circuits tree, Cars cut, BindingCircuits.SlotKwh room) {
    return pooled(tree, cut, room, cut::stepOf);
  }

  /**
   * Cars whose connection has a room in each slot, and draws on the step or the spare that {@code
   * pool} gives for it.
   */
  public static Network pooled(
      Circuits tree, Cars cars, BindingCircuits.SlotKwh room, IntUnaryOperator pool) {
    return new Network(cars, wiringOf(tree, Circuits.CONNECTION, cars, room), room, pool);
  }

  /**
   * Cars under limits that may be in amperes, for rearranging some given schedules. Lines form no
   * tree, so with them the network allows only part of what the limits do: see {@link
   * TreePerLineUse}.
   *
   * @param export whether the schedules are what the cars give back
   * @param room by limit
   * @param pool as for {@link #pooled}, or null if the connection's kW are no part of the network
   */
  public static Network around(
      StepEnergies given,
      SiteLimits site,
      boolean export,
      BindingCircuits.SlotKwh room,
      @Nullable IntUnaryOperator pool) {
    Cars cars = given.cars;
    if (!site.hasLines()) {
      return pool == null
          ? of(site.tree, Circuits.CONNECTION, cars, room)
          : pooled(site.tree, cars, room, pool);
    }
    TreePerLineUse copies = new TreePerLineUse(site, export, given, room);
    return new Network(
        cars,
        new BindingCircuits(
            copies.tree,
            Circuits.CONNECTION,
            cars,
            copies::circuitOf,
            copies::roomKwh,
            car -> slot -> cars.capacityKwh(car, slot),
            new int[0]),
        copies::roomKwh,
        pool);
  }

  private static BindingCircuits wiringOf(
      Circuits tree, int top, Cars cars, BindingCircuits.SlotKwh room) {
    return new BindingCircuits(tree, top, cars, room, car -> slot -> cars.capacityKwh(car, slot));
  }

  /** Whether there are only the steps and the spare. */
  public boolean isPlain() {
    return size == steps + 1;
  }

  /** A car's element in a slot is that slot plus this. */
  public int shift(int car) {
    return wiring == null ? 0 : shift[wiring.branchOfCar[car]];
  }

  /** Takes the elements of a circuit, of which the first is in this slot. */
  @FunctionalInterface
  public interface CircuitElements {
    void take(int circuit, int firstSlot, int from, int to);
  }

  /** Gives the inner elements, circuit by circuit. */
  public void forEachInner(CircuitElements sink) {
    for (int branch = 0; wiring != null && branch < wiring.branches; branch++) {
      int from = shift[branch] + wiring.first[branch];
      if (from > steps) {
        sink.take(
            wiring.circuit[branch],
            wiring.first[branch],
            from,
            shift[branch] + wiring.last[branch] + 1);
      }
    }
  }

  /** The circuits that can bind, and the connection. */
  public BitSet circuits() {
    BitSet circuits = new BitSet();
    Arrays.stream(wiring == null ? new int[] {Circuits.CONNECTION} : wiring.circuit)
        .forEach(circuits::set);
    return circuits;
  }

  /** The energy that the cars take straight from each element. */
  public double[] ownLoadKwh(StepEnergies energies) {
    double[] loadKwh = new double[size];
    Cars cars = energies.cars;
    for (int car = 0; car < cars.size; car++) {
      double[] page = energies.page(car);
      int base = energies.base(car);
      int own = shift(car);
      for (int slot = cars.first[car], last = cars.last[car]; slot <= last; slot++) {
        loadKwh[own + slot] += page[base + slot];
      }
    }
    return loadKwh;
  }

  /** The energy that passes through each element. */
  public double[] loadKwh(StepEnergies energies) {
    double[] loadKwh = ownLoadKwh(energies);
    for (int element = size - 1; element > steps; element--) {
      loadKwh[parent[element]] += loadKwh[element];
    }
    return loadKwh;
  }

  /** Whether such loads keep every inner room. NaN does not. */
  public boolean keeps(double[] loadKwh, double toleranceKwh) {
    return IntStream.range(steps + 1, size)
        .allMatch(element -> loadKwh[element] <= roomKwh[element] + toleranceKwh);
  }

  /**
   * The rising elements that some cars' energy could pass through, from one step to another. The
   * steps must be uncut.
   */
  public int[] elementsOf(int[] group, int from, int to) {
    BindingCircuits used = wiring;
    if (used == null) {
      return IntStream.rangeClosed(from, to).toArray();
    }
    BitSet branches = new BitSet();
    for (int car : group) {
      for (int branch = used.branchOfCar[car];
          branch >= 0 && !branches.get(branch);
          branch = used.parent[branch]) {
        branches.set(branch);
      }
    }
    return branches.stream()
        .flatMap(
            branch ->
                IntStream.rangeClosed(
                    shift[branch] + Math.max(from, used.first[branch]),
                    shift[branch] + Math.min(to, used.last[branch])))
        .toArray();
  }
}
