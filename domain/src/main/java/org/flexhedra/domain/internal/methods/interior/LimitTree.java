package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.flexhedra.domain.internal.methods.devices.LineRooms;
import org.flexhedra.domain.internal.model.site.BindingCircuits;
import org.jspecify.annotations.Nullable;

/**
 * Arranges a site's limits as the tree that the built-in solver, {@link PredictorCorrector}, works
 * through from the leaves up. A limit is the connection, a circuit's limit in kW, or all three
 * lines of a circuit's limit in amperes. A circuit that has both limits has its lines below its kW.
 *
 * <p>Each <em>node</em> is a limit during one stretch of time in which the stays under it overlap.
 * A charger that serves a bus each night so gets many small matrices, in place of one for the whole
 * week.
 */
final class LimitTree {
  /** Each node comes after its parent. */
  final List<RowEntries> nodes = new ArrayList<>();

  /** For each node, the node above it or -1. */
  final List<Integer> parent = new ArrayList<>();

  /** For each node, its branch, or -1 if it has lines. */
  final List<Integer> branch = new ArrayList<>();

  private final DeviceProgram program;
  private final DeviceList devices;
  private final Limit[] ofBranch;
  // By the place in LineRooms.circuits.
  private final Limit[] ofLines;

  private static final class Limit {
    final @Nullable Limit above;
    final int order;
    // The slots of the stays under the limit, and the slots after which some stay goes on.
    final BitSet used = new BitSet();
    final BitSet joined = new BitSet();
    // Both by their first slot.
    final NavigableMap<Integer, RowEntries.Stretch> stretches = new TreeMap<>();
    final NavigableMap<Integer, Integer> nodes = new TreeMap<>();

    Limit(@Nullable Limit above, int order) {
      this.above = above;
      this.order = order;
    }

    void cover(int first, int last) {
      used.set(first, last + 1);
      joined.set(first, last);
      if (above != null) {
        above.cover(first, last);
      }
    }

    void cut() {
      for (int first = used.nextSetBit(0);
          first >= 0;
          first = used.nextSetBit(joined.nextClearBit(first) + 1)) {
        stretches.put(
            first, new RowEntries.Stretch(first, joined.nextClearBit(first), new BitSet()));
      }
    }

    void addTrip(int slot, int trip) {
      stretches.floorEntry(slot).getValue().trips().set(trip);
      if (above != null) {
        above.addTrip(slot, trip);
      }
    }

    int nodeAt(int slot) {
      return nodes.floorEntry(slot).getValue();
    }
  }

  LimitTree(DeviceProgram program, DeviceList devices) {
    this.program = program;
    this.devices = devices;
    CircuitEnergyBounds rooms = program.rooms;
    BindingCircuits wiring = rooms.wiring;
    List<LineRooms.Lines> lines = rooms.lines.circuits;
    ofBranch = new Limit[wiring.branches];
    ofLines = new Limit[lines.size()];
    Map<Integer, Limit> lowestOfCircuit = new HashMap<>();
    List<Runnable> nodeMakers = new ArrayList<>();
    for (int branches = 0, places = 0; branches + places < ofBranch.length + ofLines.length; ) {
      boolean isBranch =
          places == lines.size()
              || (branches < wiring.branches
                  && wiring.circuit[branches] <= lines.get(places).circuit());
      int circuit = isBranch ? wiring.circuit[branches] : lines.get(places).circuit();
      Limit limit =
          new Limit(
              rooms
                  .site
                  .tree
                  .pathUp(circuit)
                  .mapToObj(lowestOfCircuit::get)
                  .filter(Objects::nonNull)
                  .findFirst()
                  .orElse(null),
              branches + places);
      lowestOfCircuit.put(circuit, limit);
      int number = isBranch ? branches++ : places++;
      (isBranch ? ofBranch : ofLines)[number] = limit;
      nodeMakers.add(() -> addNodes(limit, isBranch, number));
    }
    ofBranch[0].cover(0, program.cars.slots - 1);
    IntStream.range(0, devices.size())
        .forEach(
            device ->
                limitOf(device)
                    .cover(
                        devices.first(device), devices.first(device) + devices.slots(device) - 1));
    Stream.concat(Arrays.stream(ofBranch), Arrays.stream(ofLines)).forEach(Limit::cut);
    IntStream.range(0, devices.size())
        .forEach(
            device ->
                tripsOf(device)
                    .forEach(trip -> limitOf(device).addTrip(devices.first(device), trip)));
    nodeMakers.forEach(Runnable::run);
  }

  private IntStream tripsOf(int device) {
    return IntStream.of(devices.tripBefore(device), devices.tripAfter(device))
        .filter(trip -> trip >= 0);
  }

  private void addNodes(Limit limit, boolean isBranch, int number) {
    for (RowEntries.Stretch stretch : limit.stretches.values()) {
      int above = limit.above == null ? -1 : limit.above.nodeAt(stretch.first());
      limit.nodes.put(stretch.first(), nodes.size());
      parent.add(above);
      branch.add(isBranch ? number : -1);
      nodes.add(
          above < 0
              ? RowEntries.ofBranch(
                  program.rooms,
                  number,
                  stretch,
                  null,
                  program.connection.rows() - program.cars.slots)
              : isBranch
                  ? RowEntries.ofBranch(program.rooms, number, stretch, nodes.get(above), 0)
                  : RowEntries.ofLines(
                      program.rooms.lines.circuits.get(number), stretch, nodes.get(above)));
    }
  }

  private Limit limitOf(int device) {
    LineRooms.Group group = program.rooms.lines.groups.get(devices.group(device));
    Limit inKw = ofBranch[group.branch()];
    return group.lowest() >= 0 && ofLines[group.lowest()].order > inKw.order
        ? ofLines[group.lowest()]
        : inKw;
  }

  /** The lowest node above a device. */
  int nodeOf(int device) {
    return limitOf(device).nodeAt(devices.first(device));
  }

  Collection<Integer> nodesOfBranch(int number) {
    return ofBranch[number].nodes.values();
  }

  /** The nodes of a place in {@link LineRooms#circuits}. */
  Collection<Integer> nodesOfLines(int place) {
    return ofLines[place].nodes.values();
  }

  /**
   * An empty matrix for the connection's equations. A trip's row comes just before the stay that
   * follows the trip.
   */
  BandedSystem connectionSystem() {
    RowEntries top = nodes.get(0);
    double[] times = Arrays.copyOf(program.connection.timesOfRows(), top.size);
    IntStream.range(0, devices.size())
        .filter(device -> devices.tripBefore(device) >= 0)
        .forEach(
            device ->
                times[top.entryOfTrip(devices.tripBefore(device))] = devices.first(device) - 0.25);
    Stream<int[]> ofDevices =
        IntStream.range(0, devices.size())
            .filter(device -> nodeOf(device) == 0)
            .mapToObj(
                device ->
                    IntStream.concat(
                            IntStream.of(
                                devices.first(device),
                                devices.first(device) + devices.slots(device) - 1),
                            tripsOf(device).map(top::entryOfTrip))
                        .toArray());
    Stream<int[]> ofCircuits =
        IntStream.range(0, nodes.size())
            .filter(node -> parent.get(node) == 0)
            .mapToObj(
                node -> Arrays.stream(nodes.get(node).inParent).filter(row -> row >= 0).toArray());
    return new BandedSystem(
        times,
        Stream.concat(
            Stream.concat(ofDevices, ofCircuits),
            program.connection.columns.stream().map(column -> column.rows)));
  }
}
