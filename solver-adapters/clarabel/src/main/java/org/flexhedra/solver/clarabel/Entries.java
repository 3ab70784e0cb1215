package org.flexhedra.solver.clarabel;

import java.util.Arrays;

/** The entries of a sparse matrix, in any order. Native code reads the three arrays by name. */
final class Entries {
  int[] rows = {};
  int[] columns = {};
  double[] values = {};
  private int size;

  void add(int row, int column, double value) {
    if (size == values.length) {
      resize(2 * size + 16);
    }
    rows[size] = row;
    columns[size] = column;
    values[size++] = value;
  }

  /** Cuts the arrays to the entries that were added. */
  Entries trimmed() {
    resize(size);
    return this;
  }

  private void resize(int length) {
    rows = Arrays.copyOf(rows, length);
    columns = Arrays.copyOf(columns, length);
    values = Arrays.copyOf(values, length);
  }
}
