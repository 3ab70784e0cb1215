package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.Device;

/**
 * Some devices of one branch, laid end to end in flat arrays with an entry for each slot of a stay.
 * Each entry has a chain row, {@code level - level before - efficiency in + out / efficiency = 0},
 * which is eliminated here, so that only the branch's balance rows remain.
 */
final class DeviceChains {
  // Links that have faded to this add nothing, and would slow down as denormal numbers.
  private static final double NEGLIGIBLE = 1e-40;

  final int[] devices;

  /** Where each device's entries start, and then their number. */
  final int[] start;

  final BoundedVariables in;
  final BoundedVariables out;
  private final BoundedVariables level;
  // One for each device. It fills the last level as charging would, but draws nothing.
  private final BoundedVariables missing;
  private final BoundedVariables[] all;
  private final int[] balanceRow;
  private final double[] efficiency;
  private final double[] inverseEfficiency;
  private final double[] multiplier;
  private final double[] multiplierStep;
  // The factored chains: how an entry couples to its balance row, what it passes on to the next,
  // and one over its pivot.
  private final double[] coupling;
  private final double[] passed;
  private final double[] inversePivot;
  // The conductance of the chain up to each entry.
  private final double[] upTo;
  private final double[] side;
  private final double[] forward;
  private final double[] work;
  private double scaleKwh = 1;

  DeviceChains(int[] devices, DeviceList list, Device device, int firstSlot, double steepestSlope) {
    this.devices = devices;
    start = new int[devices.length + 1];
    Arrays.setAll(start, own -> own == 0 ? 0 : start[own - 1] + list.slots(devices[own - 1]));
    int size = start[devices.length];
    in = new BoundedVariables(size, steepestSlope);
    out = new BoundedVariables(size, steepestSlope);
    level = new BoundedVariables(size, steepestSlope);
    missing = new BoundedVariables(devices.length, steepestSlope);
    all = new BoundedVariables[] {in, out, level, missing};
    balanceRow = new int[size];
    efficiency = new double[size];
    inverseEfficiency = new double[size];
    multiplier = new double[size];
    multiplierStep = new double[size];
    coupling = new double[size];
    passed = new double[size];
    inversePivot = new double[size];
    upTo = new double[size];
    side = new double[size];
    forward = new double[size];
    work = new double[size];
    for (int own = 0; own < devices.length; own++) {
      list.describe(devices[own], device);
      set(own, device, firstSlot);
    }
  }

  private void set(int own, Device device, int firstSlot) {
    double riseKwh = 0;
    double fallKwh = 0;
    double paddingKwh = 1;
    for (int place = 0, i = start[own]; place < device.slots; place++, i++) {
      balanceRow[i] = device.first - firstSlot + place;
      efficiency[i] = device.efficiency;
      inverseEfficiency[i] = 1 / device.efficiency;
      in.set(i, 0, device.inKwh[place], device.inCost[place]);
      out.set(i, 0, device.outKwh[place], device.outCost);
      riseKwh += device.inKwh[place] * device.efficiency;
      fallKwh += device.outKwh[place] / device.efficiency;
      paddingKwh = Math.max(paddingKwh, device.inKwh[place] + device.outKwh[place]);
      // A bound that cannot bind is kept well away, and near enough for a good start.
      level.set(
          i,
          fallKwh > -device.floorKwh
              ? device.floorKwh - CircuitEnergyBounds.WIDENING_KWH
              : -fallKwh - paddingKwh,
          riseKwh > device.ceilingKwh
              ? device.ceilingKwh + CircuitEnergyBounds.WIDENING_KWH
              : riseKwh + paddingKwh,
          0);
    }
    level.set(
        start[own + 1] - 1,
        device.endLeastKwh - CircuitEnergyBounds.WIDENING_KWH,
        device.endMostKwh,
        device.endCost);
    missing.set(own, 0, device.missableKwh, Device.PRICE_OF_MISSING);
    missing.curvature[own] = device.missableKwh > 0 ? 1 / device.missableKwh : 0;
    scaleKwh = Math.max(scaleKwh, paddingKwh);
  }

  /** Takes the step, adds the devices' energy to the balance rows, and starts the predictor. */
  void move(
      double primalLength,
      double dualLength,
      double[] balanceMultiplier,
      double[] loadKwh,
      PassTotals tally) {
    for (BoundedVariables variables : all) {
      variables.move(primalLength, dualLength);
    }
    Vectors.addScaled(multiplier, dualLength, multiplierStep);
    Arrays.fill(multiplierStep, 0);
    double residual = 0;
    for (int own = 0; own < devices.length; own++) {
      int last = start[own + 1] - 1;
      missing.reducedCost[own] += efficiency[last] * multiplier[last];
      for (int i = start[own]; i <= last; i++) {
        double paid = balanceMultiplier[balanceRow[i]];
        in.reducedCost[i] += efficiency[i] * multiplier[i] - paid;
        out.reducedCost[i] += paid - inverseEfficiency[i] * multiplier[i];
        level.reducedCost[i] += (i < last ? multiplier[i + 1] : 0) - multiplier[i];
        loadKwh[balanceRow[i]] += in.value[i] - out.value[i];
        double off =
            Math.abs(
                level.value[i]
                    - (i > start[own] ? level.value[i - 1] : 0)
                    - efficiency[i] * (in.value[i] + (i < last ? 0 : missing.value[own]))
                    + inverseEfficiency[i] * out.value[i]);
        residual = off > residual ? off : residual;
      }
    }
    tally.residual = Math.max(tally.residual, residual / scaleKwh);
    for (BoundedVariables variables : all) {
      variables.predict(tally);
    }
  }

