package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.CircuitEnergyBounds;
import org.flexhedra.domain.internal.methods.devices.Device;

/**
 * Keeps the devices of some {@link DeviceChains} under their charging curves, inside the built-in
 * solver. Each line of a curve gives each slot a row, {@link Device.CurveRow} with a slack
 * variable, on just two of the chain's variables: the slot's energy in, and the level after it.
 *
 * <p>The rows are eliminated one by one, before the chain. What is left of them is that the two
 * variables move together: {@code in = free part - lean * level}. The chain works with the weights
 * of that free part and of the level, and so stays tridiagonal.
 */
final class CurveRows {
  /** By entry of the chains. */
  final double[] inWeight;

  final double[] levelWeight;
  final double[] lean;
  final BoundedVariables slack;

  private final BoundedVariables in;
  private final BoundedVariables level;
  // Each entry's first row, and at the end the number of rows.
  private final int[] start;
  private final Device.CurveRow[] rows;
  private final double[] multiplier;
  private final double[] multiplierStep;
  // How far the two variables move for each kWh by which a row is off, with the entry's earlier
  // rows kept.
  private final double[] inGain;
  private final double[] levelGain;
  private final double[] inversePivot;
  private final double[] offKwh;

  /** A row with the entry that it is for, and more slack than it can have. */
  record Placed(int entry, Device.CurveRow row, double mostSlackKwh) {}

  /** The rows are in the order of their entries. */
  CurveRows(
      List<Placed> placed, BoundedVariables in, BoundedVariables level, double steepestSlope) {
    this.in = in;
    this.level = level;
    int entries = in.value.length;
    inWeight = placed.isEmpty() ? in.weight : new double[entries];
    levelWeight = placed.isEmpty() ? level.weight : new double[entries];
    lean = new double[entries];
    start = new int[placed.isEmpty() ? 1 : entries + 1];
    rows = placed.stream().map(Placed::row).toArray(Device.CurveRow[]::new);
    slack = new BoundedVariables(rows.length, steepestSlope);
    for (int row = 0; row < rows.length; row++) {
      start[placed.get(row).entry + 1]++;
      slack.set(row, -CircuitEnergyBounds.WIDENING_KWH, placed.get(row).mostSlackKwh, 0);
    }
    for (int entry = 1; entry < start.length; entry++) {
      start[entry] += start[entry - 1];
    }
    multiplier = new double[rows.length];
    multiplierStep = new double[rows.length];
    inGain = new double[rows.length];
    levelGain = new double[rows.length];
    inversePivot = new double[rows.length];
    offKwh = new double[rows.length];
  }

  /**
   * Takes the multipliers' step, and adds their terms to the reduced costs. Returns the largest
   * violation of a row.
   */
  double move(double dualLength) {
    Vectors.addScaled(multiplier, dualLength, multiplierStep);
    Arrays.fill(multiplierStep, 0);
    double worstKwh = 0;
    for (int i = 0; i + 1 < start.length; i++) {
      for (int row = start[i]; row < start[i + 1]; row++) {
        Device.CurveRow own = rows[row];
        in.reducedCost[i] -= own.perIn() * multiplier[row];
        level.reducedCost[i] -= own.perLevel() * multiplier[row];
        slack.reducedCost[row] -= multiplier[row];
        worstKwh =
            Math.max(
                worstKwh,
                Math.abs(
                    own.mostKwh()
                        - own.perIn() * in.value[i]
                        - own.perLevel() * level.value[i]
                        - slack.value[row]));
      }
    }
    return worstKwh;
  }

  /** Eliminates the rows. No weight is found by a subtraction, so none loses digits. */
  void factor() {
    for (int i = 0; i + 1 < start.length; i++) {
      double ofIn = in.weight[i];
      double ofLevel = level.weight[i];
      double ownLean = 0;
      for (int row = start[i]; row < start[i + 1]; row++) {
        double perIn = rows[row].perIn();
        double perLevel = rows[row].perLevel() - perIn * ownLean;
        double withoutLevel = slack.weight[row] + perIn * perIn * ofIn;
        double inverse = 1 / (withoutLevel + perLevel * perLevel * ofLevel);
        inversePivot[row] = inverse;
        levelGain[row] = perLevel * ofLevel * inverse;
        inGain[row] = perIn * ofIn * inverse - ownLean * levelGain[row];
        ownLean =
            (ownLean * slack.weight[row] + perIn * rows[row].perLevel() * ofIn) / withoutLevel;
        ofIn *= slack.weight[row] / withoutLevel;
        ofLevel *= withoutLevel * inverse;
      }
      inWeight[i] = ofIn;
      levelWeight[i] = ofLevel;
      lean[i] = ownLean;
    }
  }

  /** Changes the step so that it satisfies these rows, with no regard to the others. */
  void satisfy() {
    for (int i = 0; i + 1 < start.length; i++) {
      for (int row = start[i]; row < start[i + 1]; row++) {
        Device.CurveRow own = rows[row];
        offKwh[row] =
            own.mostKwh()
                - own.perIn() * (in.value[i] + in.step[i])
                - own.perLevel() * (level.value[i] + level.step[i])
                - slack.value[row]
                - slack.step[row];
        in.step[i] += inGain[row] * offKwh[row];
        level.step[i] += levelGain[row] * offKwh[row];
      }
    }
  }

  /**
   * Completes the step of an entry's rows, given what the other rows' multipliers add to the worth
   * of its two variables.
   */
  void follow(int entry, double inWorth, double levelWorth) {
    double ofIn = inWorth;
    double ofLevel = levelWorth;
    for (int row = rows.length == 0 ? -1 : start[entry + 1] - 1;
        row >= 0 && row >= start[entry];
        row--) {
      double change =
          offKwh[row] * inversePivot[row] - inGain[row] * ofIn - levelGain[row] * ofLevel;
      multiplierStep[row] += change;
      slack.step[row] += slack.weight[row] * change;
      ofIn += rows[row].perIn() * change;
      ofLevel += rows[row].perLevel() * change;
    }
  }
}
