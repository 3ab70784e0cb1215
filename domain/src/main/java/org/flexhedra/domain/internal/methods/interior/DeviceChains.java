package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
 *
 * <p>A trip is one more balance row. The stay before it gives what it has to spare in an entry
 * after its last slot, and the stay after it takes that in an entry before its first. {@link
 * CurveRows} has the charging curves.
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
  private final CurveRows curves;
  private final BoundedVariables[] all;
  // Each device's own efficiency. An entry for a trip has another.
  private final double[] ownEfficiency;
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
  // What a change of each entry's price carries to the next entry, because of a curve.
  private final double[] carriedPrice;
  // The conductance of the chain up to each entry. See addSchurComplement.
  private final double[] conductanceUpTo;
  private final double[] rightSide;
  private final double[] forward;
  private final double[] work;
  private double scaleKwh = 1;

  /**
   * The balance rows of a share of the devices. Those of the trips lie before and after those of
   * the slots.
   */
  interface Rows {
    int ofSlot(int slot);

    int ofTripBefore(int device);

    int ofTripAfter(int device);
  }

  DeviceChains(int[] devices, DeviceList list, Device device, Rows rows, double steepestSlope) {
    this.devices = devices;
    start = new int[devices.length + 1];
    for (int member = 0; member < devices.length; member++) {
      list.describe(devices[member], device);
      start[member + 1] =
          start[member]
              + (device.tripBefore < 0 ? 0 : 1)
              + device.slots
              + (device.hasCurveOrTrip() ? 1 : 0);
    }
    int size = start[devices.length];
    in = new BoundedVariables(size, steepestSlope);
    out = new BoundedVariables(size, steepestSlope);
    level = new BoundedVariables(size, steepestSlope);
    missing = new BoundedVariables(devices.length, steepestSlope);
    ownEfficiency = new double[devices.length];
    balanceRow = new int[size];
    efficiency = new double[size];
    inverseEfficiency = new double[size];
    multiplier = new double[size];
    multiplierStep = new double[size];
    coupling = new double[size];
    carriedShare = new double[size];
    carriedPrice = new double[size];
    inversePivot = new double[size];
    conductanceUpTo = new double[size];
    rightSide = new double[size];
    forward = new double[size];
    work = new double[size];
    List<CurveRows.Placed> curveRows = new ArrayList<>();
    for (int member = 0; member < devices.length; member++) {
      list.describe(devices[member], device);
      set(member, device, rows, curveRows);
    }
    curves = new CurveRows(curveRows, in, level, steepestSlope);
    all = new BoundedVariables[] {in, out, level, missing, curves.slack};
  }

  private void set(int member, Device device, Rows rows, List<CurveRows.Placed> curveRows) {
    double widening = CircuitEnergyBounds.WIDENING_KWH;
    double riseKwh = 0;
    double fallKwh = 0;
    double paddingKwh = 1;
    int i = start[member];
    if (device.tripBefore >= 0) {
      // The stay before has the true bounds of what is carried, so none of these can bind.
      riseKwh = device.carriedShare * device.mostCarriedKwh;
      paddingKwh += riseKwh / 10;
      setEntry(i, rows.ofTripBefore(devices[member]), device.carriedShare);
      in.set(i, -paddingKwh, device.mostCarriedKwh + paddingKwh, 0);
      out.set(i, 0, 0, 0);
      level.set(i++, -paddingKwh, riseKwh + paddingKwh, 0);
    }
    for (int place = 0; place < device.slots; place++, i++) {
      setEntry(i, rows.ofSlot(device.first + place), device.efficiency);
      in.set(i, 0, device.inKwh[place], device.inCost[place]);
      out.set(i, 0, device.outKwh[place], device.outCost);
      riseKwh += device.inKwh[place] * device.efficiency;
      fallKwh += device.outKwh[place] / device.efficiency;
      paddingKwh = Math.max(paddingKwh, device.inKwh[place] + device.outKwh[place]);
      // A bound that cannot bind is put a little beyond the levels that can be reached: never
      // active, but near enough that the middle is a good start.
      double lowKwh =
          fallKwh > -device.floorKwh(place)
              ? device.floorKwh(place) - widening
              : -fallKwh - paddingKwh;
      double highKwh =
          riseKwh > device.ceilingKwh(place)
              ? device.ceilingKwh(place) + widening
              : riseKwh + paddingKwh;
      level.set(i, lowKwh, highKwh, 0);
      for (int line = 0; line < device.curveRows(place); line++) {
        Device.CurveRow row = device.curveRow(place, line);
        curveRows.add(
            new CurveRows.Placed(
                i,
                row,
                1
                    + Math.max(
                        0,
                        row.mostKwh()
                            - Math.min(row.perLevel() * lowKwh, row.perLevel() * highKwh))));
      }
    }
    int last = start[member + 1] - 1;
    if (device.hasCurveOrTrip()) {
      // An entry after the slots keeps missing energy away from the curve.
      setEntry(
          last, device.tripAfter < 0 ? balanceRow[last - 1] : rows.ofTripAfter(devices[member]), 1);
      in.set(last, 0, 0, 0);
      out.set(
          last,
          device.tripAfter < 0 ? 0 : -widening,
          device.tripAfter < 0 ? 0 : device.endMostKwh - device.endLeastKwh,
          0);
    }
    if (device.tripAfter < 0) {
      level.set(last, device.endLeastKwh - widening, device.endMostKwh, device.endCost);
    } else {
      level.set(last, device.endLeastKwh, device.endLeastKwh, 0);
    }
    ownEfficiency[member] = device.efficiency;
    missing.set(member, 0, device.missableKwh, device.priceOfMissing);
    missing.curvature[member] = device.missableKwh > 0 ? 1 / device.missableKwh : 0;
    scaleKwh = Math.max(scaleKwh, paddingKwh);
  }

  private void setEntry(int entry, int row, double share) {
    balanceRow[entry] = row;
    efficiency[entry] = share;
    inverseEfficiency[entry] = 1 / share;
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
    double residual = curves.move(dualLength);
    for (int member = 0; member < devices.length; member++) {
      int last = start[member + 1] - 1;
      missing.reducedCost[member] += ownEfficiency[member] * multiplier[last];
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
                    - efficiency[i] * in.value[i]
                    - (i < last ? 0 : ownEfficiency[member] * missing.value[member])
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
    curves.factor();
    double[] inWeight = curves.inWeight;
    double[] levelWeight = curves.levelWeight;
    double[] lean = curves.lean;
    double[] conductance = rightSide;
    double[] right = work;
    for (int i = 0; i < coupling.length; i++) {
      double inward = efficiency[i] * inWeight[i];
      double outward = inverseEfficiency[i] * out.weight[i];
      coupling[i] = inward + outward;
      conductance[i] = efficiency[i] * inward + inverseEfficiency[i] * outward;
    }
    for (int member = 0; member < devices.length; member++) {
      int last = start[member + 1] - 1;
      double share = ownEfficiency[member];
      double loss = (1 / share - share) * (1 / share - share);
      right[last] = level.weight[last] + share * share * missing.weight[member];
      for (int i = last - 1; i >= start[member]; i--) {
        double gain = 1 + efficiency[i + 1] * lean[i + 1];
        double beyond = conductance[i + 1] + gain * gain * right[i + 1];
        right[i] = levelWeight[i] * beyond / (levelWeight[i] + beyond);
      }
      // The rows of other devices' trips lie between this device's own.
      Arrays.fill(links, balanceRow[start[member]], balanceRow[last], 0);
      double left = 0;
      for (int i = start[member], from = balanceRow[i]; i <= last; i++) {
        // Under a curve, a higher level takes away from the slot's energy, and so counts this many
        // times in the slot's row.
        double gain = 1 + efficiency[i] * lean[i];
        double againstOut = gain - lean[i] * inverseEfficiency[i];
        double before = conductance[i] + left;
        double inverse = 1 / (before + gain * gain * right[i]);
        int row = balanceRow[i];
        conductanceUpTo[i] = before;
        inversePivot[i] = 1 / (before + (i < last ? gain * gain * levelWeight[i] : right[i]));
        double through = i < last ? levelWeight[i] * inversePivot[i] : 0;
        carriedShare[i] = gain * through;
        carriedPrice[i] = through * before * lean[i];
        matrix[row][row] +=
            (inWeight[i] * out.weight[i] * loss
                    + (inWeight[i] + out.weight[i]) * left
                    + (inWeight[i]
                            + out.weight[i] * againstOut * againstOut
                            + left * lean[i] * lean[i])
                        * right[i])
                * inverse;
        link(
            matrix[row],
            links,
            from,
            row,
            (coupling[i] + lean[i] * gain * right[i]) * inverse,
            carriedShare[i]);
        links[row] =
            through
                * (efficiency[i] * inWeight[i]
                    + inverseEfficiency[i] * out.weight[i] * againstOut
                    - lean[i] * left);
        while (from <= row && Math.abs(links[from]) < NEGLIGIBLE) {
          from++;
        }
        left = before * through;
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
    curves.satisfy();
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
      rightSide[last] += ownEfficiency[member] * (missing.value[member] + missing.step[member]);
    }
    solveChains(residualKwh, 0);
    for (int i = 0; i < work.length; i++) {
      residualKwh[balanceRow[i]] +=
          coupling[i] * work[i] + (curves.lean[i] == 0 ? 0 : curves.lean[i] * levelChange(i, 0));
    }
  }

  @Override
  public void scatter(double[] balanceChange) {
    for (int i = 0; i < rightSide.length; i++) {
      rightSide[i] += coupling[i] * balanceChange[balanceRow[i]];
    }
    solveChains(balanceChange, 1);
    Vectors.addScaled(multiplierStep, 1, work);
    for (int member = 0; member < devices.length; member++) {
      int last = start[member + 1] - 1;
      missing.step[member] -= missing.weight[member] * ownEfficiency[member] * work[last];
      for (int i = start[member]; i <= last; i++) {
        double price = balanceChange[balanceRow[i]];
        double inWorth = price - efficiency[i] * work[i];
        double levelKwh = i < last ? levelChange(i, price) : level.weight[i] * work[i];
        in.step[i] += curves.inWeight[i] * inWorth - curves.lean[i] * levelKwh;
        out.step[i] += out.weight[i] * (inverseEfficiency[i] * work[i] - price);
        level.step[i] += levelKwh;
        curves.follow(i, inWorth, i < last ? work[i] - work[i + 1] : work[i]);
      }
    }
  }

  /**
   * A level's weight times the difference of two multipliers, in a form that stays accurate when
   * both are huge. It is not for a device's last entry.
   */
  private double levelChange(int i, double price) {
    return carriedShare[i] * forward[i]
        - curves.levelWeight[i] * inversePivot[i] * conductanceUpTo[i] * work[i + 1]
        - carriedPrice[i] * price;
  }

  /**
   * Solves every chain's tridiagonal system for {@code rightSide}, into {@code work}, where the
   * balance rows' multipliers change by a factor times {@code byRow}. A device's last entry carries
   * nothing to the next entry, so one loop serves all chains.
   */
  private void solveChains(double[] byRow, double factor) {
    double carried = 0;
    for (int i = 0; i < work.length; i++) {
      forward[i] = rightSide[i] + carried;
      carried = forward[i] * carriedShare[i] - factor * carriedPrice[i] * byRow[balanceRow[i]];
    }
    carried = 0;
    for (int i = work.length - 1; i >= 0; i--) {
      carried =
          forward[i] * inversePivot[i]
              + carriedShare[i] * (carried + factor * curves.lean[i] * byRow[balanceRow[i]]);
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
      list.keep(
          devices[member],
          in.value,
          out.value,
          start[member] + (list.tripBefore(devices[member]) < 0 ? 0 : 1));
    }
  }
}