  /**
   * Factors each chain, and adds what is left to the lower triangle of the branch's matrix. A chain
   * is a ladder of conductances, and in this form nothing is subtracted, so no digit is lost.
   */
  void addTo(double[][] matrix, double[] links) {
    double[] conductance = side;
    double[] right = work;
    for (int i = 0; i < coupling.length; i++) {
      double inward = efficiency[i] * in.weight[i];
      double outward = inverseEfficiency[i] * out.weight[i];
      coupling[i] = inward + outward;
      conductance[i] = efficiency[i] * inward + inverseEfficiency[i] * outward;
    }
    for (int own = 0; own < devices.length; own++) {
      int last = start[own + 1] - 1;
      double share = efficiency[last];
      double loss = (1 / share - share) * (1 / share - share);
      right[last] = level.weight[last] + share * share * missing.weight[own];
      for (int i = last - 1; i >= start[own]; i--) {
        double beyond = conductance[i + 1] + right[i + 1];
        right[i] = level.weight[i] * beyond / (level.weight[i] + beyond);
      }
      double left = 0;
      for (int i = start[own], from = balanceRow[i]; i <= last; i++) {
        double before = conductance[i] + left;
        double inverse = 1 / (before + right[i]);
        int row = balanceRow[i];
        upTo[i] = before;
        inversePivot[i] = 1 / (before + (i < last ? level.weight[i] : right[i]));
        passed[i] = i < last ? level.weight[i] * inversePivot[i] : 0;
        matrix[row][row] +=
            (in.weight[i] * out.weight[i] * loss
                    + (in.weight[i] + out.weight[i]) * (left + right[i]))
                * inverse;
        link(matrix[row], links, from, row, coupling[i] * inverse, passed[i]);
        links[row] = coupling[i] * passed[i];
        while (from <= row && links[from] < NEGLIGIBLE) {
          from++;
        }
        left = before * passed[i];
      }
    }
  }

  private static void link(
      double[] row, double[] links, int from, int to, double factor, double fade) {
    for (int i = from; i < to; i++) {
      row[i] -= factor * links[i];
      links[i] *= fade;
    }
  }

  /** Adds to the balance rows what they would lack after the step, once it keeps the chain rows. */
  void gather(double[] lackKwh) {
    for (int own = 0; own < devices.length; own++) {
      double before = 0;
      int last = start[own + 1] - 1;
      for (int i = start[own]; i <= last; i++) {
        double taken = in.value[i] + in.step[i];
        double given = out.value[i] + out.step[i];
        double reached = level.value[i] + level.step[i];
        side[i] = before - reached + efficiency[i] * taken - inverseEfficiency[i] * given;
        lackKwh[balanceRow[i]] += given - taken;
        before = reached;
      }
      side[last] += efficiency[last] * (missing.value[own] + missing.step[own]);
    }
    solveChains();
    for (int i = 0; i < work.length; i++) {
      lackKwh[balanceRow[i]] += coupling[i] * work[i];
    }
  }

  /** Completes the step for a change of the balance rows' multipliers. */
  void scatter(double[] balanceChange) {
    for (int i = 0; i < side.length; i++) {
      side[i] += coupling[i] * balanceChange[balanceRow[i]];
    }
    solveChains();
    Vectors.addScaled(multiplierStep, 1, work);
    for (int own = 0; own < devices.length; own++) {
      int last = start[own + 1] - 1;
      missing.step[own] -= missing.weight[own] * efficiency[last] * work[last];
      for (int i = start[own]; i <= last; i++) {
        double paid = balanceChange[balanceRow[i]];
        in.step[i] += in.weight[i] * (paid - efficiency[i] * work[i]);
        out.step[i] += out.weight[i] * (inverseEfficiency[i] * work[i] - paid);
        // Its weight times the difference of two multipliers, in a form that keeps its digits when
        // those are huge.
        level.step[i] +=
            i < last ? passed[i] * (forward[i] - upTo[i] * work[i + 1]) : level.weight[i] * work[i];
      }
    }
  }

  /**
   * Leaves the answer in {@code work}. A device's last entry passes nothing on, which parts the
   * chains.
   */
  private void solveChains() {
    double carried = 0;
    for (int i = 0; i < work.length; i++) {
      forward[i] = side[i] + carried;
      carried = forward[i] * passed[i];
    }
    carried = 0;
    for (int i = work.length - 1; i >= 0; i--) {
      carried = forward[i] * inversePivot[i] + passed[i] * carried;
      work[i] = carried;
    }
  }

  void correct(double target) {
    for (BoundedVariables variables : all) {
      variables.correct(target);
    }
  }

  void settle(PassTotals tally) {
    for (BoundedVariables variables : all) {
      variables.settle(tally);
    }
  }
}
