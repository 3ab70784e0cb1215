package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.ConnectionVariable;
import org.flexhedra.domain.internal.methods.devices.DeviceProgram;
import org.jspecify.annotations.Nullable;

/**
 * Makes the built-in solver, {@link PredictorCorrector}, respect one circuit or the grid
 * connection. It holds and solves the equations which say that the load there is, at all times, the
 * sum of the cars and circuits that it feeds, and it keeps that load within the power limit.
 *
 * <p>These are the rows of one <em>branch</em> in the Newton system of the interior-point method,
 * with a balance row for each <em>slot</em>, a step or a part of one. Branches are factored from
 * the leaves up, in O(slots³) each, and each passes a Schur complement to its parent.
 *
 * <p>A circuit's variables are its loads. Each load is subtracted in the circuit's own balance row
 * and added in its parent's. The connection's variables carry the cost.
 */
final class CircuitRows {
  // Dual regularisation, so that a row with no free variable still has a pivot. It is divided by
  // the steepest slope of the cost, and added to each diagonal entry.
  private static final double REGULARISATION = 1e-12;

  final int firstSlot;
  final int slots;
  final @Nullable CircuitRows parent;
  final BoundedVariables variables;
  final List<ThreadShare> shares = new ArrayList<>();
  final List<CircuitRows> children = new ArrayList<>();

  /**
   * The branch's devices and child circuits add their Schur complements to the lower triangle.
   * After {@link #factor}, a circuit's matrix holds its contribution to the parent's, but for a
   * weight on each row.
   */
  final double[][] matrix;

  final double[] multiplier;

  /** The change of the multipliers from the latest solve. */
  final double[] change;

  // The connection's variables. Empty for a circuit.
  private final List<ConnectionVariable> columns;
  private final double[] rightSide;
  private final double[] multiplierStep;
  private final double[] residualKwh;
  private final double[][] factored;
  private final double regularisation;
  private final double scaleKwh;
  private Cholesky factor = new Cholesky(new double[0][]);

  /** {@code fixedKwh} is the energy of the branch's devices that are held still. */
  CircuitRows(
      DeviceProgram program,
      int number,
      @Nullable CircuitRows parent,
      double[] fixedKwh,
      double steepestSlope) {
    this.parent = parent;
    firstSlot = program.rooms.wiring.first[number];
    double[] leastKwh = program.rooms.leastKwh[number];
    double[] mostKwh = program.rooms.mostKwh[number];
    slots = mostKwh.length;
    columns = parent == null ? program.connection.columns : List.of();
    rightSide = parent == null ? program.connection.rightSides() : new double[slots];
    IntStream.range(0, slots).forEach(row -> rightSide[row] -= fixedKwh[row]);
    variables = new BoundedVariables(parent == null ? columns.size() : slots, steepestSlope);
    for (int index = 0; index < variables.value.length; index++) {
      if (parent == null) {
        ConnectionVariable column = columns.get(index);
        variables.set(index, column.low, column.high, column.cost);
        variables.curvature[index] = column.curvature;
      } else {
        variables.set(index, leastKwh[index], mostKwh[index], 0);
      }
    }
    int rows = rightSide.length;
    matrix = new double[slots][slots];
    factored = new double[rows][rows];
    multiplier = new double[rows];
    multiplierStep = new double[rows];
    change = new double[rows];
    residualKwh = new double[rows];
    regularisation = REGULARISATION / steepestSlope;
    scaleKwh = 1 + Vectors.max(Vectors.minus(mostKwh, leastKwh)) / 10;
  }

  /** Takes the Newton step, and starts the next predictor. Call it on the parent first. */
  void move(double primalLength, double dualLength, PassTotals totals) {
    variables.move(primalLength, dualLength);
    Vectors.addScaled(multiplier, dualLength, multiplierStep);
    Arrays.fill(multiplierStep, 0);
    for (int index = 0; index < variables.value.length; index++) {
      variables.reducedCost[index] -= columnDot(index, branch -> branch.multiplier);
    }
    variables.predict(totals);
  }

  /** The dot product of a variable's column with a value for each row. */
  private double columnDot(int index, Function<CircuitRows, double[]> byRow) {
    return parent == null
        ? columns.get(index).dot(byRow.apply(this))
        : byRow.apply(parent)[firstSlot - parent.firstSlot + index] - byRow.apply(this)[index];
  }

