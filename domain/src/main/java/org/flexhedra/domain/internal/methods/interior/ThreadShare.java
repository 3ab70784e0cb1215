package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.methods.devices.Device;
import org.flexhedra.domain.internal.model.site.LineUse;

/**
 * The cars and batteries that one thread works on, so that the built-in solver, {@link
 * PredictorCorrector}, can use several cores. In each round the thread updates these devices'
 * charging schedules, and adds up their load and how that load would react to a change of prices.
 *
 * <p>All of a share's devices hang on one node of the {@link LimitTree}, and load the same lines.
 * The sums are their terms in the matrix and the right-hand side of that node's Newton system,
 * which {@link CircuitRows} solves. Each share has its own arrays, so threads need no locks.
 */
final class ThreadShare implements DeviceChains.Rows {
  // So that a group's arrays stay in the processor's cache during a pass.
  private static final int ENTRIES_PER_GROUP = 768;

  final CircuitRows branch;
  final double[] rowKwh;
  final double[] loadKwh;
  private final double[][] matrix;
  PassTotals totals = new PassTotals();

  private final List<DeviceEquations> groups = new ArrayList<>();
  private final double[] links;
  // The share has a row for each trip that its devices come from, for each slot from its first on,
  // and for each trip that they leave for.
  private final int[] arriving;
  private final int[] leaving;
  private final int firstSlot;
  private final int slots;
  // The node's entries that these devices load, each with its row here and its factor.

  private final int[] loaded;
  private final int[] places;
  private final double[] factors;
  private final double[] bySlot;

  /**
   * The devices are in rising order. The first share of a plain node writes straight into the
   * node's matrix, which saves a copy.
   */
  ThreadShare(
      CircuitRows branch,
      LineUse lineUse,
      int[] devices,
      DeviceList list,
      boolean isFirst,
      double steepestSlope) {
    this.branch = branch;
    RowEntries entries = branch.entries;
    boolean isInPlace = isFirst && branch.isPlain;
    arriving = Arrays.stream(devices).filter(device -> list.tripBefore(device) >= 0).toArray();
    leaving = Arrays.stream(devices).filter(device -> list.tripAfter(device) >= 0).toArray();
    firstSlot =
        isInPlace ? entries.firstSlot : Arrays.stream(devices).map(list::first).min().orElseThrow();
    slots =
        isInPlace
            ? entries.slots
            : Arrays.stream(devices)
                    .map(device -> list.first(device) + list.slots(device))
                    .max()
                    .orElseThrow()
                - firstSlot;
    int rows = arriving.length + slots + leaving.length;
    rowKwh = new double[rows];
    loadKwh = new double[rows];
    links = new double[rows];
    bySlot = new double[rows];
    matrix = isInPlace ? branch.matrix : new double[rows][rows];
    int[] ofSlots =
        entries
            .within(firstSlot, firstSlot + slots - 1)
            .filter(entry -> entries.factor(entry, lineUse) != 0)
            .toArray();
    loaded =
        IntStream.concat(
                Arrays.stream(ofSlots),
                IntStream.concat(
                        Arrays.stream(arriving).map(list::tripBefore),
                        Arrays.stream(leaving).map(list::tripAfter))
                    .map(entries::entryOfTrip))
            .toArray();
    places =
        IntStream.concat(
                Arrays.stream(ofSlots).map(entry -> ofSlot(entries.slotOf(entry))),
                IntStream.concat(
                    Arrays.stream(arriving).map(this::ofTripBefore),
                    Arrays.stream(leaving).map(this::ofTripAfter)))
            .toArray();
    factors =
        IntStream.range(0, loaded.length)
            .mapToDouble(
                place -> place < ofSlots.length ? entries.factor(ofSlots[place], lineUse) : 1)
            .toArray();
    addGroups(Arrays.stream(devices).filter(list::needsNoLevels).toArray(), list, steepestSlope);
    addGroups(
        Arrays.stream(devices).filter(index -> !list.needsNoLevels(index)).toArray(),
        list,
        steepestSlope);
  }

