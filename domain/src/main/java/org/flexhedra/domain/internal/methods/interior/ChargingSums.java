package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.Device;

/**
 * The equations of cars that only charge, inside the built-in solver, {@link PredictorCorrector}.
 * Such a car's level only rises, so it needs no {@link DeviceChains chain} of levels: one row says
 * that its energies add up to its last level. That takes a third of the variables.
 *
 * <p>The cars lie end to end in flat arrays, with an <em>entry</em> for each slot of a stay. A
 * car's row is {@code level - sum of in - missing = 0}. Its Schur complement is a diagonal less a
 * matrix of rank one.
 */
final class ChargingSums implements DeviceEquations {
  private final int[] devices;
  // Each car's first entry, and at the end the number of entries.
  private final int[] start;
  // A car's balance row for an entry is that entry plus this.
  private final int[] shift;
  private final BoundedVariables in;
  private final BoundedVariables level;
  private final BoundedVariables missing;
  private final BoundedVariables[] all;
  // By car.
  private final double[] multiplier;
  private final double[] multiplierStep;
  private final double[] inversePivot;
  private final double[] rightSide;
  private double scaleKwh = 1;

  ChargingSums(
      int[] devices, DeviceList list, Device device, DeviceChains.Rows rows, double steepestSlope) {
    this.devices = devices;
    start = new int[devices.length + 1];
    Arrays.setAll(
        start, member -> member == 0 ? 0 : start[member - 1] + list.slots(devices[member - 1]));
    shift = new int[devices.length];
    in = new BoundedVariables(start[devices.length], steepestSlope);
    level = new BoundedVariables(devices.length, steepestSlope);
    missing = new BoundedVariables(devices.length, steepestSlope);
    all = new BoundedVariables[] {in, level, missing};
    multiplier = new double[devices.length];
    multiplierStep = new double[devices.length];
    inversePivot = new double[devices.length];
    rightSide = new double[devices.length];
    for (int member = 0; member < devices.length; member++) {
      list.describe(devices[member], device);
      shift[member] = rows.ofSlot(device.first) - start[member];

      for (int place = 0; place < device.slots; place++) {
        in.set(start[member] + place, 0, device.inKwh[place], device.inCost[place]);
        scaleKwh = Math.max(scaleKwh, device.inKwh[place]);
      }
      level.set(
          member,
          device.endLeastKwh - CircuitEnergyBounds.WIDENING_KWH,
          device.endMostKwh,
          device.endCost);
      missing.set(member, 0, device.missableKwh, device.priceOfMissing);
      missing.curvature[member] = device.missableKwh > 0 ? 1 / device.missableKwh : 0;
    }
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
    for (int member = 0; member < devices.length; member++) {
      double own = multiplier[member];
      level.reducedCost[member] -= own;
      missing.reducedCost[member] += own;
      double kwh = missing.value[member];
      for (int i = start[member], row = i + shift[member]; i < start[member + 1]; i++, row++) {
        in.reducedCost[i] += own - balanceMultiplier[row];
        loadKwh[row] += in.value[i];
        kwh += in.value[i];
      }
      totals.residual = Math.max(totals.residual, Math.abs(level.value[member] - kwh) / scaleKwh);
    }
    for (BoundedVariables variables : all) {
      variables.predict(totals);
    }
  }

  @Override
  public void addSchurComplement(double[][] matrix, double[] scratch) {
    for (int member = 0; member < devices.length; member++) {
      int first = start[member] + shift[member];
      int end = start[member + 1] + shift[member];
      System.arraycopy(in.weight, start[member], scratch, first, end - first);
      // A diagonal entry is its weight times all the other weights, which are added up from both
      // ends so that nothing is subtracted.
      double before = level.weight[member] + missing.weight[member];
      double inverse = 1 / (before + Vectors.sum(scratch, first, end));
      inversePivot[member] = inverse;
      for (int row = first; row < end; row++) {
        double factor = scratch[row] * inverse;
        subtract(matrix[row], factor, scratch, first, row);
        matrix[row][row] += factor * before;
        before += scratch[row];
      }
      double after = 0;
      for (int row = end - 1; row >= first; row--) {
        matrix[row][row] += scratch[row] * inverse * after;
        after += scratch[row];
      }
    }
  }

  private static void subtract(double[] row, double factor, double[] weights, int from, int to) {
    for (int i = from; i < to; i++) {
      row[i] -= factor * weights[i];
    }
  }

  @Override
  public void gather(double[] residualKwh) {
    for (int member = 0; member < devices.length; member++) {
      double overKwh =
          missing.value[member] + missing.step[member] - level.value[member] - level.step[member];
      for (int i = start[member]; i < start[member + 1]; i++) {
        overKwh += in.value[i] + in.step[i];
      }
      rightSide[member] = overKwh;
      double change = overKwh * inversePivot[member];
      for (int i = start[member], row = i + shift[member]; i < start[member + 1]; i++, row++) {
        residualKwh[row] += in.weight[i] * change - in.value[i] - in.step[i];
      }
    }
  }

  @Override
  public void scatter(double[] balanceChange) {
    for (int member = 0; member < devices.length; member++) {
      double overKwh = rightSide[member];
      for (int i = start[member], row = i + shift[member]; i < start[member + 1]; i++, row++) {
        overKwh += in.weight[i] * balanceChange[row];
      }
      double change = overKwh * inversePivot[member];
      multiplierStep[member] += change;
      level.step[member] += level.weight[member] * change;
      missing.step[member] -= missing.weight[member] * change;
      for (int i = start[member], row = i + shift[member]; i < start[member + 1]; i++, row++) {
        in.step[i] += in.weight[i] * (balanceChange[row] - change);
      }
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
    double[] none = new double[in.value.length];
    for (int member = 0; member < devices.length; member++) {
      list.keep(devices[member], in.value, none, start[member]);
    }
  }
}
