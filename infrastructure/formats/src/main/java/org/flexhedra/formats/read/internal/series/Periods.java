package org.flexhedra.formats.read.internal.series;

import java.time.Instant;
import java.time.LocalDate;
import java.util.IntSummaryStatistics;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.names.Concept;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * A column that numbers the parts of a day. From 1, they count elapsed time since midnight, so a
 * day with a clock change has more or fewer. Hours from 0 are the wall clock's.
 */
final class Periods {
  private static final int HOUR = 3600;

  private final Table table;
  private final int column;
  private final int seconds;
  private final boolean isWallClock;

  Periods(Table table, int column) {
    this.table = table;
    this.column = column;
    IntSummaryStatistics numbers = new IntSummaryStatistics();
    table.scan(
        row -> {
          int number = Cells.wholeNumber(row.text(column));
          if (number >= 0 && number <= 100) {
            numbers.accept(number);
          }
          return true;
        });
    isWallClock =
        numbers.getMin() == 0
            && numbers.getMax() < 24
            && table.name(column).has(Concept.HOUR, Concept.TIME);
    seconds = isWallClock ? HOUR : length(numbers);
  }

  int column() {
    return column;
  }

  boolean isWallClock() {
    return isWallClock;
  }

  /** The start of a row's hour on the wall clock. */
  Moment hour(Moment midnight, Row row) {
    return Moment.of(midnight.localSecond() + (long) HOUR * number(row, 0, 23), 0, midnight.zone());
  }

  /** The time of a row's period. */
  Interval interval(Moment midnight, Row row) {
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(midnight.localSecond(), Stamp.DAY_SECONDS));
    long start = date.atStartOfDay(midnight.zone()).toEpochSecond();
    long count = (date.plusDays(1).atStartOfDay(midnight.zone()).toEpochSecond() - start) / seconds;
    long end = start + (long) seconds * number(row, 1, count);
    return new Interval(Instant.ofEpochSecond(end - seconds), Instant.ofEpochSecond(end));
  }

  String describe() {
    return " + "
        + table.name(column)
        + (isWallClock ? " as the hour" : " as periods of " + seconds / 60 + " minutes");
  }

  private int number(Row row, int least, long most) {
    int number = Cells.wholeNumber(row.text(column));
    if (number < least || number > most) {
      throw new BadCellException(
          "period %s is not from %d to %d, as that day has them in this zone"
              .formatted(Cells.quote(row.text(column)), least, most));
    }
    return number;
  }

  private int length(IntSummaryStatistics numbers) {
    if (table.name(column).has(Concept.SETTLEMENT)) {
      return HOUR / 2;
    }
    for (int perHour = 1; perHour <= 4 && numbers.getMin() > 0; perHour *= 2) {
      if (numbers.getMax() >= 24 * perHour && numbers.getMax() <= 25 * perHour) {
        return HOUR / perHour;
      }
    }
    throw table
        .source()
        .refusal(
            "numbers its periods in %s from %d to %d, which does not show how long they are or when they start. Give whole days, or times of day such as 18:00."
                .formatted(table.name(column), numbers.getMin(), numbers.getMax()));
  }
}
