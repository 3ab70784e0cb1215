package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.internal.methods.devices.Device;

/**
 * The cars and batteries that one thread works on, so that the built-in solver, {@link
 * PredictorCorrector}, can use several cores. In each round the thread updates these devices'
 * charging schedules, and adds up their load and how that load would react to a change of prices.
 *
 * <p>All of a share's devices are on one <em>branch</em>, the grid connection or a circuit. The
 * sums are their terms in the matrix and the right-hand side of that branch's Newton system, which
 * {@link CircuitRows} solves. Each share has its own arrays, so threads need no locks.
 */
final class ThreadShare {
  // So that a group's arrays stay in the processor's cache during a pass.
  private static final int ENTRIES_PER_GROUP = 768;

  final CircuitRows branch;
  final double[] rowKwh;
  final double[] loadKwh;
  final double[][] matrix;
  PassTotals totals = new PassTotals();

  private final List<DeviceChains> groups = new ArrayList<>();
  private final double[] links;

  /** A branch's first share writes straight into the branch's matrix, which saves a copy. */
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
    for (DeviceChains group : groups) {
      group.move(primalLength, dualLength, branch.multiplier, loadKwh, totals);
      group.addSchurComplement(matrix, links);
      group.gather(rowKwh);
    }
  }

  /** Builds this share's part of the corrector's right-hand side. */
  void correct(double target) {
    Arrays.fill(rowKwh, 0);
    for (DeviceChains group : groups) {
      group.correct(target);
      group.gather(rowKwh);
    }
  }

  /**
   * Completes the step, and collects the residual that rounding has left, for iterative refinement.
   */
  void refine() {
    Arrays.fill(rowKwh, 0);
    for (DeviceChains group : groups) {
      group.scatter(branch.change);
      group.gather(rowKwh);
    }
  }

  /** Completes the step, and finds the longest lengths that the bounds allow. */
  void finishStep() {
    totals = new PassTotals();
    for (DeviceChains group : groups) {
      group.scatter(branch.change);
      group.finishStep(totals);
    }
  }

  void keep(DeviceList list) {
    for (DeviceChains group : groups) {
      for (int member = 0; member < group.devices.length; member++) {
        list.keep(group.devices[member], group.in.value, group.out.value, group.start[member]);
      }
    }
  }
}
