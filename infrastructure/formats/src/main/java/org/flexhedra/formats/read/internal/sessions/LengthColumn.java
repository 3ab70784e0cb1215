package org.flexhedra.formats.read.internal.sessions;

import java.time.Duration;
import java.util.List;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Lengths;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** A column that says how long something lasted. */
final class LengthColumn {
  private final Table table;
  private final int column;
  private final int unitSeconds;
  private final boolean startsWithMinutes;
  private final DecimalMarks marks;

  /** What lasted. */
  enum Kind {
    /** The car was plugged in. */
    CONNECTED,
    /** The session, or the name does not say. */
    SESSION,
    /** Power flowed. */
    CHARGING,
    /** The car stayed on after charging. */
    IDLE
  }

  /** Prepares to read. {@code chosenUnitSeconds} is the user's unit for plain numbers, or 0. */
  LengthColumn(Table table, int column, int chosenUnitSeconds) {
    this.table = table;
    this.column = column;
    ColumnName name = table.name(column);
    unitSeconds = chosenUnitSeconds > 0 ? chosenUnitSeconds : name.lengthUnitSeconds();
    startsWithMinutes = name.hasWord("ss") && !name.hasWord("hh", "h");
    marks = new DecimalMarks(table, List.of(column));
  }

  /** The columns of a kind whose values are lengths. */
  static List<Integer> find(Table table, Kind kind) {
    return table.columns(name -> kindOf(name) == kind).stream()
        .filter(
            column ->
                !TimeShape.of(table, column).isDated()
                    || table.name(column).has(ColumnMeaning.DURATION))
        .filter(
            column ->
                table.sample(column).stream()
                    .map(row -> row.text(column))
                    .anyMatch(
                        cell ->
                            Numeral.parse(cell) != null || !Double.isNaN(Lengths.seconds(cell))))
        .toList();
  }

  ColumnName name() {
    return table.name(column);
  }

  /** Whether the name, the user or the cells say the unit. */
  boolean hasUnit() {
    return unitSeconds > 0
        || table.sample(column).stream()
            .anyMatch(row -> !Double.isNaN(Lengths.seconds(row.text(column))));
  }

  /**
   * The length in a row.
   *
   * @throws BadCellException if the row has none
   */
  Duration read(Row row) {
    String cell = row.text(column);
    double seconds = Lengths.seconds(cell);
    Numeral number = Double.isNaN(seconds) && unitSeconds > 0 ? Numeral.parse(cell) : null;
    if (number != null && number.beside().isEmpty()) {
      seconds = unitSeconds * marks.value(number, row, column);
    } else if (startsWithMinutes
        && cell.indexOf(':') == cell.lastIndexOf(':')
        && cell.contains(":")) {
      seconds /= 60;
    }
    if (!(seconds >= 0 && seconds <= Integer.MAX_VALUE)) {
      throw new BadCellException(
          cell.isEmpty()
              ? "there is no " + name()
              : "%s %s is not a length of time such as 4:30:00"
                  .formatted(name(), UserText.quote(cell)));
    }
    return Duration.ofSeconds(Math.round(seconds));
  }

  private static @Nullable Kind kindOf(ColumnName name) {
    boolean isLength =
        name.has(ColumnMeaning.DURATION)
            || name.lengthUnitSeconds() > 0
            || (name.has(ColumnMeaning.TIME)
                && (name.has(
                        ColumnMeaning.PARKING,
                        ColumnMeaning.IDLE,
                        ColumnMeaning.TOTAL,
                        ColumnMeaning.CHARGING)
                    || name.hasWord("connected", "plugged", "pluggedin")));
    boolean isUnderstood =
        name
            .wordsOtherThan(
                ColumnMeaning.DURATION,
                ColumnMeaning.TIME,
                ColumnMeaning.TOTAL,
                ColumnMeaning.SESSION,
                ColumnMeaning.TRANSACTION,
                ColumnMeaning.ARRIVAL,
                ColumnMeaning.PARKING,
                ColumnMeaning.IDLE,
                ColumnMeaning.CHARGING,
                ColumnMeaning.NEUTRAL,
                ColumnMeaning.VEHICLE)
            .stream()
            .allMatch(
                word -> Lengths.unitSeconds(word) > 0 || List.of("hh", "mm", "ss").contains(word));
    if (!isLength || !isUnderstood || name.hasWord("arrival", "billed", "allowed")) {
      return null;
    }
    if (name.has(ColumnMeaning.IDLE)) {
      return Kind.IDLE;
    }
    if (name.has(ColumnMeaning.CHARGING) && !name.has(ColumnMeaning.SESSION)) {
      return Kind.CHARGING;
    }
    if (name.has(ColumnMeaning.ARRIVAL, ColumnMeaning.PARKING)) {
      return Kind.CONNECTED;
    }
    return name.has(ColumnMeaning.DURATION, ColumnMeaning.TOTAL, ColumnMeaning.SESSION)
        ? Kind.SESSION
        : null;
  }

  boolean isMissing(Row row) {
    return Cells.isMissing(row.text(column));
  }
}
