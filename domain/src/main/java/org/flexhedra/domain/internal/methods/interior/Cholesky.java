package org.flexhedra.domain.internal.methods.interior;

/** A symmetric matrix as U' D U, in place. A row whose pivot is lost to rounding is dropped. */
final class Cholesky {
  private static final double LEAST_PIVOT = 1e-15;

  private final double[][] rows;
  private final double[] inversePivot;
  // Where each row of the factor has only zeros left. Short stays on a long horizon give a band.
  private final int[] end;
  private final int[] earlier;

  /** Only the entries from the diagonal to the right are read, and written. */
  Cholesky(double[][] rows) {
    this.rows = rows;
    int size = rows.length;
    inversePivot = new double[size];
    end = new int[size];
    earlier = new int[size];
    for (int row = 0; row < size; row++) {
      double[] own = rows[row];
      double diagonal = own[row];
      eliminate(row);
      inversePivot[row] = own[row] > LEAST_PIVOT * diagonal ? 1 / own[row] : 0;
      int last = size;
      while (last > row + 1 && Math.abs(own[last - 1]) <= 1e-40 * diagonal) {
        own[--last] = 0;
      }
      end[row] = last;
    }
  }

  /** Takes the earlier rows off one, four at a time, which saves most loads and stores. */
  private void eliminate(int row) {
    double[] own = rows[row];
    int count = 0;
    for (int other = 0; other < row; other++) {
      earlier[count] = other;
      count += end[other] > row && rows[other][row] * inversePivot[other] != 0 ? 1 : 0;
    }
    int next = 0;
    for (; next + 3 < count; next += 4) {
      subtract(own, row, earlier[next], earlier[next + 1], earlier[next + 2], earlier[next + 3]);
    }
    for (; next < count; next++) {
      subtract(own, factor(earlier[next], row), rows[earlier[next]], row, end[earlier[next]]);
    }
  }

  private void subtract(double[] own, int row, int one, int two, int three, int four) {
    double[] first = rows[one];
    double[] second = rows[two];
    double[] third = rows[three];
    double[] fourth = rows[four];
    double a = factor(one, row);
    double b = factor(two, row);
    double c = factor(three, row);
    double d = factor(four, row);
    for (int i = row, to = Math.max(Math.max(end[one], end[two]), Math.max(end[three], end[four]));
        i < to;
        i++) {
      own[i] -= a * first[i] + b * second[i] + c * third[i] + d * fourth[i];
    }
  }

  private static void subtract(double[] own, double factor, double[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      own[i] -= factor * other[i];
    }
  }

  private double factor(int above, int row) {
    return rows[above][row] * inversePivot[above];
  }

  /** Solves for one right side, in place. */
  void solve(double[] side) {
    for (int row = 0; row < rows.length; row++) {
      subtract(side, side[row] * inversePivot[row], rows[row], row + 1, end[row]);
    }
    for (int row = rows.length - 1; row >= 0; row--) {
      double[] own = rows[row];
      double sum = side[row];
      for (int i = row + 1; i < end[row]; i++) {
        sum -= own[i] * side[i];
      }
      side[row] = sum * inversePivot[row];
    }
  }

  /**
   * Solves for each column of a square matrix, in place, and gets only the lower triangle right.
   */
  void solveLower(double[][] sides) {
    int size = rows.length;
    for (int row = 0; row < size; row++) {
      for (int below = row + 1; below < end[row]; below++) {
        subtract(sides[below], factor(row, below), sides[row], 0, size);
      }
    }
    for (int row = size - 1; row >= 0; row--) {
      for (int below = row + 1; below < end[row]; below++) {
        subtract(sides[row], rows[row][below], sides[below], 0, row + 1);
      }
      for (int i = 0; i <= row; i++) {
        sides[row][i] *= inversePivot[row];
      }
    }
  }
}
