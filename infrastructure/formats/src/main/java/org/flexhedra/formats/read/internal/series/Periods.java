package org.flexhedra.formats.read.internal.series;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * A column that numbers the parts of a day. From 1, they count elapsed time since midnight, so a
 * day with a clock change has more or fewer, unless its hours show that they follow the wall clock.
 * Hours from 0 are the wall clock's, unless they fill such a day without a break.
 */
final class Periods {
  private static final int HOUR = 3600;
  private static final int MOST = 300;

  private final Table table;
  private final int column;
  private final int seconds;
  private final boolean startsAtZero;
  private final List<Numbered> rows = new ArrayList<>();

  private record Numbered(LocalDate date, ZoneId zone, int number, double value, int line) {
    long start() {
      return date.atStartOfDay(zone).toEpochSecond();
    }

    long daySeconds() {
      return date.plusDays(1).atStartOfDay(zone).toEpochSecond() - start();
    }
  }

  Periods(Table table, int column) {
    this.table = table;
    this.column = column;
    IntSummaryStatistics numbers = new IntSummaryStatistics();
    table.scan(
        row -> {
          int number = number(row.text(column));
          if (number >= 0 && number <= MOST) {
            numbers.accept(number);
          }
          return true;
        });
    ColumnName name = table.name(column);
    startsAtZero =
        numbers.getMax() < (numbers.getMin() == 0 ? 25 : 24)
            && !name.isEnd()
            && (numbers.getMin() == 0
                ? name.has(ColumnMeaning.HOUR, ColumnMeaning.TIME)
                : name.has(ColumnMeaning.HOUR) && name.isStart());
    seconds = startsAtZero ? HOUR : length(numbers);
  }

  /** The number in a cell, which may mark a repeated hour as in {@code 2*} or {@code 3B}, or -1. */
  static int number(String cell) {
    int number = Cells.wholeNumber(cell);
    return number < 0 && cell.matches("(?i)(?:he?)? ?\\d{1,2} ?[*abx]?")
        ? Integer.parseInt(cell.replaceAll("\\D", ""))
        : number;
  }

  /**
   * Takes a row of a day.
   *
   * @throws BadCellException if it has no number
   */
  void add(Moment midnight, Row row, double value) {
    if (number(row.text(column)) < 0) {
      throw new BadCellException(
          "period " + UserText.quote(row.text(column)) + " is not a whole number");
    }
    if (rows.size() == InputLimits.SERIES_ROWS) {
      throw table.source().refusal("has more than 2,000,000 rows. Keep those that the plan needs.");
    }
    rows.add(
        new Numbered(
            LocalDate.ofEpochDay(Math.floorDiv(midnight.localSecond(), Stamp.DAY_SECONDS)),
            midnight.zone(),
            number(row.text(column)),
            value,
            row.line()));
  }

  /** Gives each row its time. */
  void layOn(Timeline timeline) {
    Set<LocalDate> wallClockDays = wallClockDays();
    for (Numbered row : rows) {
      int first = startsAtZero ? 0 : 1;
      // Hours from 0 are times of day, so each holds until the next row, however far off that is.
      boolean isWallClock =
          (startsAtZero && row.daySeconds() == Stamp.DAY_SECONDS)
              || wallClockDays.contains(row.date);
      long last = (isWallClock ? Stamp.DAY_SECONDS : row.daySeconds()) / seconds - 1 + first;
      if (row.number >= first && row.number <= last) {
        long offset = (long) seconds * (row.number - first);
        if (isWallClock) {
          timeline.add(
              Moment.of(row.date.toEpochDay() * Stamp.DAY_SECONDS + offset, 0, row.zone),
              null,
              row.value,
              row.line);
        } else {
          timeline.add(
              new Interval(
                  Instant.ofEpochSecond(row.start() + offset),
                  Instant.ofEpochSecond(row.start() + offset + seconds)),
              row.value,
              row.line);
        }
      } else if (!Double.isNaN(row.value)) {
        throw table
            .source()
            .refusal(
                row.line,
                ("period \"%d\" is not from %d to %d, as that day has them in this zone. Mend the"
                        + " row, or set "
                        + Option.ZONE
                        + ".")
                    .formatted(row.number, first, last));
      }
    }
  }

  String describe() {
    return " + "
        + table.name(column)
        + (startsAtZero ? " as the hour" : " as periods of " + seconds / 60 + " minutes");
  }

  /**
   * A short day that still has an hour 24 follows the wall clock, as does a long one with no 25.
   */
  private Set<LocalDate> wallClockDays() {
    Map<LocalDate, List<Numbered>> changing =
        rows.stream()
            .filter(
                row ->
                    seconds == HOUR
                        && !Double.isNaN(row.value)
                        && row.daySeconds() != Stamp.DAY_SECONDS)
            .collect(Collectors.groupingBy(Numbered::date));
    changing
        .values()
        .removeIf(
            day -> {
              int last = day.stream().mapToInt(Numbered::number).max().orElse(0);
              boolean repeats =
                  day.stream().mapToInt(Numbered::number).distinct().count() < day.size();
              if (startsAtZero) {
                return last == 24
                    || (last == 22
                        && !repeats
                        && day.size() == 23
                        && day.get(0).daySeconds() < Stamp.DAY_SECONDS);
              }
              return last != 24 && !(repeats && last < 24);
            });
    return changing.keySet();
  }

  private int length(IntSummaryStatistics numbers) {
    ColumnName name = table.name(column);
    if (name.has(ColumnMeaning.SETTLEMENT) && !name.has(ColumnMeaning.HOUR)) {
      return HOUR / 2;
    }
    if (name.has(ColumnMeaning.HOUR)
        && name.isEnd()
        && numbers.getMin() > 0
        && numbers.getMax() <= 25) {
      return HOUR;
    }
    for (int perHour : new int[] {1, 2, 4, 12}) {
      if (numbers.getMin() > 0
          && numbers.getMax() >= 24 * perHour
          && numbers.getMax() <= 25 * perHour) {
        return HOUR / perHour;
      }
    }
    throw table
        .source()
        .refusal(
            "numbers its periods in %s from %d to %d, which does not show how long they are or when they start. Give whole days, or times of day such as 18:00."
                .formatted(name, numbers.getMin(), numbers.getMax()));
  }
}
