package org.flexhedra.domain.internal.methods.devices;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.flexhedra.domain.internal.model.site.DeviceLimits;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * The site's limits in amperes, as the constraints of a {@link DeviceProgram}. Each line of a
 * circuit gets a constraint in each <em>slot</em> (a step, or a part of one) in which the cars
 * could overload it. The other slots are left out, as every constraint costs the solver much time.
 *
 * <p>Cars that meet the same limits in the same way form a <em>group</em>. Where no line can be
 * overloaded, the groups are just the branches of the {@link BindingCircuits}.
 */
public final class LineRooms {
  /** The circuits that have constraints, each before those below it. */
  public final List<Lines> circuits = new ArrayList<>();

  /** The constraints of all those circuits, each at its own number. */
  public final List<Row> rows = new ArrayList<>();

  public final List<Group> groups = new ArrayList<>();
  public final int[] groupOfCar;

  /** The constraints of one circuit, and the first and last slot of the cars under it. */
  public record Lines(int circuit, int first, int last, List<Row> rows) {}

  /**
   * The bounds on the energy that passes one line in one direction.
   *
   * @param limit the line's number among the {@link SiteLimits}
   * @param slots in rising order, with an entry in each array of bounds
   */
  @SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes it.
  public record Row(
      int number, int limit, Side side, int[] slots, double[] leastKwh, double[] mostKwh) {}

  /** A line, with 0 for L1, and whether its load is counted as fed in. */
  public record Side(int line, boolean export) {
    /** What each kWh that a car takes adds to this load. */
    public double factor(LineUse use) {
      return (export ? -1 : 1) * use.shareOn(line, export);
    }
  }

  /**
   * Some cars that meet the same prices.
   *
   * @param lowest the place in {@link #circuits} of the nearest one above the cars, or -1
   * @param rows the constraints that the cars are in
   */
  public record Group(int branch, int lowest, LineUse lineUse, List<Row> rows) {}

