package org.flexhedra.formats.read.internal.series;

import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** Columns of whole numbers that count rows, or code a row's series, and so hold no values. */
final class Bookkeeping {
  private static final int MOST_GROUPS_LOOKED_AT = 20;
  private static final int FEWEST_ROWS_THAT_COUNT_UP = 3;

  private Bookkeeping() {}

  /** Those of some columns, or none if no other has numbers: a flat price may be a whole number. */
  static List<Integer> among(Table table, List<Integer> columns, List<List<String>> groups) {
    List<List<Row>> series =
        groups.stream()
            .limit(MOST_GROUPS_LOOKED_AT)
            .map(
                group ->
                    table.head().stream().filter(row -> row.cells().containsAll(group)).toList())
            .filter(rows -> rows.size() > 1)
            .toList();
    List<Integer> numeric =
        columns.stream().filter(column -> NumberColumn.hasNumbers(table, column)).toList();
    List<Integer> found =
        numeric.stream()
            .filter(column -> series.stream().allMatch(rows -> standsOrCounts(rows, column)))
            .toList();
    return found.size() < numeric.size() ? found : List.of();
  }

  private static boolean standsOrCounts(List<Row> rows, int column) {
    int[] numbers = rows.stream().mapToInt(row -> Cells.wholeNumber(row.text(column))).toArray();
    int step = numbers.length < FEWEST_ROWS_THAT_COUNT_UP || numbers[1] == numbers[0] ? 0 : 1;
    return numbers[0] >= 0
        && IntStream.range(1, numbers.length).allMatch(at -> numbers[at] == numbers[at - 1] + step);
  }
}
