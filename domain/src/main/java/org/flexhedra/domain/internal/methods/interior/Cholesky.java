package org.flexhedra.domain.internal.methods.interior;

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
 */
final class Cholesky {
  private static final double LEAST_RELATIVE_PIVOT = 1e-15;

  private final double[][] rows;
  private final double[] inversePivot;
  // The column from which each row of the factor has only zeros. Short stays on a long horizon give
  // a banded matrix.
  private final int[] rowEnd;
  private final int[] rowsToSubtract;

  /** Factors a matrix. Only the upper triangle, with the diagonal, is read and overwritten. */
  Cholesky(double[][] rows) {
    this.rows = rows;
    int size = rows.length;
    inversePivot = new double[size];
    rowEnd = new int[size];
    rowsToSubtract = new int[size];
    for (int row = 0; row < size; row++) {
      double[] entries = rows[row];
      double diagonal = entries[row];
      eliminate(row);
      inversePivot[row] = entries[row] > LEAST_RELATIVE_PIVOT * diagonal ? 1 / entries[row] : 0;
      int last = size;
      while (last > row + 1 && Math.abs(entries[last - 1]) <= 1e-40 * diagonal) {
        entries[--last] = 0;
      }
      rowEnd[row] = last;
    }
  }

  /**
   * Subtracts multiples of the earlier rows from a row. Taking four rows at a time saves most loads
   * and stores.
   */
  private void eliminate(int row) {
    double[] entries = rows[row];
    int count = 0;
    for (int other = 0; other < row; other++) {
      rowsToSubtract[count] = other;
      count += rowEnd[other] > row && rows[other][row] * inversePivot[other] != 0 ? 1 : 0;
    }
    int next = 0;
    for (; next + 3 < count; next += 4) {
      subtract(
          entries,
          row,
          rowsToSubtract[next],
          rowsToSubtract[next + 1],
          rowsToSubtract[next + 2],
          rowsToSubtract[next + 3]);
    }
    for (; next < count; next++) {
      subtract(
          entries,
          factor(rowsToSubtract[next], row),
          rows[rowsToSubtract[next]],
          row,
          rowEnd[rowsToSubtract[next]]);
    }
  }

  private void subtract(double[] entries, int row, int one, int two, int three, int four) {
    double[] first = rows[one];
    double[] second = rows[two];
    double[] third = rows[three];
    double[] fourth = rows[four];
    double a = factor(one, row);
    double b = factor(two, row);
    double c = factor(three, row);
    double d = factor(four, row);
    for (int i = row,
            to =
                Math.max(Math.max(rowEnd[one], rowEnd[two]), Math.max(rowEnd[three], rowEnd[four]));
        i < to;
        i++) {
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
    for (int row = 0; row < rows.length; row++) {
      subtract(rightSide, rightSide[row] * inversePivot[row], rows[row], row + 1, rowEnd[row]);
    }
    for (int row = rows.length - 1; row >= 0; row--) {
      double[] entries = rows[row];
      double sum = rightSide[row];
      for (int i = row + 1; i < rowEnd[row]; i++) {
        sum -= entries[i] * rightSide[i];
      }
      rightSide[row] = sum * inversePivot[row];
    }
  }

  /**
   * Replaces each column of a square matrix by its solution. Only the lower triangle of the result
   * is valid, which saves work where the caller needs no more.
   */
  void solveLower(double[][] rightSides) {
    int size = rows.length;
    for (int row = 0; row < size; row++) {
      for (int below = row + 1; below < rowEnd[row]; below++) {
        subtract(rightSides[below], factor(row, below), rightSides[row], 0, size);
      }
    }
    for (int row = size - 1; row >= 0; row--) {
      for (int below = row + 1; below < rowEnd[row]; below++) {
        subtract(rightSides[row], rows[row][below], rightSides[below], 0, row + 1);
      }
      for (int i = 0; i <= row; i++) {
        rightSides[row][i] *= inversePivot[row];
      }
    }
  }
}