  /** Only the circuit {@code top} and those below it count. The rooms are by limit. */
  LineRooms(
      SiteLimits site,
      int top,
      Cars cars,
      BindingCircuits wiring,
      BindingCircuits.SlotKwh room,
      BindingCircuits.SlotKwh exportRoom) {
    DeviceLimits devices = site.hasLines() ? DeviceLimits.of(site, cars, false) : null;
    if (devices != null) {
      findRows(site, top, cars, devices, room, exportRoom);
    }
    if (devices == null || rows.isEmpty()) {
      IntStream.range(0, wiring.branches)
          .forEach(branch -> groups.add(new Group(branch, -1, LineUse.ALL, List.of())));
      groupOfCar = wiring.branchOfCar;
    } else {
      groupOfCar = new int[cars.size];
      findGroups(site.tree, wiring, devices);
    }
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  private void findRows(
      SiteLimits site,
      int top,
      Cars cars,
      DeviceLimits devices,
      BindingCircuits.SlotKwh room,
      BindingCircuits.SlotKwh exportRoom) {
    NavigableMap<Integer, Reach> reaches = new TreeMap<>();
    IntFunction<Optional<Reach>> nearest =
        circuit ->
            site.tree
                .pathUp(circuit)
                .filter(above -> above >= top && Double.isFinite(site.limitA(above)))
                .boxed()
                .findFirst()
                .map(above -> reaches.computeIfAbsent(above, own -> new Reach(cars)));
    devices.groups.forEach(
        group -> nearest.apply(group.circuit()).ifPresent(reach -> reach.add(group)));
    while (!reaches.isEmpty()) {
      Map.Entry<Integer, Reach> lowest = reaches.pollLastEntry();
      Reach reach = lowest.getValue();
      List<Row> own = new ArrayList<>();
      for (int limit : site.linesOf(lowest.getKey()).toArray()) {
        for (boolean export : new boolean[] {false, true}) {
          reach
              .cutTo(
                  (export ? exportRoom : room).of(limit),
                  rows.size() + own.size(),
                  limit,
                  new Side(site.lineOf(limit), export))
              .ifPresent(own::add);
        }
      }
      if (!own.isEmpty()) {
        circuits.add(new Lines(lowest.getKey(), reach.first, reach.last, own));
        rows.addAll(own);
      }
      nearest.apply(site.tree.parent(lowest.getKey())).ifPresent(above -> above.add(reach));
    }
    Collections.reverse(circuits);
  }

  private void findGroups(Circuits tree, BindingCircuits wiring, DeviceLimits devices) {
    int[] constrained = circuits.stream().mapToInt(Lines::circuit).toArray();
    Map<List<?>, Integer> numbers = new HashMap<>();
    for (DeviceLimits.Group same : devices.groups) {
      int[] above =
          tree.pathUp(same.circuit())
              .map(circuit -> Arrays.binarySearch(constrained, circuit))
              .filter(place -> place >= 0)
              .toArray();
      Group group =
          new Group(
              wiring.branchOfCar[same.devices()[0]],
              above.length == 0 ? -1 : above[0],
              above.length == 0 ? LineUse.ALL : same.lineUse(),
              Arrays.stream(above)
                  .boxed()
                  .flatMap(place -> circuits.get(place).rows.stream())
                  .filter(row -> row.side.factor(same.lineUse()) != 0)
                  .toList());
      int number =
          numbers.computeIfAbsent(
              List.of(group.branch, group.lowest, group.lineUse), key -> groups.size());
      if (number == groups.size()) {
        groups.add(group);
      }
      Arrays.stream(same.devices()).forEach(car -> groupOfCar[car] = number);
    }
  }

  /**
   * The most energy that the cars under a circuit could put on each side of its lines in each slot,
   * and the most that they could take off.
   */
  private static final class Reach {
    private final Cars cars;
    private final Map<Side, double[]> mostKwh = new HashMap<>();
    private final Map<Side, double[]> backKwh = new HashMap<>();
    private int first = Integer.MAX_VALUE;
    private int last = -1;
    private double paddingKwh;

    Reach(Cars cars) {
      this.cars = cars;
      paddingKwh = cars.horizon.stepHours();
    }

    void add(DeviceLimits.Group group) {
      double[] inKwh = new double[cars.slots];
      double[] outKwh = new double[cars.slots];
      for (int car : group.devices()) {
        first = Math.min(first, cars.first[car]);
        last = Math.max(last, cars.last[car]);
        paddingKwh = Math.max(paddingKwh, cars.innerKwh[car]);
        for (int slot = cars.first[car]; slot <= cars.last[car]; slot++) {
          inKwh[slot] += cars.capacityKwh(car, slot);
          outKwh[slot] +=
              cars.bands == null ? 0 : cars.maxDischargeKw(car) * cars.hoursIn(car, slot);
        }
      }
      for (int line = 0; line < SiteLimits.LINES; line++) {
        for (Side side : List.of(new Side(line, false), new Side(line, true))) {
          double share = Math.abs(side.factor(group.lineUse()));
          mostKwh.merge(side, Vectors.scaled(side.export ? outKwh : inKwh, share), Vectors::plus);
          backKwh.merge(side, Vectors.scaled(side.export ? inKwh : outKwh, share), Vectors::plus);
        }
      }
    }

    void add(Reach below) {
      first = Math.min(first, below.first);
      last = Math.max(last, below.last);
      paddingKwh = Math.max(paddingKwh, below.paddingKwh);
      below.mostKwh.forEach((side, kwh) -> mostKwh.merge(side, kwh, Vectors::plus));
      below.backKwh.forEach((side, kwh) -> backKwh.merge(side, kwh, Vectors::plus));
    }

    /**
     * Lowers the reach on one side to a room, and returns the constraint if the room kept anything
     * back.
     */
    Optional<Row> cutTo(IntToDoubleFunction roomKwh, int number, int limit, Side side) {
      double[] most = Objects.requireNonNull(mostKwh.get(side));
      double[] back = Objects.requireNonNull(backKwh.get(side));
      int[] slots =
          IntStream.rangeClosed(first, last)
              .filter(
                  slot -> most[slot] > 0 && most[slot] > roomKwh.applyAsDouble(slot) * (1 + 1e-13))
              .toArray();
      Arrays.stream(slots).forEach(slot -> most[slot] = roomKwh.applyAsDouble(slot));
      return slots.length == 0
          ? Optional.empty()
          : Optional.of(
              new Row(
                  number,
                  limit,
                  side,
                  slots,
                  Arrays.stream(slots).mapToDouble(slot -> -back[slot] - paddingKwh).toArray(),
                  Arrays.stream(slots)
                      .mapToDouble(slot -> most[slot] + CircuitEnergyBounds.WIDENING_KWH)
                      .toArray()));
    }
  }
}
