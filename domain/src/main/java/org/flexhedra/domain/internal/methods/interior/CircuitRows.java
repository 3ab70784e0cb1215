package org.flexhedra.domain.internal.methods.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.devices.ConnectionRows;
import org.flexhedra.domain.internal.methods.devices.ConnectionVariable;
import org.jspecify.annotations.Nullable;

/**
 * Makes the built-in solver, {@link PredictorCorrector}, respect one limit of the site, or the grid
 * connection. It holds and solves the equations which say that the load there is, at all times, the
 * sum of the cars and circuits that it feeds, and it keeps that load within the limit.
 *
 * <p>These are the rows of one node of the {@link LimitTree} in the Newton system of the
 * interior-point method, with a balance row for each of the node's own {@link RowEntries}. Nodes
 * are factored from the leaves up, in O(entries³) each, and each passes a Schur complement to its
 * parent.
 *
 * <p>A limit's variables are its loads. Each load is subtracted in the limit's own balance row, and
 * added in the parent's if the parent has that entry. An entry that only passes through has no
 * variable, and takes the parent's multiplier. The connection's variables carry the cost.
 */
final class CircuitRows {
  // Dual regularisation, so that a row with no free variable still has a pivot. It is divided by
  // the steepest slope of the cost, and added to each diagonal entry.
  private static final double REGULARISATION = 1e-12;

  final RowEntries entries;
  final boolean isPlain;
  final BoundedVariables variables;
  final List<ThreadShare> shares = new ArrayList<>();
  final List<CircuitRows> children = new ArrayList<>();

  /**
   * The node's devices and children add their Schur complements to the lower triangle. After {@link
   * #factor}, the rows of a limit's own entries hold their contribution to the parent's matrix, but
   * for a weight on each row.
   */
  final double[][] matrix;

  final double[] multiplier;

  /** The change of the multipliers from the latest solve. */
  final double[] change;

  private final @Nullable CircuitRows parent;
  // The connection has this in place of a matrix.
  private final @Nullable BandedSystem system;

  // The connection's variables. Empty for a limit.
  private final List<ConnectionVariable> columns;
  // The number of rows that are equations here. The rest pass through.
  private final int equations;
  private final boolean passesLoadsUp;
  private final double[] rightSide;
  private final double[] multiplierStep;
  private final double[] residualKwh;
  private final double[][] factored;
  private final double regularisation;
  private final double scaleKwh;
  private Cholesky factor = new Cholesky(new double[0][]);

  /**
   * {@code fixedKwh} is the energy of the node's devices that are held still, for each of the first
   * entries.
   */
  CircuitRows(
      ConnectionRows connection,
      RowEntries entries,
      @Nullable CircuitRows parent,
      @Nullable BandedSystem system,
      double[] fixedKwh,
      double steepestSlope) {
    this.parent = parent;
    this.system = system;
    this.entries = entries;
    isPlain = parent != null && entries.isPlain();
    columns = parent == null ? connection.columns : List.of();
    rightSide =
        parent == null
            ? Arrays.copyOf(connection.rightSides(), entries.size)
            : new double[entries.size];
    IntStream.range(0, fixedKwh.length).forEach(row -> rightSide[row] -= fixedKwh[row]);
    variables = new BoundedVariables(parent == null ? columns.size() : entries.own, steepestSlope);
    for (int index = 0; index < variables.value.length; index++) {
      if (parent == null) {
        ConnectionVariable column = columns.get(index);
        variables.set(index, column.low, column.high, column.cost);
        variables.curvature[index] = column.curvature;
      } else {
        variables.set(index, entries.leastKwh[index], entries.mostKwh[index], 0);
      }
    }
    int rows = rightSide.length;
    equations = parent == null ? rows : entries.own;
    passesLoadsUp = Arrays.stream(entries.inParent, 0, entries.own).anyMatch(entry -> entry >= 0);
    matrix = parent == null ? new double[0][] : new double[rows][rows];
    factored = new double[matrix.length][rows];
    multiplier = new double[rows];
    multiplierStep = new double[rows];
    change = new double[rows];
    residualKwh = new double[rows];
    regularisation = REGULARISATION / steepestSlope;
    scaleKwh = 1 + Vectors.maxAbs(Vectors.minus(entries.mostKwh, entries.leastKwh)) / 10;
  }

  /** Takes the Newton step, and starts the next predictor. Call it on the parent first. */
  void move(double primalLength, double dualLength, PassTotals totals) {
    variables.move(primalLength, dualLength);
    Vectors.addScaled(multiplier, dualLength, multiplierStep);
    Arrays.fill(multiplierStep, 0);
    for (int index = 0; index < variables.value.length; index++) {
      variables.reducedCost[index] -= columnDot(index, node -> node.multiplier);
    }
    variables.predict(totals);
  }

  /** The dot product of a variable's column with a value for each row. */
  private double columnDot(int index, Function<CircuitRows, double[]> byRow) {
    return parent == null
        ? columns.get(index).dot(byRow.apply(this))
        : ofParent(index, byRow) - byRow.apply(this)[index];
  }

  private double ofParent(int entry, Function<CircuitRows, double[]> byRow) {
    return parent == null || entries.inParent[entry] < 0
        ? 0
        : byRow.apply(parent)[entries.inParent[entry]];
  }

  /** What a kWh of one of a limit's own entries costs on top of its price above the limit. */
  double surcharge(int entry) {
    return columnDot(entry, node -> node.multiplier);
  }

