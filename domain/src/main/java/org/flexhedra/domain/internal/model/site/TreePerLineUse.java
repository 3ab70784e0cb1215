package org.flexhedra.domain.internal.model.site;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Stands in for limits in amperes where only a tree of limits can be served, as in a maximum flow.
 * Lines form no tree, since a three-phase car loads all three. So the cars of each {@link LineUse}
 * get their own copy of the site's circuits, with a part of each room: what they have in some given
 * schedules, and a share of what is free. Schedules that keep these parts keep every limit.
 */
final class TreePerLineUse {
  /** Below the connection, it has a copy of the connection and of the circuits for each use. */
  final Circuits tree;

  private final DeviceLimits devices;
  private final int slots;
  private final BindingCircuits.SlotKwh room;
  private final int[] copyOfGroup;
  private final Map<Integer, Copy> copies = new HashMap<>();
  private final Map<Integer, Load> ofLimit = new HashMap<>();

  private record Copy(Load load, List<SiteLimits.Use> limits) {}

  /** By slot, what some cars take in the given schedules, and the most that they could take. */
  private final class Load {
    final double[] kwh = new double[slots];
    final double[] capacityKwh = new double[slots];

    void add(Load other, double factor) {
      Vectors.addScaled(kwh, factor, other.kwh);
      Vectors.addScaled(capacityKwh, factor, other.capacityKwh);
    }
  }

  /**
   * The rooms are by limit. The connection's limit on kW is not shared out: it stays that of the
   * whole tree.
   */
  TreePerLineUse(
      SiteLimits site, boolean export, StepEnergies given, BindingCircuits.SlotKwh room) {

    this.room = room;
    slots = given.cars.slots;
    devices = DeviceLimits.of(site, given.cars, export);
    Map<String, Copy> byName = new HashMap<>();
    Circuits.Builder wiring = Circuits.builder();
    for (DeviceLimits.Group group : devices.groups) {
      Load load = loadOf(group, given);
      group
          .uses()
          .forEach(
              use ->
                  ofLimit
                      .computeIfAbsent(use.limit(), limit -> new Load())
                      .add(load, use.factor()));
      for (int circuit : site.tree.pathUp(group.circuit()).toArray()) {
        byName
            .computeIfAbsent(
                nameOf(circuit, group.lineUse()),
                name -> {
                  wiring.add(
                      name,
                      circuit == Circuits.CONNECTION
                          ? null
                          : nameOf(site.tree.parent(circuit), group.lineUse()),
                      Double.POSITIVE_INFINITY);
                  return new Copy(
                      new Load(),
                      group.uses().stream()
                          .filter(
                              use ->
                                  use.limit() != Circuits.CONNECTION
                                      && site.circuitOf(use.limit()) == circuit)
                          .toList());
                })
            .load
            .add(load, 1);
      }
    }
    tree = wiring.buildAtAnyDepth();
    byName.forEach((name, copy) -> copies.put(tree.numberOf(name), copy));
    copyOfGroup =
        devices.groups.stream()
            .mapToInt(group -> tree.numberOf(nameOf(group.circuit(), group.lineUse())))
            .toArray();
  }

  private static String nameOf(int circuit, LineUse use) {
    return use + " " + circuit;
  }

  private Load loadOf(DeviceLimits.Group group, StepEnergies given) {
    Load load = new Load();
    for (int car : group.devices()) {
      given.addTo(load.kwh, car);
      for (int slot = given.cars.first[car]; slot <= given.cars.last[car]; slot++) {
        load.capacityKwh[slot] += given.cars.capacityKwh(car, slot);
      }
    }
    return load;
  }

  int circuitOf(int car) {
    return copyOfGroup[devices.groupOf(car)];
  }

  /** The energy that a circuit of {@link #tree} lets through in each slot. */
  IntToDoubleFunction roomKwh(int circuit) {
    Copy copy = copies.get(circuit);
    if (copy == null) {
      return room.of(Circuits.CONNECTION);
    }
    double[] kwh = Vectors.filled(slots, Double.POSITIVE_INFINITY);
    for (SiteLimits.Use use : copy.limits) {
      Load all = Objects.requireNonNull(ofLimit.get(use.limit()));
      IntToDoubleFunction roomKwh = room.of(use.limit());
      for (int slot = 0; slot < slots; slot++) {
        double freeKwh = roomKwh.applyAsDouble(slot) - all.kwh[slot];
        // What is free goes to the cars that could take more, and an overload comes off those that
        // take any.
        double share =
            freeKwh < 0
                ? copy.load.kwh[slot] / all.kwh[slot]
                : (copy.load.capacityKwh[slot] - copy.load.kwh[slot])
                    / Math.max(1e-9, all.capacityKwh[slot] - all.kwh[slot]);
        kwh[slot] = Math.min(kwh[slot], copy.load.kwh[slot] + (share > 0 ? share * freeKwh : 0));
      }
    }
    return slot -> kwh[slot];
  }
}
