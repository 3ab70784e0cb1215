package org.flexhedra.formats.read.internal.columns;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Span;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** What kind of time a column holds, judged by its first values and never by its name. */
public enum TimeShape {
  /** Dates with times of day. */
  DATE_TIME,
  /** Dates whose time is always midnight, which may be true or may be padding. */
  MIDNIGHT,
  /** Dates alone. */
  DATE,
  /** Intervals that start with a date. */
  DATED_SPAN,
  /** Times of day alone. */
  CLOCK,
  /** Intervals between two times of day. */
  CLOCK_SPAN,
  /** No times. */
  NONE;

  private static final int HOUR = 3600;

  /** The shape of a column. */
  public static TimeShape of(Table table, int column) {
    List<Row> sample = table.sample(column);
    if (!sample.isEmpty() && sample.stream().allMatch(row -> isTightSpan(row.text(column)))) {
      return shapeOfSpan(sample.get(0).text(column));
    }
    List<TimeShape> shapes = new ArrayList<>();
    int numbers = 0;
    for (Row row : sample) {
      String cell = row.text(column);
      boolean isNumber = Numeral.parse(cell) != null;
      numbers += isNumber ? 1 : 0;
      shapes.add(ofCell(cell, isNumber));
    }
    TimeShape finest =
        shapes.contains(DATE_TIME) ? DATE_TIME : shapes.contains(MIDNIGHT) ? MIDNIGHT : DATE;
    shapes.replaceAll(shape -> shape.wantsClock() ? finest : shape);
    TimeShape best = NONE;
    // One written time is proof, while a number may fall in a time's range by chance.
    int most = Math.max(0, (numbers - 1) / 2);
    for (TimeShape shape : List.of(finest, DATED_SPAN, CLOCK, CLOCK_SPAN)) {
      int count = Collections.frequency(shapes, shape);
      if (count > most) {
        best = shape;
        most = count;
      }
    }
    return best;
  }

  /** Whether the values have a date. */
  public boolean isDated() {
    return this == DATE_TIME || this == DATED_SPAN || wantsClock();
  }

  /** Whether the time of day may be in another column. */
  public boolean wantsClock() {
    return this == MIDNIGHT || this == DATE;
  }

  /** Whether the values are intervals. */
  public boolean isSpan() {
    return this == DATED_SPAN || this == CLOCK_SPAN;
  }

  private static TimeShape ofCell(String cell, boolean isNumber) {
    Stamp stamp = Stamp.parse(cell);
    if (stamp == null) {
      return isNumber ? NONE : shapeOfSpan(cell);
    }
    // Spreadsheets and data frames give a lone time of day their day zero.
    if (!stamp.hasDate()
        || (stamp.year() <= 1900 && stamp.whyNoYear() == null && stamp.hasClock())) {
      boolean tight = stamp.hasOffset() && shapeOfSpan(cell) == CLOCK_SPAN;
      return tight ? CLOCK_SPAN : Cells.wholeNumber(cell) >= 0 ? NONE : CLOCK;
    }
    return !stamp.hasClock() ? DATE : stamp.secondOfDay() == 0 ? MIDNIGHT : DATE_TIME;
  }

  private static TimeShape shapeOfSpan(String cell) {
    Span span = Span.parse(cell);
    return span == null ? NONE : span.from().hasDate() ? DATED_SPAN : CLOCK_SPAN;
  }

  /** Whether {@code 2026-01-15 04:00-05:00} is an hour, though it could be a time in New York. */
  private static boolean isTightSpan(String cell) {
    Span span = cell.indexOf('T') < 0 && cell.indexOf('-') > 0 ? Span.parse(cell) : null;
    if (span == null || span.to().hasDate() || !span.from().hasClock()) {
      return false;
    }
    int length = span.to().secondOfDay() - span.from().secondOfDay();
    return Math.floorMod(length - 1, Stamp.DAY_SECONDS) < HOUR;
  }
}
