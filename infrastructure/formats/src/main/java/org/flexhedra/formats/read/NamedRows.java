package org.flexhedra.formats.read;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.table.Hints;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.flexhedra.formats.read.internal.table.Tables;

/**
 * A table whose columns have fixed names, read as texts for the caller to judge.
 *
 * @param warnings what was assumed in reading the file
 */
@Internal
public record NamedRows(List<Line> lines, List<String> warnings) {
  /** A row's cells by their columns' names, and the number of its line in the file. */
  public record Line(int number, Map<String, String> cells) {}

  /**
   * Reads a table that has the first two of {@code columns}, and no column beside those in the
   * list.
   *
   * @throws org.flexhedra.domain.InvalidInputException also if it has no row, or more than {@code
   *     mostRows}
   */
  public static NamedRows read(Input input, List<String> columns, int mostRows) {
    Source source = input.source();
    Table table =
        Tables.openList(
            source,
            new Hints(ZoneOffset.UTC, null, (char) 0, null, null, ""),
            cell -> columnOf(cell, columns).isPresent(),
            String.join(",", columns.subList(0, 2)));
    Map<String, Integer> places = placesOf(table, columns);
    List<Line> lines = new ArrayList<>();
    table.scan(
        row -> {
          if (lines.size() == mostRows) {
            throw source.refusal("has more than " + Numbers.count(mostRows) + " rows. Split it.");
          }
          if (!table.repeatsHeader(row)) {
            lines.add(lineOf(table, row, places));
          }
          return true;
        });
    if (lines.isEmpty()) {
      throw source.refusal("has no rows below its header.");
    }
    return new NamedRows(lines, table.warnings());
  }

  private static Optional<String> columnOf(String header, List<String> columns) {
    return columns.stream()
        .filter(column -> ColumnName.key(column).equals(ColumnName.key(header)))
        .findFirst();
  }

  private static Map<String, Integer> placesOf(Table table, List<String> columns) {
    Map<String, Integer> places = new LinkedHashMap<>();
    for (int place : table.columns(name -> !name.text().isEmpty())) {
      String column =
          columnOf(table.name(place).text(), columns)
              .orElseThrow(
                  () ->
                      table
                          .source()
                          .refusal(
                              "has the unknown column "
                                  + table.name(place)
                                  + ". Remove it, or name it one of: "
                                  + String.join(", ", columns)
                                  + "."));
      if (places.put(column, place) != null) {
        throw table.source().refusal("has the column " + column + " twice. Remove one.");
      }
    }
    for (String needed : columns.subList(0, 2)) {
      if (!places.containsKey(needed)) {
        throw table.source().refusal("has no column " + needed + ". Add it.");
      }
    }
    return places;
  }

  private static Line lineOf(Table table, Row row, Map<String, Integer> places) {
    if (table.overflows(row)) {
      throw table.source().refusal(row.line(), table.overflow(row) + ".");
    }
    for (int place = 0; place < row.width(); place++) {
      if (!row.text(place).isEmpty() && !places.containsValue(place)) {
        throw table
            .source()
            .refusal(
                row.line(),
                UserText.quote(row.text(place))
                    + " is in column "
                    + (place + 1)
                    + ", which has no name. Name the column, or remove it.");
      }
    }
    Map<String, String> cells = new LinkedHashMap<>();
    places.forEach(
        (column, place) ->
            cells.put(
                column,
                table.separator() == 0 ? row.text(place) : FormulaGuard.removed(row.text(place))));
    return new Line(row.line(), cells);
  }
}
