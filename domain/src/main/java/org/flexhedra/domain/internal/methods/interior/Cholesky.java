package org.flexhedra.domain.internal.methods.interior;

import java.util.stream.IntStream;

/**
 * Solves a system of linear equations, as the built-in solver {@link PredictorCorrector} must in
 * each round of improving the charging schedules. It is plain linear algebra, and knows nothing of
 * cars.
 *
 * <p>The matrix must be symmetric and positive semidefinite. It is factored in place as Uᵀ D U, the
 * Cholesky factorisation without square roots. Factoring takes O(n³) and a solve O(n²). With
 * bandwidth b, the arithmetic falls to O(n b²) and O(n b). A row whose pivot is lost to rounding
 * depends on earlier rows, and its unknown is set to 0. Such rows are common near the end of an
 * interior-point method.
 *
 * <p>The factoring may stop after some <em>pivots</em>. The later rows then hold their Schur
 * complement: their equations once the pivots' unknowns are eliminated.
 */
final class Cholesky {
  private static final double LEAST_RELATIVE_PIVOT = 1e-15;

  private final double[][] rows;
  private final int pivots;
  private final double[] inversePivot;
  // The column from which each row of the factor has only zeros. Short stays on a long horizon give
  // a banded matrix.
  private final int[] rowEnd;
  private final int[] rowsToSubtract;
  private final double[] factors;

  /** Factors a matrix. Only the upper triangle, with the diagonal, is read and overwritten. */
  Cholesky(double[][] rows) {
    this(rows, rows.length);
  }

  /** Factors only the first rows of a matrix. */
  Cholesky(double[][] rows, int pivots) {
    this(
        rows, pivots, IntStream.range(0, rows.length).mapToDouble(row -> rows[row][row]).toArray());
  }

  /**
   * The same for rows from which others have been eliminated already. Rounding is judged by the
   * diagonal that they had before that.
   */
  Cholesky(double[][] rows, int pivots, double[] diagonals) {
    this.rows = rows;
    this.pivots = pivots;
    int size = rows.length;
    factors = new double[size];
    inversePivot = new double[size];
    rowEnd = new int[size];
    rowsToSubtract = new int[size];
    for (int row = 0; row < size; row++) {
      double[] entries = rows[row];
      double diagonal = diagonals[row];
      eliminate(row);
      inversePivot[row] =
          row < pivots && entries[row] > LEAST_RELATIVE_PIVOT * diagonal ? 1 / entries[row] : 0;
      int last = size;
      while (row < pivots && last > row + 1 && Math.abs(entries[last - 1]) <= 1e-40 * diagonal) {
        entries[--last] = 0;
      }
      rowEnd[row] = last;
    }
  }

  /** Subtracts multiples of the earlier rows from a row. */
  private void eliminate(int row) {
    int count = 0;
    int end = row;
    for (int other = 0; other < Math.min(row, pivots); other++) {
      if (rowEnd[other] > row && factor(other, row) != 0) {
        rowsToSubtract[count] = other;
        factors[count++] = factor(other, row);
        end = Math.max(end, rowEnd[other]);
      }
    }
    subtractChosen(rows[row], rows, count, row, end);
  }

  /**
   * Subtracts the first {@code count} of {@link #rowsToSubtract}, each times its factor. Taking
   * four rows at a time saves most loads and stores.
   */
  private void subtractChosen(double[] entries, double[][] others, int count, int from, int to) {
    int next = 0;
    for (; next + 3 < count; next += 4) {
      subtractFour(entries, others, next, from, to);
    }
    for (; next < count; next++) {
      subtract(entries, factors[next], others[rowsToSubtract[next]], from, to);
    }
  }

  private void subtractFour(double[] entries, double[][] others, int place, int from, int to) {
    double[] first = others[rowsToSubtract[place]];
    double[] second = others[rowsToSubtract[place + 1]];
    double[] third = others[rowsToSubtract[place + 2]];
    double[] fourth = others[rowsToSubtract[place + 3]];
    double a = factors[place];
    double b = factors[place + 1];
    double c = factors[place + 2];
    double d = factors[place + 3];
    for (int i = from; i < to; i++) {
      entries[i] -= a * first[i] + b * second[i] + c * third[i] + d * fourth[i];
    }
  }

  private static void subtract(double[] entries, double factor, double[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      entries[i] -= factor * other[i];
    }
  }

  private double factor(int above, int row) {
    return rows[above][row] * inversePivot[above];
  }

  /** Replaces a right-hand side by its solution. */
  void solve(double[] rightSide) {
    forward(rightSide);
    backward(rightSide);
  }

  /**
   * The first half of a solve. It leaves the later rows with the right-hand side of their Schur
   * complement.
   */
  void forward(double[] rightSide) {
    for (int row = 0; row < pivots; row++) {
      subtract(rightSide, rightSide[row] * inversePivot[row], rows[row], row + 1, rowEnd[row]);
    }
  }

  /** The second half of a solve. The later rows must hold the values of their unknowns. */
  void backward(double[] rightSide) {
    for (int row = pivots - 1; row >= 0; row--) {
      double[] entries = rows[row];
      double sum = rightSide[row];
      for (int i = row + 1; i < rowEnd[row]; i++) {
        sum -= entries[i] * rightSide[i];
      }
      rightSide[row] = sum * inversePivot[row];
    }
  }

  /**
   * Replaces each column of a square matrix by its solution for the pivots. Only the lower triangle
   * of the result is valid, which saves work where the caller needs no more. The columns after the
   * pivots are not read: they get the solution for those columns of the factored matrix itself.
   */
  void solveLower(double[][] rightSides) {
    int size = rows.length;
    for (int row = 0; row < pivots; row++) {
      int count = 0;
      for (int above = 0; above < row; above++) {
        if (rowEnd[above] > row) {
          rowsToSubtract[count] = above;
          factors[count++] = factor(above, row);
        }
      }
      subtractChosen(rightSides[row], rightSides, count, 0, pivots);
      System.arraycopy(rows[row], pivots, rightSides[row], pivots, size - pivots);
    }
    for (int row = pivots - 1; row >= 0; row--) {
      int count = 0;
      for (int below = row + 1; below < Math.min(pivots, rowEnd[row]); below++) {
        rowsToSubtract[count] = below;
        factors[count++] = rows[row][below];
      }
      subtractChosen(rightSides[row], rightSides, count, 0, row + 1);
      subtractChosen(rightSides[row], rightSides, count, pivots, size);
      for (int i = 0; i < size; i++) {
        rightSides[row][i] *= inversePivot[row];
      }
    }
  }
}