  /** The largest violation of a row, relative to the rows' scale. */
  double residual() {
    findResiduals(0);
    shares.forEach(share -> add(residualKwh, -1, share.loadKwh, 0));
    return Vectors.maxAbs(residualKwh) / scaleKwh;
  }

  /**
   * Sets each row's right-hand side less its terms, after this share of the Newton step. The terms
   * of the devices being optimised are left to the caller.
   */
  private void findResiduals(double share) {
    System.arraycopy(rightSide, 0, residualKwh, 0, residualKwh.length);
    for (int index = 0; index < variables.value.length; index++) {
      double value = variables.value[index] + share * variables.step[index];
      if (parent == null) {
        ConnectionVariable column = columns.get(index);
        for (int entry = 0; entry < column.rows.length; entry++) {
          residualKwh[column.rows[entry]] -= column.factors[entry] * value;
        }
      } else {
        residualKwh[index] += value;
      }
    }
    for (CircuitRows child : children) {
      add(residualKwh, -1, child.variables.value, child.firstSlot - firstSlot);
      add(residualKwh, -share, child.variables.step, child.firstSlot - firstSlot);
    }
  }

  private static void add(double[] target, double factor, double[] values, int offset) {
    for (int i = 0; i < values.length; i++) {
      target[offset + i] += factor * values[i];
    }
  }

  /** Factors the branch's rows. Call it on the children first. */
  void factor() {
    sumMatrix();
    for (int row = 0; row < factored.length; row++) {
      Arrays.fill(factored[row], row, factored.length, 0);
      for (int later = row; later < slots; later++) {
        factored[row][later] = matrix[later][row];
        matrix[row][later] = matrix[later][row];
      }
      factored[row][row] += regularisation + (parent == null ? 0 : variables.weight[row]);
    }
    for (int index = 0; index < columns.size(); index++) {
      ConnectionVariable column = columns.get(index);
      for (int one = 0; one < column.rows.length; one++) {
        for (int other = one; other < column.rows.length; other++) {
          factored[column.rows[one]][column.rows[other]] +=
              variables.weight[index] * column.factors[one] * column.factors[other];
        }
      }
    }
    factor = new Cholesky(factored);
    if (parent != null) {
      // With L the loads' weights and O the matrix, the parent gets L (O + L)^-1 O. This form of
      // the Schur complement has no subtraction, and so loses no digits.
      factor.solveLower(matrix);
    }
  }

  private void sumMatrix() {
    for (int row = 0; row < slots; row++) {
      if (shares.isEmpty()) {
        Arrays.fill(matrix[row], 0);
      }
      for (int share = 1; share < shares.size(); share++) {
        addRow(matrix[row], 0, 1, shares.get(share).matrix[row], row + 1);
      }
    }
    for (CircuitRows child : children) {
      int offset = child.firstSlot - firstSlot;
      for (int row = 0; row < child.slots; row++) {
        addRow(
            matrix[offset + row], offset, child.variables.weight[row], child.matrix[row], row + 1);
      }
    }
  }

  private static void addRow(
      double[] target, int offset, double factor, double[] values, int length) {
    for (int i = 0; i < length; i++) {
      target[offset + i] += factor * values[i];
    }
  }

  /**
   * The upward half of a solve: solves the rows as if the parent's multipliers did not change. Call
   * it on the children first.
   */
  void solveUp() {
    findResiduals(1);
    shares.forEach(share -> add(residualKwh, 1, share.rowKwh, 0));
    for (CircuitRows child : children) {
      for (int row = 0; row < child.slots; row++) {
        residualKwh[child.firstSlot - firstSlot + row] +=
            child.variables.weight[row] * child.change[row];
      }
    }
    System.arraycopy(residualKwh, 0, change, 0, change.length);
    factor.solve(change);
  }

  /**
   * The downward half of a solve: completes the step with the parent's change. Call it on the
   * parent first.
   */
  void solveDown() {
    if (parent != null) {
      for (int row = 0; row < slots; row++) {
        change[row] =
            residualKwh[row]
                + variables.weight[row] * parent.change[firstSlot - parent.firstSlot + row];
      }
      factor.solve(change);
    }
    Vectors.addScaled(multiplierStep, 1, change);
    for (int index = 0; index < variables.value.length; index++) {
      variables.step[index] += variables.weight[index] * columnDot(index, branch -> branch.change);
    }
  }
}
