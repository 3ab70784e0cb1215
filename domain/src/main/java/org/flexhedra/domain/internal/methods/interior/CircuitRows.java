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
 * The rows of one circuit, or of the connection. A circuit's variables are its loads: each leaves
 * its own balance row and enters its parent's.
 */
final class CircuitRows {
  // Added to each diagonal, over the steepest slope, so that a row with no free variable has a
  // pivot.
  private static final double DIAGONAL = 1e-12;

  final int firstSlot;
  final int slots;
  final @Nullable CircuitRows parent;
  final BoundedVariables variables;
  final List<ThreadShare> lanes = new ArrayList<>();
  final List<CircuitRows> children = new ArrayList<>();

  /**
   * What lies below adds to its lower triangle. A circuit then leaves there what it adds to its
   * parent's.
   */
  final double[][] matrix;

  final double[] multiplier;

  /** The change of the multipliers that was solved for last. */
  final double[] change;

  // Empty for a circuit.
  private final List<ConnectionVariable> columns;
  private final double[] rightSide;
  private final double[] multiplierStep;
  private final double[] lackKwh;
  private final double[][] factored;
  private final double diagonal;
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
    lackKwh = new double[rows];
    diagonal = DIAGONAL / steepestSlope;
    scaleKwh = 1 + Vectors.max(Vectors.minus(mostKwh, leastKwh)) / 10;
  }

  /** Takes the step. Its parent must have done so. */
  void move(double primalLength, double dualLength, PassTotals tally) {
    variables.move(primalLength, dualLength);
    Vectors.addScaled(multiplier, dualLength, multiplierStep);
    Arrays.fill(multiplierStep, 0);
    for (int index = 0; index < variables.value.length; index++) {
      variables.reducedCost[index] -= paid(index, branch -> branch.multiplier);
    }
    variables.predict(tally);
  }

  /** A variable's entries, each times its row's value. */
  private double paid(int index, Function<CircuitRows, double[]> byRow) {
    return parent == null
        ? columns.get(index).dot(byRow.apply(this))
        : byRow.apply(parent)[firstSlot - parent.firstSlot + index] - byRow.apply(this)[index];
  }

  /** The most by which a row is broken now, over its scale. */
  double residual() {
    findLack(0);
    lanes.forEach(lane -> add(lackKwh, -1, lane.loadKwh, 0));
    return Vectors.maxAbs(lackKwh) / scaleKwh;
  }

  /** What the rows lack without the devices that move, after this share of the step. */
  private void findLack(double share) {
    System.arraycopy(rightSide, 0, lackKwh, 0, lackKwh.length);
    for (int index = 0; index < variables.value.length; index++) {
      double value = variables.value[index] + share * variables.step[index];
      if (parent == null) {
        ConnectionVariable column = columns.get(index);
        for (int entry = 0; entry < column.rows.length; entry++) {
          lackKwh[column.rows[entry]] -= column.factors[entry] * value;
        }
      } else {
        lackKwh[index] += value;
      }
    }
    for (CircuitRows child : children) {
      add(lackKwh, -1, child.variables.value, child.firstSlot - firstSlot);
      add(lackKwh, -share, child.variables.step, child.firstSlot - firstSlot);
    }
  }

  private static void add(double[] target, double factor, double[] values, int offset) {
    for (int i = 0; i < values.length; i++) {
      target[offset + i] += factor * values[i];
    }
  }

  /** Factors its rows. Its children must have done so. */
  void factor() {
    sumMatrix();
    for (int row = 0; row < factored.length; row++) {
      Arrays.fill(factored[row], row, factored.length, 0);
      for (int later = row; later < slots; later++) {
        factored[row][later] = matrix[later][row];
        matrix[row][later] = matrix[later][row];
      }
      factored[row][row] += diagonal + (parent == null ? 0 : variables.weight[row]);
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
      // With L the loads' weights and O the matrix, the parent gets L (O + L)^-1 O, which subtracts
      // nothing.
      factor.solveLower(matrix);
    }
  }

  private void sumMatrix() {
    for (int row = 0; row < slots; row++) {
      if (lanes.isEmpty()) {
        Arrays.fill(matrix[row], 0);
      }
      for (int lane = 1; lane < lanes.size(); lane++) {
        addRow(matrix[row], 0, 1, lanes.get(lane).matrix[row], row + 1);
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

  /** Solves its rows as if its parent's multipliers stood still. Its children must have done so. */
  void solveUp() {
    findLack(1);
    lanes.forEach(lane -> add(lackKwh, 1, lane.rowKwh, 0));
    for (CircuitRows child : children) {
      for (int row = 0; row < child.slots; row++) {
        lackKwh[child.firstSlot - firstSlot + row] +=
            child.variables.weight[row] * child.change[row];
      }
    }
    System.arraycopy(lackKwh, 0, change, 0, change.length);
    factor.solve(change);
  }

  /** Completes its step. Its parent must have done so. */
  void solveDown() {
    if (parent != null) {
      for (int row = 0; row < slots; row++) {
        change[row] =
            lackKwh[row]
                + variables.weight[row] * parent.change[firstSlot - parent.firstSlot + row];
      }
      factor.solve(change);
    }
    Vectors.addScaled(multiplierStep, 1, change);
    for (int index = 0; index < variables.value.length; index++) {
      variables.step[index] += variables.weight[index] * paid(index, branch -> branch.change);
    }
  }
}
