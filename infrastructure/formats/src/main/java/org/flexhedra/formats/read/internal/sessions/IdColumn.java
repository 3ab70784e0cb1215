package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * Where a log's ids may be.
 *
 * @param column the column, or {@link Picker#NONE} for line numbers
 * @param isCertain whether a repeat is the file's fault; otherwise it shows that these are no ids
 */
record IdColumn(int column, boolean isCertain) {

  // Each failed guess costs a pass over the file.
  private static final int MOST_GUESSES = 3;

  /** The columns to try, best first. The last cannot fail. */
  static List<IdColumn> candidates(Table table, Picker picker) {
    int chosen = picker.chosen(Field.ID);
    if (chosen != NONE) {
      return List.of(new IdColumn(chosen, true));
    }
    List<Integer> named = new ArrayList<>(table.columns(name -> rank(name) > 0));
    named.sort(Comparator.comparingInt(column -> -rank(table.name(column))));
    List<IdColumn> candidates = new ArrayList<>();
    for (int column : named) {
      List<Row> sample = table.sample(column);
      // "NA" is a missing value elsewhere, but a fair id.
      if (isPlain(table.name(column))
          && table.head().stream().anyMatch(row -> !row.text(column).isEmpty())) {
        return List.of(new IdColumn(column, true));
      }
      long distinct = sample.stream().map(row -> row.text(column)).distinct().count();
      if (distinct > 0 && distinct == sample.size() && candidates.size() < MOST_GUESSES) {
        candidates.add(new IdColumn(column, false));
      }
    }
    candidates.add(new IdColumn(NONE, true));
    return candidates;
  }

  /** A cell's text, less the apostrophe that keeps a spreadsheet from running it as a formula. */
  static String unguarded(Table table, String cell) {
    return table.separator() != 0 ? FormulaGuard.removed(cell) : cell;
  }

  /** The id that a row states, which may be empty. */
  String stated(Table table, Row row) {
    return column == NONE ? Integer.toString(row.line()) : unguarded(table, row.text(column));
  }

  /** The id of a row's session. */
  String of(Table table, Row row) {
    String id = stated(table, row);
    return id.isEmpty() ? "line-" + row.line() : id;
  }

  String describe(Table table) {
    return column == NONE ? "ids from line numbers" : "id " + table.name(column);
  }

  private static boolean isPlain(ColumnName name) {
    String key = ColumnName.key(name.text());
    return (key.equals("id") && !name.text().startsWith("_")) || key.equals("sessionid");
  }

  private static int rank(ColumnName name) {
    if (isPlain(name)) {
      return name.has(ColumnMeaning.SESSION) ? 5 : 6;
    }
    if (name.hasOnly(
        ColumnMeaning.ID,
        ColumnMeaning.SESSION,
        ColumnMeaning.TRANSACTION,
        ColumnMeaning.CHARGING)) {
      return name.has(ColumnMeaning.SESSION, ColumnMeaning.TRANSACTION)
          ? 4
          : name.has(ColumnMeaning.ID) ? 3 : 0;
    }
    if (name.has(ColumnMeaning.VEHICLE) && name.hasOnly(ColumnMeaning.VEHICLE, ColumnMeaning.ID)) {
      return 2;
    }
    return name.has(ColumnMeaning.ID) && !name.has(ColumnMeaning.CONNECTOR, ColumnMeaning.PHASES)
        ? 1
        : 0;
  }
}
