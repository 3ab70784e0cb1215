package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.internal.methods.devices.Device;

/** The work of one thread: some devices of one branch, with their own share of its rows. */
final class ThreadShare {
  // So that a group's arrays stay in the processor's cache during a pass.
  private static final int ENTRIES_PER_GROUP = 768;

  final CircuitRows branch;
  final double[] rowKwh;
  final double[] loadKwh;
  final double[][] matrix;
  PassTotals tally = new PassTotals();

  private final List<DeviceChains> groups = new ArrayList<>();
  private final double[] links;

  /** The first lane of a branch may write straight into its matrix. */
  ThreadShare(
      CircuitRows branch, int[] devices, DeviceList list, boolean isFirst, double steepestSlope) {
    this.branch = branch;
    rowKwh = new double[branch.slots];
    loadKwh = new double[branch.slots];
    links = new double[branch.slots];
    matrix = isFirst ? branch.matrix : new double[branch.slots][branch.slots];
    Device device = new Device(branch.slots);
    for (int from = 0, to = 0; from < devices.length; from = to) {
      for (int entries = 0; to < devices.length && entries < ENTRIES_PER_GROUP; to++) {
        entries += list.slots(devices[to]);
      }
      groups.add(
          new DeviceChains(
              Arrays.copyOfRange(devices, from, to),
              list,
              device,
              branch.firstSlot,
              steepestSlope));
    }
  }

  /** Takes the step, and gathers the predictor's system. */
  void predict(double primalLength, double dualLength) {
    tally = new PassTotals();
    Arrays.fill(loadKwh, 0);
    Arrays.fill(rowKwh, 0);
    for (int row = 0; row < matrix.length; row++) {
      Arrays.fill(matrix[row], 0, row + 1, 0);
    }
    for (DeviceChains group : groups) {
      group.move(primalLength, dualLength, branch.multiplier, loadKwh, tally);
      group.addTo(matrix, links);
      group.gather(rowKwh);
    }
  }

  /** Gathers the corrector's system. */
  void correct(double target) {
    Arrays.fill(rowKwh, 0);
    for (DeviceChains group : groups) {
      group.correct(target);
      group.gather(rowKwh);
    }
  }

  /** Completes the step, and gathers what rounding has left of its system. */
  void refine() {
    Arrays.fill(rowKwh, 0);
    for (DeviceChains group : groups) {
      group.scatter(branch.change);
      group.gather(rowKwh);
    }
  }

  /** Completes the step, and finds how far it may go. */
  void settle() {
    tally = new PassTotals();
    for (DeviceChains group : groups) {
      group.scatter(branch.change);
      group.settle(tally);
    }
  }

  void keep(DeviceList list) {
    for (DeviceChains group : groups) {
      for (int own = 0; own < group.devices.length; own++) {
        list.keep(group.devices[own], group.in.value, group.out.value, group.start[own]);
      }
    }
  }
}