  /** The largest violation of a row, relative to the rows' scale. Call it on the children first. */
  double residual() {
    findResiduals(0);
    shares.forEach(share -> share.addTo(residualKwh, -1, share.loadKwh));
    return Vectors.maxAbs(Arrays.copyOf(residualKwh, equations)) / scaleKwh;
  }

  /**
   * Sets each row's right-hand side less its terms, after this share of the Newton step. The terms
   * of the node's devices that are being optimised are left to the caller.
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
      int[] rows = child.entries.inParent;
      for (int entry = 0; entry < rows.length; entry++) {
        if (entry >= child.equations) {
          residualKwh[rows[entry]] += child.residualKwh[entry];
        } else if (rows[entry] >= 0) {
          residualKwh[rows[entry]] -=
              child.variables.value[entry] + share * child.variables.step[entry];
        }
      }
    }
  }

  /** Factors the node's rows. Call it on the children first. */
  void factor() {
    if (system != null) {
      factorConnection(system);
      return;
    }
    sumMatrix();
    for (int row = 0; row < factored.length; row++) {
      Arrays.fill(factored[row], row, factored.length, 0);
      for (int later = row; later < entries.size; later++) {
        factored[row][later] = matrix[later][row];
      }
      if (row < equations) {
        if (passesLoadsUp) {
          System.arraycopy(factored[row], row, matrix[row], row, equations - row);
        }
        factored[row][row] += regularisation + variables.weight[row];
      }
    }
    factor = new Cholesky(factored, equations);
    if (passesLoadsUp) {
      // With L the loads' weights and O the matrix, the parent gets L (O + L)^-1 O. This form of
      // the Schur complement has no subtraction, and so loses no digits.
      factor.solveLower(matrix);
    }
  }

  private void factorConnection(BandedSystem sum) {
    sum.clear();
    addTermsTo(sum);
    for (int row = 0; row < equations; row++) {
      sum.add(row, row, regularisation);
    }
    for (int index = 0; index < columns.size(); index++) {
      ConnectionVariable column = columns.get(index);
      for (int one = 0; one < column.rows.length; one++) {
        for (int other = one; other < column.rows.length; other++) {
          sum.add(
              column.rows[one],
              column.rows[other],
              variables.weight[index] * column.factors[one] * column.factors[other]);
        }
      }
    }
    sum.factor();
  }

  private void sumMatrix() {
    if (!isPlain || shares.isEmpty()) {
      IntStream.range(0, entries.size).forEach(row -> Arrays.fill(matrix[row], 0, row + 1, 0));
    }
    addTermsTo(
        (row, column, value) -> matrix[Math.max(row, column)][Math.min(row, column)] += value);
  }

  private void addTermsTo(SymmetricSum sum) {
    shares.forEach(share -> share.addTo(sum));
    children.forEach(child -> child.addTo(sum));
  }

  /** Adds this limit's Schur complement to its parent's matrix. */
  private void addTo(SymmetricSum above) {
    for (int entry = 0; entry < entries.size; entry++) {
      if (entry >= equations) {
        addRow(above, entry, 1, factored[entry], entry, entries.size);
      } else if (entries.inParent[entry] >= 0) {
        addRow(above, entry, variables.weight[entry], matrix[entry], 0, entry + 1);
        addRow(above, entry, variables.weight[entry], matrix[entry], equations, entries.size);
      }
    }
  }

  private void addRow(
      SymmetricSum above, int entry, double factor, double[] values, int from, int to) {
    int row = entries.inParent[entry];
    for (int other = from; other < to; other++) {
      int column = entries.inParent[other];
      if (column >= 0) {
        above.add(row, column, factor * values[other]);
      }
    }
  }

  /**
   * The upward half of a solve: solves the rows as if the parent's multipliers did not change. Call
   * it on the children first.
   */
  void solveUp() {
    findResiduals(1);
    shares.forEach(share -> share.addTo(residualKwh, 1, share.rowKwh));
    for (CircuitRows child : children) {
      int[] rows = child.entries.inParent;
      for (int entry = 0; entry < child.equations; entry++) {
        if (rows[entry] >= 0) {
          residualKwh[rows[entry]] += child.variables.weight[entry] * child.change[entry];
        }
      }
    }
    System.arraycopy(residualKwh, 0, change, 0, change.length);
    if (system != null) {
      system.solve(change);
      return;
    }
    factor.forward(change);
    // What is left for the entries that pass through is the parent's to settle.
    System.arraycopy(change, equations, residualKwh, equations, change.length - equations);
    Arrays.fill(change, equations, change.length, 0);
    factor.backward(change);
  }

  /**
   * The downward half of a solve: completes the step with the parent's change. Call it on the
   * parent first.
   */
  void solveDown() {
    if (parent != null) {
      for (int row = 0; row < equations; row++) {
        change[row] = residualKwh[row] + variables.weight[row] * ofParent(row, node -> node.change);
      }
      factor.forward(change);
      for (int row = equations; row < change.length; row++) {
        change[row] = ofParent(row, node -> node.change);
      }
      factor.backward(change);
    }
    Vectors.addScaled(multiplierStep, 1, change);
    for (int index = 0; index < variables.value.length; index++) {
      variables.step[index] += variables.weight[index] * columnDot(index, node -> node.change);
    }
  }
}
