package org.flexhedra.formats.read.internal.columns;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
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
 * A table whose columns have fixed names. It must have the first two of those, and no others beside
 * them.
 */
public final class FixedColumns {
  public final Table table;
  private final Map<String, Integer> places = new LinkedHashMap<>();

  public FixedColumns(Source source, Hints hints, List<String> columns) {
    table =
        Tables.openList(
            source,
            hints,
            cell -> columnOf(cell, columns).isPresent(),
            String.join(",", columns.subList(0, 2)));
    for (int place : table.columns(name -> !name.text().isEmpty())) {
      String column =
          columnOf(table.name(place).text(), columns)
              .orElseThrow(
                  () ->
                      source.refusal(
                          "has the unknown column "
                              + table.name(place)
                              + ". Remove it, or name it one of: "
                              + String.join(", ", columns)
                              + "."));
      if (places.put(column, place) != null) {
        throw source.refusal("has the column " + column + " twice. Remove one.");
      }
    }
    for (String needed : columns.subList(0, 2)) {
      if (!places.containsKey(needed)) {
        throw source.refusal("has no column " + needed + ". Add it.");
      }
    }
  }

  private static Optional<String> columnOf(String header, List<String> columns) {
    return columns.stream()
        .filter(column -> ColumnName.key(column).equals(ColumnName.key(header)))
        .findFirst();
  }

  /** The place of one of the two columns that the table must have. */
  public int placeOf(String column) {
    return Objects.requireNonNull(places.get(column));
  }

  /**
   * Shows the visitor each row, and its cells by their columns' names. A table with no row, or with
   * more than {@code mostRows}, is refused.
   */
  public void forEach(int mostRows, BiConsumer<Row, Map<String, String>> visitor) {
    int[] rows = {0};
    table.scan(
        row -> {
          if (rows[0] == mostRows) {
            throw table
                .source()
                .refusal("has more than " + Numbers.count(mostRows) + " rows. Split it.");
          }
          if (!table.repeatsHeader(row)) {
            rows[0]++;
            visitor.accept(row, cellsOf(row));
          }
          return true;
        });
    if (rows[0] == 0) {
      throw table.source().refusal("has no rows below its header.");
    }
  }

  private Map<String, String> cellsOf(Row row) {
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
    return cells;
  }
}
