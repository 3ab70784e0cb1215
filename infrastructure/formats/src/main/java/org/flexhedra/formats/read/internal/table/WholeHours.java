package org.flexhedra.formats.read.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;

/**
 * Spells out times that stop at the hour: {@code 2026-06-15T10} and {@code 2026061510}. One such
 * cell may be a time that was cut short, or an epoch, so only a whole column of them counts.
 */
final class WholeHours {
  private static final Pattern HOUR =
      Pattern.compile(
          "(20\\d\\d)-?(0[1-9]|1[0-2])-?([0-2]\\d|3[01])[T"
              + " _]?([01]\\d|2[0-4])(Z|[+-]\\d\\d:?\\d\\d)?");

  private WholeHours() {}

  static Table spelledOut(Table table) {
    List<List<Integer>> named = TimeChoice.of(table).matches(table);
    List<Integer> columns =
        table.columns(name -> true).stream()
            .filter(column -> isTimeName(table.name(column)) || named.contains(List.of(column)))
            .filter(column -> hasOnlyHours(table, column))
            .toList();
    return columns.isEmpty()
        ? table
        : table.reshaped(
            table.names(),
            "",
            (visitor, progress) ->
                table.scan(row -> visitor.test(spelledOut(row, columns)), progress));
  }

  private static Row spelledOut(Row row, List<Integer> columns) {
    List<String> cells = new ArrayList<>(row.cells());
    for (int column : columns) {
      Matcher hour = HOUR.matcher(row.text(column));
      if (hour.matches()) {
        cells.set(column, hour.replaceFirst("$1-$2-$3T$4:00$5"));
      }
    }
    return Row.of(
        row.line(), cells, column -> row.isTypedNumber(column) && !columns.contains(column));
  }

  private static boolean hasOnlyHours(Table table, int column) {
    List<String> cells =
        table.head().stream()
            .map(row -> row.text(column))
            .filter(cell -> !cell.isEmpty() && Cells.isDigit(cell.charAt(0)))
            .toList();
    return !cells.isEmpty() && cells.stream().allMatch(cell -> HOUR.matcher(cell).matches());
  }

  private static boolean isTimeName(ColumnName name) {
    return (name.isStart()
            || name.isEnd()
            || name.has(
                ColumnMeaning.DATE, ColumnMeaning.TIME, ColumnMeaning.HOUR, ColumnMeaning.PERIOD))
        && !name.has(ColumnMeaning.ID, ColumnMeaning.METER, ColumnMeaning.VALUE);
  }
}
