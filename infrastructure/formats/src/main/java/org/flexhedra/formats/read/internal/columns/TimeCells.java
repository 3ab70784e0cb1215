package org.flexhedra.formats.read.internal.columns;

import org.flexhedra.formats.read.internal.cells.Span;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Where in a row one time is written.
 *
 * @param column the column with the date
 * @param clockColumn the column with the time of day, or -1 if the date has it
 * @param part which side to take, if the time is half of an interval
 * @param borrowsDate whether the date is that of the start, so that this time may be a day later
 */
public record TimeCells(int column, int clockColumn, Part part, boolean borrowsDate) {
  /** A time's place in its cell. */
  public enum Part {
    /** It is the whole cell. */
    WHOLE,
    /** It starts an interval. */
    FROM,
    /** It ends an interval. */
    TO
  }

  /** A time that fills one column, or a date column and a clock column. */
  public static TimeCells of(int column, int clockColumn) {
    return new TimeCells(column, clockColumn, Part.WHOLE, false);
  }

  /** The start of the intervals in the clock column, or else in the only one. */
  public static TimeCells spanStart(int column, int clockColumn) {
    return new TimeCells(column, clockColumn, Part.FROM, false);
  }

  /** The end of the intervals that these cells start. */
  public TimeCells spanEnd(Table table) {
    boolean dated =
        clockColumn < 0
            && table.sample(column).stream()
                .map(row -> Span.parse(row.text(column)))
                .anyMatch(span -> span != null && span.to().hasDate());
    return new TimeCells(column, clockColumn, Part.TO, !dated);
  }

  /** An end that has only a time of day, and takes its date from this start. */
  public TimeCells endAt(int endClockColumn) {
    return new TimeCells(column, endClockColumn, Part.WHOLE, true);
  }

  /** The time in a row, or null if there is none with a date. */
  public @Nullable Stamp stamp(Row row) {
    String last = row.text(clockColumn < 0 ? column : clockColumn);
    Stamp date;
    Stamp clock;
    if (part == Part.WHOLE) {
      clock = clockColumn < 0 ? Stamp.parse(last) : Stamp.parseOnLongDay(last);
      date = clock;
    } else {
      Span span = Span.parse(last);
      clock = span == null ? null : part == Part.FROM ? span.from() : span.to();
      date = span == null || (clock != null && clock.hasDate()) ? clock : span.from();
    }
    if (clockColumn >= 0) {
      date = Stamp.parse(row.text(column));
    }
    if (date == null
        || clock == null
        || !date.hasDate()
        || (clockColumn >= 0 && !clock.hasClock())) {
      return null;
    }
    return new Stamp(
        date.form(),
        date.year(),
        date.month(),
        date.day(),
        clock.secondOfDay(),
        clock.nano(),
        clock.offsetSeconds(),
        clock.region());
  }

  /** The time as a row has it written. */
  public String text(Row row) {
    return (row.text(column) + " " + row.text(clockColumn)).strip();
  }

  /** The columns' names, for people. */
  public String describe(Table table) {
    return table.name(column) + (clockColumn < 0 ? "" : " + " + table.name(clockColumn));
  }
}
