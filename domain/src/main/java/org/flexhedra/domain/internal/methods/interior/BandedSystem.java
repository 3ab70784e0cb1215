package org.flexhedra.domain.internal.methods.interior;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;

/**
 * Solves the grid connection's equations in the built-in solver. On a long horizon there are
 * thousands, but each touches only those near it in time. So they are eliminated in the order of
 * time, a <em>panel</em> of rows at once, by a {@link Cholesky} of just the rows that the panel can
 * reach. The work then grows with the horizon's length, and not with its cube.
 */
final class BandedSystem implements SymmetricSum {
  // Up to this many rows are one panel, in their own order.
  private static final int MOST_UNORDERED = 400;
  private static final int PANEL = 64;

  private final int[] rowAt;
  private final int[] positionOf;
  private final int panelRows;
  // By panel, the position after the last row that it reaches.
  private final int[] end;
  // By position, the row's upper part, from its panel's first column on.
  private final double[][] rows;
  // The rows that a panel changes and does not eliminate. Panels take turns with the two tables.
  private final double[][][] later;
  private final Cholesky[] factors;
  private final double[] diagonal;

  /**
   * @param times each row's place in time
   * @param coupled the sets of rows within which the matrix may have entries
   */
  BandedSystem(double[] times, Stream<int[]> coupled) {
    int size = times.length;
    rowAt = size <= MOST_UNORDERED ? Orders.identity(size) : Orders.ascending(times);
    positionOf = new int[size];
    IntStream.range(0, size).forEach(position -> positionOf[rowAt[position]] = position);
    panelRows = size <= MOST_UNORDERED ? size : PANEL;
    end =
        IntStream.range(0, (size - 1) / panelRows + 1)
            .map(panel -> Math.min(size, (panel + 1) * panelRows))
            .toArray();
    coupled
        .filter(set -> set.length > 0)
        .forEach(
            set -> {
              IntSummaryStatistics positions =
                  Arrays.stream(set).map(row -> positionOf[row]).summaryStatistics();
              end[positions.getMin() / panelRows] =
                  Math.max(end[positions.getMin() / panelRows], positions.getMax() + 1);
            });
    Arrays.setAll(end, panel -> Math.max(end[panel], end[Math.max(0, panel - 1)]));
    int widest = IntStream.range(0, end.length).map(this::widthOf).max().orElseThrow();
    Memory.require(
        Double.BYTES
            * (IntStream.range(0, end.length).mapToLong(this::widthOf).sum() * panelRows
                + 2L * widest * (widest - panelRows)),
        "The method interior, on these steps and circuits,");
    rows =
        IntStream.range(0, size)
            .mapToObj(position -> new double[widthOf(position / panelRows)])
            .toArray(double[][]::new);
    later = new double[2][Math.max(0, widest - panelRows)][widest];
    factors = new Cholesky[end.length];
    diagonal = new double[size];
  }

  private int widthOf(int panel) {
    return end[panel] - panel * panelRows;
  }

  void clear() {
    Arrays.stream(rows).forEach(row -> Arrays.fill(row, 0));
  }

  @Override
  public void add(int row, int column, double value) {
    if (value != 0) {
      int first = Math.min(positionOf[row], positionOf[column]);
      rows[first][Math.max(positionOf[row], positionOf[column]) - first / panelRows * panelRows] +=
          value;
    }
  }

  /** Factors the matrix in place. */
  void factor() {
    Arrays.setAll(diagonal, position -> rows[position][position % panelRows]);
    for (int panel = 0; panel < end.length; panel++) {
      int start = panel * panelRows;
      int pivots = Math.min(panelRows, rows.length - start);
      int passed = panel == 0 ? 0 : end[panel - 1] - start;
      double[][] front = new double[widthOf(panel)][];
      for (int row = 0; row < front.length; row++) {
        front[row] = row < pivots ? rows[start + row] : later[panel % 2][row - pivots];
        if (row >= pivots) {
          Arrays.fill(front[row], row, front.length, 0);
        }
        if (row < passed) {
          takeOver(later[1 - panel % 2][row], front[row], row, passed, row < pivots);
        }
      }
      factors[panel] = new Cholesky(front, pivots, Arrays.copyOfRange(diagonal, start, end[panel]));
    }
  }

  /** Adds what the panel before has left in a row. */
  private void takeOver(double[] left, double[] row, int from, int to, boolean hasEntries) {
    if (!hasEntries) {
      System.arraycopy(left, from + panelRows, row, from, to - from);
    }
    for (int column = from; hasEntries && column < to; column++) {
      row[column] += left[column + panelRows];
    }
  }

  /** Replaces a right-hand side by its solution. */
  void solve(double[] rightSide) {
    double[] ordered = Vectors.at(rightSide, rowAt);
    for (int turn = 0; turn < 2 * end.length; turn++) {
      int panel = turn < end.length ? turn : 2 * end.length - 1 - turn;
      double[] part = Arrays.copyOfRange(ordered, panel * panelRows, end[panel]);
      if (turn < end.length) {
        factors[panel].forward(part);
      } else {
        factors[panel].backward(part);
      }
      System.arraycopy(part, 0, ordered, panel * panelRows, part.length);
    }
    Arrays.setAll(rightSide, row -> ordered[positionOf[row]]);
  }
}