  @Override
  public int ofSlot(int slot) {
    return arriving.length + slot - firstSlot;
  }

  @Override
  public int ofTripBefore(int device) {
    return Arrays.binarySearch(arriving, device);
  }

  @Override
  public int ofTripAfter(int device) {
    return arriving.length + slots + Arrays.binarySearch(leaving, device);
  }

  /** The devices either all need levels, or none does. */
  private void addGroups(int[] devices, DeviceList list, double steepestSlope) {
    Device device = new Device(slots);
    for (int from = 0, to = 0; from < devices.length; from = to) {
      for (int count = 0; to < devices.length && count < ENTRIES_PER_GROUP; to++) {
        count += list.slots(devices[to]);
      }
      int[] some = Arrays.copyOfRange(devices, from, to);
      groups.add(
          list.needsNoLevels(some[0])
              ? new ChargingSums(some, list, device, this, steepestSlope)
              : new DeviceChains(some, list, device, this, steepestSlope));
    }
  }

  /** Adds an energy in each slot to the node's entries that these devices load. */
  void addTo(double[] byEntry, double sign, double[] kwh) {
    for (int i = 0; i < loaded.length; i++) {
      byEntry[loaded[i]] += sign * factors[i] * kwh[places[i]];
    }
  }

  /** Adds this share's Schur complement to the node's matrix, unless it is there already. */
  @SuppressWarnings("ReferenceEquality")
  void addTo(SymmetricSum sum) {
    for (int one = 0; one < loaded.length && matrix != branch.matrix; one++) {
      for (int other = 0; other <= one; other++) {
        sum.add(
            loaded[one],
            loaded[other],
            factors[one]
                * factors[other]
                * matrix[Math.max(places[one], places[other])][
                    Math.min(places[one], places[other])]);
      }
    }
  }

  /** What these devices meet in each slot, of a multiplier for each of the node's entries. */
  private double[] met(double[] byEntry) {
    Arrays.fill(bySlot, 0);
    for (int i = 0; i < loaded.length; i++) {
      bySlot[places[i]] += factors[i] * byEntry[loaded[i]];
    }
    return bySlot;
  }

  /**
   * Takes the Newton step, and builds this share's part of the next predictor's matrix and
   * right-hand side.
   */
  void predict(double primalLength, double dualLength) {
    totals = new PassTotals();
    Arrays.fill(loadKwh, 0);
    Arrays.fill(rowKwh, 0);
    for (int row = 0; row < matrix.length; row++) {
      Arrays.fill(matrix[row], 0, row + 1, 0);
    }
    double[] multiplier = met(branch.multiplier);
    for (DeviceEquations group : groups) {
      group.move(primalLength, dualLength, multiplier, loadKwh, totals);
      group.addSchurComplement(matrix, links);
      group.gather(rowKwh);
    }
  }

  /** Builds this share's part of the corrector's right-hand side. */
  void correct(double target) {
    Arrays.fill(rowKwh, 0);
    for (DeviceEquations group : groups) {
      group.correct(target);
      group.gather(rowKwh);
    }
  }

  /**
   * Completes the step, and collects the residual that rounding has left, for iterative refinement.
   */
  void refine() {
    Arrays.fill(rowKwh, 0);
    double[] change = met(branch.change);
    for (DeviceEquations group : groups) {
      group.scatter(change);
      group.gather(rowKwh);
    }
  }

  /** Completes the step, and finds the longest lengths that the bounds allow. */
  void finishStep() {
    totals = new PassTotals();
    double[] change = met(branch.change);
    for (DeviceEquations group : groups) {
      group.scatter(change);
      group.finishStep(totals);
    }
  }

  void keep(DeviceList list) {
    groups.forEach(group -> group.keep(list));
  }
}
