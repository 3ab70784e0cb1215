package org.flexhedra.formats.read.internal.table;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One row of trimmed cells, at least one of which has text. */
public final class Row {
  private static final int BYTES_PER_CELL = 48;

  private final int line;
  private final String[] cells;
  private final boolean @Nullable [] typed;

  Row(int line, String[] cells, boolean @Nullable [] typed) {
    this.line = line;
    this.cells = cells;
    this.typed = typed;
  }

  /** A row that is made from others. Its numbers are typed where {@code typed} says so. */
  public static Row of(int line, List<String> cells, IntPredicate typed) {
    boolean[] flags = new boolean[cells.size()];
    for (int column = 0; column < flags.length; column++) {
      flags[column] = typed.test(column);
    }
    return new Row(line, cells.toArray(String[]::new), flags);
  }

  /** The line on which the row starts. */
  public int line() {
    return line;
  }

  /** The text of a cell, which is empty if there is no such cell. */
  public String text(int column) {
    return column >= 0 && column < cells.length ? cells[column] : "";
  }

  /** Whether the container stores the cell as a number, so that its mark is a point. */
  public boolean isTypedNumber(int column) {
    return typed != null && column >= 0 && column < typed.length && typed[column];
  }

  /** The number of cells up to the last that has text. */
  public int width() {
    int width = cells.length;
    while (width > 0 && cells[width - 1].isEmpty()) {
      width--;
    }
    return width;
  }

  /** The cells that have text. */
  public List<String> filled() {
    return Arrays.stream(cells).filter(cell -> !cell.isEmpty()).toList();
  }

  /** About the memory that it takes. */
  int bytes() {
    int bytes = 0;
    for (String cell : cells) {
      bytes += BYTES_PER_CELL + cell.length();
    }
    return bytes;
  }

  /** All its cells. */
  public List<String> cells() {
    return Arrays.asList(cells);
  }
}
