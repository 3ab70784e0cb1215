package org.flexhedra.formats.read.internal.sessions;

import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * Reads who drives a car, and the car's priority under overload. Many logs have a column named
 * "priority" with words in it, so a column with any value that is no whole number is left out
 * whole.
 */
final class DriverColumns {
  // Three zeros may mark thousands as well as decimals, so such a number is not guessed at.
  private static final Pattern WHOLE_NUMBER = Pattern.compile("([+-]?[0-9]{1,10})(?:[.,]00?)?");

  private final Table table;
  private final int driver;
  private int priority;
  private boolean hasReadPriority;
  private boolean needsAnotherPass;

  DriverColumns(Table table, Picker picker) {
    this.table = table;
    driver = find(picker, Field.DRIVER);
    priority = find(picker, Field.PRIORITY);
  }

  /** The user's choice, or else the column of the field's plain name that has no other use. */
  private int find(Picker picker, Field field) {
    int chosen = picker.chosen(field);
    return chosen != Picker.NONE
        ? chosen
        : picker
            .free(field, table.columns(name -> ColumnName.key(name.text()).equals(field.column())))
            .stream()
            .filter(
                column ->
                    Stream.of(Field.ID, Field.STATION, Field.CIRCUIT)
                        .noneMatch(other -> picker.chosen(other) == column))
            .findFirst()
            .orElse(Picker.NONE);
  }

  void addTo(Session.Builder session, Row row) {
    if (!Cells.isMissing(row.text(driver))) {
      session.detail(Detail.DRIVER, IdColumn.unguarded(table, row.text(driver)));
    }
    if (!Cells.isMissing(row.text(priority))) {
      priorityIn(IdColumn.unguarded(table, row.text(priority)))
          .ifPresentOrElse(
              number -> {
                session.priority(number);
                hasReadPriority = true;
              },
              () -> leaveOutPriorities(row));
    }
  }

  private static OptionalInt priorityIn(String cell) {
    Matcher whole = WHOLE_NUMBER.matcher(cell.replace('\u2212', '-'));
    long number = whole.matches() ? Long.parseLong(whole.group(1)) : Long.MAX_VALUE;
    return number == (int) number ? OptionalInt.of((int) number) : OptionalInt.empty();
  }

  private void leaveOutPriorities(Row row) {
    table.warn(
        ("has values in %s that are not plain whole numbers, first %s on line %d. That column is"
                + " left out, so all cars have the same priority. To rank them, write a number for"
                + " each, the highest for the cars to serve first.")
            .formatted(table.name(priority), UserText.quote(row.text(priority)), row.line()));
    priority = Picker.NONE;
    needsAnotherPass = hasReadPriority;
  }

  /**
   * Whether the pass that just ended gave sessions priorities from a column that is now left out.
   */
  boolean needsAnotherPass() {
    boolean needs = needsAnotherPass;
    needsAnotherPass = false;
    return needs;
  }

  String describe() {
    return describe(Field.PRIORITY, priority) + describe(Field.DRIVER, driver);
  }

  private String describe(Field field, int column) {
    return column == Picker.NONE ? "" : ", " + field.words() + " " + table.name(column);
  }
}
