package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.Device;

/**
 * Does the built-in solver's work for each single car or battery: holds its charging schedule while
 * the solver improves it, and works out how that schedule must change in each round. {@link
 * PredictorCorrector} then has only a few equations to solve for each circuit, however many cars
 * there are.
 *
 * <p>In the Newton system of the interior-point method, this class eliminates the variables of a
 * group of devices on one circuit, the <em>branch</em>. The devices lie end to end in flat arrays,
 * with an <em>entry</em> for each <em>slot</em> (a step, or a part of one) of a stay. Each entry
 * has the row {@code level - previous level - efficiency * in + out / efficiency = 0}, where the
 * level is the stored energy. A device's rows form a <em>chain</em>, whose system is tridiagonal:
 * solving it takes O(stay), and adding its Schur complement to the branch's matrix takes O(stay²).
 */
final class DeviceChains implements DeviceEquations {
  // The coupling between two slots decays with their distance. Below this value it adds nothing,
  // and would become a slow denormal number.
  private static final double NEGLIGIBLE = 1e-40;

  private final int[] devices;

  /** Each device's first entry, and at the end the number of entries. */
  private final int[] start;

  private final BoundedVariables in;
  private final BoundedVariables out;
  private final BoundedVariables level;
  // The energy that each device misses. It raises the last level as charging would, but draws no
  // power.
  private final BoundedVariables missing;
  private final BoundedVariables[] all;
  private final int[] balanceRow;
  private final double[] efficiency;
  private final double[] inverseEfficiency;
  private final double[] multiplier;
  private final double[] multiplierStep;
  // The factored chains, by entry: the coupling to the entry's balance row, the share that
  // elimination carries to the next entry, and the inverse of the pivot.
  private final double[] coupling;
  private final double[] carriedShare;
  private final double[] inversePivot;
  // The conductance of the chain up to each entry. See addSchurComplement.
  private final double[] conductanceUpTo;
  private final double[] rightSide;
  private final double[] forward;
  private final double[] work;
  private double scaleKwh = 1;

  DeviceChains(int[] devices, DeviceList list, Device device, int firstSlot, double steepestSlope) {
    this.devices = devices;
    start = new int[devices.length + 1];
    Arrays.setAll(
        start, member -> member == 0 ? 0 : start[member - 1] + list.slots(devices[member - 1]));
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
    carriedShare = new double[size];
    inversePivot = new double[size];
    conductanceUpTo = new double[size];
    rightSide = new double[size];
    forward = new double[size];
    work = new double[size];
    for (int member = 0; member < devices.length; member++) {
      list.describe(devices[member], device);
      set(member, device, firstSlot);
    }
  }

  private void set(int member, Device device, int firstSlot) {
    double riseKwh = 0;
    double fallKwh = 0;
    double paddingKwh = 1;
    for (int place = 0, i = start[member]; place < device.slots; place++, i++) {
      balanceRow[i] = device.first - firstSlot + place;
      efficiency[i] = device.efficiency;
      inverseEfficiency[i] = 1 / device.efficiency;
      in.set(i, 0, device.inKwh[place], device.inCost[place]);
      out.set(i, 0, device.outKwh[place], device.outCost);
      riseKwh += device.inKwh[place] * device.efficiency;
      fallKwh += device.outKwh[place] / device.efficiency;
      paddingKwh = Math.max(paddingKwh, device.inKwh[place] + device.outKwh[place]);
      // A bound that cannot bind is put a little beyond the levels that can be reached: never
      // active, but near enough that the middle is a good start.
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
        start[member + 1] - 1,
        device.endLeastKwh - CircuitEnergyBounds.WIDENING_KWH,
        device.endMostKwh,
        device.endCost);
    missing.set(member, 0, device.missableKwh, device.priceOfMissing);
    missing.curvature[member] = device.missableKwh > 0 ? 1 / device.missableKwh : 0;
    scaleKwh = Math.max(scaleKwh, paddingKwh);
  }

  @Override
  public void move(
      double primalLength,
      double dualLength,
      double[] balanceMultiplier,
      double[] loadKwh,
      PassTotals totals) {
    for (BoundedVariables variables : all) {
      variables.move(primalLength, dualLength);
    }
    Vectors.addScaled(multiplier, dualLength, multiplierStep);
    Arrays.fill(multiplierStep, 0);
    double residual = 0;
    for (int member = 0; member < devices.length; member++) {
      int last = start[member + 1] - 1;
      missing.reducedCost[member] += efficiency[last] * multiplier[last];
      for (int i = start[member]; i <= last; i++) {
        double price = balanceMultiplier[balanceRow[i]];
        in.reducedCost[i] += efficiency[i] * multiplier[i] - price;
        out.reducedCost[i] += price - inverseEfficiency[i] * multiplier[i];
        level.reducedCost[i] += (i < last ? multiplier[i + 1] : 0) - multiplier[i];
        loadKwh[balanceRow[i]] += in.value[i] - out.value[i];
        double violation =
            Math.abs(
                level.value[i]
                    - (i > start[member] ? level.value[i - 1] : 0)
                    - efficiency[i] * (in.value[i] + (i < last ? 0 : missing.value[member]))
                    + inverseEfficiency[i] * out.value[i]);
        residual = violation > residual ? violation : residual;
      }
    }
    totals.residual = Math.max(totals.residual, residual / scaleKwh);
    for (BoundedVariables variables : all) {
      variables.predict(totals);
    }
  }

