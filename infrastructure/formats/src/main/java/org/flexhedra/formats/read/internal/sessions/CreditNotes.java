package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Publisher.Habit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** OCPI never edits a record. It sends a credit note that names it, and then neither counts. */
final class CreditNotes {
  private final int reference;
  private final int credit;
  private final int id;
  private final int country;
  private final int party;
  private final Map<List<String>, Integer> linesByRecord = new HashMap<>();

  CreditNotes(Table table) {
    reference = column(table, "creditreferenceid");
    credit =
        table.publisher().has(Habit.CREDITS_RECORDS) || reference != NONE
            ? column(table, "credit")
            : NONE;
    id = column(table, "id");
    country = column(table, "countrycode");
    party = column(table, "partyid");
    if (reference != NONE) {
      table.scan(
          row -> {
            if (isNote(row)) {
              linesByRecord.put(key(row, reference), row.line());
            }
            return true;
          });
    }
  }

  /**
   * Checks that a row counts.
   *
   * @throws BadCellException if it is a credit note, or one cancels it
   */
  void requireStanding(Row row) {
    if (isNote(row)) {
      throw new BadCellException("it is a credit note for another record");
    }
    Integer line =
        linesByRecord.isEmpty() || row.text(id).isEmpty() ? null : linesByRecord.get(key(row, id));
    if (line != null) {
      throw new BadCellException("the credit note on line " + line + " cancels it");
    }
  }

  private boolean isNote(Row row) {
    String flag = row.text(credit);
    return flag.isEmpty()
        ? !Cells.isMissing(row.text(reference))
        : flag.equalsIgnoreCase("true") || flag.equals("1");
  }

  // An id is unique only within its party, and OCPI compares it without regard to case.
  private List<String> key(Row row, int column) {
    return Stream.of(country, party, column)
        .map(at -> row.text(at).toLowerCase(Locale.ROOT))
        .toList();
  }

  private static int column(Table table, String key) {
    return table.columns(name -> ColumnName.key(name.text()).equals(key)).stream()
        .findFirst()
        .orElse(NONE);
  }
}