  /**
   * Factors each chain, and adds its Schur complement to the lower triangle of the branch's matrix.
   * A chain has the equations of an electrical ladder network, so it is reduced by combining
   * conductances in series and in parallel. That needs no subtraction, and so loses no digits.
   *
   * @param links scratch space with an entry for each row
   */
  @Override
  public void addSchurComplement(double[][] matrix, double[] links) {
    double[] conductance = rightSide;
    double[] right = work;
    for (int i = 0; i < coupling.length; i++) {
      double inward = efficiency[i] * in.weight[i];
      double outward = inverseEfficiency[i] * out.weight[i];
      coupling[i] = inward + outward;
      conductance[i] = efficiency[i] * inward + inverseEfficiency[i] * outward;
    }
    for (int member = 0; member < devices.length; member++) {
      int last = start[member + 1] - 1;
      double share = efficiency[last];
      double loss = (1 / share - share) * (1 / share - share);
      right[last] = level.weight[last] + share * share * missing.weight[member];
      for (int i = last - 1; i >= start[member]; i--) {
        double beyond = conductance[i + 1] + right[i + 1];
        right[i] = level.weight[i] * beyond / (level.weight[i] + beyond);
      }
      double left = 0;
      for (int i = start[member], from = balanceRow[i]; i <= last; i++) {
        double before = conductance[i] + left;
        double inverse = 1 / (before + right[i]);
        int row = balanceRow[i];
        conductanceUpTo[i] = before;
        inversePivot[i] = 1 / (before + (i < last ? level.weight[i] : right[i]));
        carriedShare[i] = i < last ? level.weight[i] * inversePivot[i] : 0;
        matrix[row][row] +=
            (in.weight[i] * out.weight[i] * loss
                    + (in.weight[i] + out.weight[i]) * (left + right[i]))
                * inverse;
        link(matrix[row], links, from, row, coupling[i] * inverse, carriedShare[i]);
        links[row] = coupling[i] * carriedShare[i];
        while (from <= row && links[from] < NEGLIGIBLE) {
          from++;
        }
        left = before * carriedShare[i];
      }
    }
  }

  private static void link(
      double[] row, double[] links, int from, int to, double factor, double decay) {
    for (int i = from; i < to; i++) {
      row[i] -= factor * links[i];
      links[i] *= decay;
    }
  }

  @Override
  public void gather(double[] residualKwh) {
    for (int member = 0; member < devices.length; member++) {
      double before = 0;
      int last = start[member + 1] - 1;
      for (int i = start[member]; i <= last; i++) {
        double taken = in.value[i] + in.step[i];
        double given = out.value[i] + out.step[i];
        double reached = level.value[i] + level.step[i];
        rightSide[i] = before - reached + efficiency[i] * taken - inverseEfficiency[i] * given;
        residualKwh[balanceRow[i]] += given - taken;
        before = reached;
      }
      rightSide[last] += efficiency[last] * (missing.value[member] + missing.step[member]);
    }
    solveChains();
    for (int i = 0; i < work.length; i++) {
      residualKwh[balanceRow[i]] += coupling[i] * work[i];
    }
  }

  @Override
  public void scatter(double[] balanceChange) {
    for (int i = 0; i < rightSide.length; i++) {
      rightSide[i] += coupling[i] * balanceChange[balanceRow[i]];
    }
    solveChains();
    Vectors.addScaled(multiplierStep, 1, work);
    for (int member = 0; member < devices.length; member++) {
      int last = start[member + 1] - 1;
      missing.step[member] -= missing.weight[member] * efficiency[last] * work[last];
      for (int i = start[member]; i <= last; i++) {
        double price = balanceChange[balanceRow[i]];
        in.step[i] += in.weight[i] * (price - efficiency[i] * work[i]);
        out.step[i] += out.weight[i] * (inverseEfficiency[i] * work[i] - price);
        // The level's weight times the difference of two multipliers, in a form that stays accurate
        // when both multipliers are huge.
        level.step[i] +=
            i < last
                ? carriedShare[i] * (forward[i] - conductanceUpTo[i] * work[i + 1])
                : level.weight[i] * work[i];
      }
    }
  }

  /**
   * Solves every chain's tridiagonal system for {@code rightSide}, into {@code work}. A device's
   * last entry carries nothing to the next entry, so one loop serves all chains.
   */
  private void solveChains() {
    double carried = 0;
    for (int i = 0; i < work.length; i++) {
      forward[i] = rightSide[i] + carried;
      carried = forward[i] * carriedShare[i];
    }
    carried = 0;
    for (int i = work.length - 1; i >= 0; i--) {
      carried = forward[i] * inversePivot[i] + carriedShare[i] * carried;
      work[i] = carried;
    }
  }

  @Override
  public void correct(double target) {
    for (BoundedVariables variables : all) {
      variables.correct(target);
    }
  }

  @Override
  public void finishStep(PassTotals totals) {
    for (BoundedVariables variables : all) {
      variables.finishStep(totals);
    }
  }

  @Override
  public void keep(DeviceList list) {
    for (int member = 0; member < devices.length; member++) {
      list.keep(devices[member], in.value, out.value, start[member]);
    }
  }
}
