package org.flexhedra.formats.read.internal.series;

import static org.flexhedra.formats.read.internal.series.Timing.NONE;

import java.time.LocalDateTime;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.formats.read.internal.cells.CalendarWords;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** Gives the dates of a typical year a year that stands in, until {@link TypicalYear} lays them. */
final class MissingYears {
  private static final int COMMON_YEAR = 2001;
  private static final int LEAP_YEAR = 2000;
  private static final int HOURS_OF_A_YEAR = 8760;
  private static final String NUMBERS = "(\\d\\d?([./-])\\d\\d?)";
  private static final String NAMED = "(\\d\\d?[. -]{0,2}\\p{L}{3,9}|\\p{L}{3,9}[. -]{1,2}\\d\\d?)";
  private static final String CLOCK = "(\\d\\d?:[\\d:]{2,5}(?: ?[AaPp][Mm])?)";
  private static final Pattern DAY_AND_CLOCK =
      Pattern.compile("(?:%s|%s)\\.?(?:(?:,? +|T)%s)?".formatted(NUMBERS, NAMED, CLOCK));

  private MissingYears() {}

  /** The table with a year in its dates, or itself if it has one or has no dates. */
  static Table added(Table table, Quantity quantity) {
    Timing timing = new Timing(table);
    if (timing.isDated() || SplitTimes.numbered(table, ColumnMeaning.YEAR) != NONE) {
      return table;
    }
    List<Integer> months =
        table.columns(
            name ->
                name.has(ColumnMeaning.MONTH)
                    && name.hasOnly(ColumnMeaning.MONTH, ColumnMeaning.ID));
    int day = SplitTimes.numbered(table, ColumnMeaning.DATE);
    if (!months.isEmpty() && day != NONE && !areWeekdays(table, months.get(0), day, quantity)) {
      int month = months.get(0);
      return dated(
          table,
          List.of(month, day),
          "date",
          (row, year) ->
              month(row.text(month)) <= 0
                  ? ""
                  : year + "-" + month(row.text(month)) + "-" + Cells.wholeNumber(row.text(day)));
    }
    int hour = SplitTimes.numbered(table, ColumnMeaning.HOUR);
    if (hour != NONE && SplitTimes.range(table, hour).getMax() >= HOURS_OF_A_YEAR - 1) {
      int first = Math.min(1, SplitTimes.range(table, hour).getMin());
      int year =
          SplitTimes.range(table, hour).getMax() - first < HOURS_OF_A_YEAR
              ? COMMON_YEAR
              : LEAP_YEAR;
      LocalDateTime newYear = LocalDateTime.of(year, 1, 1, 0, 0);
      return dated(
          table,
          List.of(hour),
          "start",
          (row, ignored) -> {
            int number = Cells.wholeNumber(row.text(hour));
            return number < 0 ? "" : newYear.plusHours(number - first).toString();
          });
    }
    for (int column : timing.columns()) {
      List<Row> sample = table.sample(column);
      ColumnName name = table.name(column);
      // Without a time of day, "01.04" may start a tariff's season, and "1-5" be its weekdays.
      boolean isDate =
          name.has(ColumnMeaning.DATE)
              && name.hasOnly(ColumnMeaning.DATE)
              && !name.has(ColumnMeaning.DAYS);
      if (!sample.isEmpty()
          && (sample.get(0).text(column).contains(":") ? timing.columns().size() == 1 : isDate)
          && Stamp.isDated(withYear(sample.get(0).text(column), LEAP_YEAR))) {
        return dated(
            table,
            List.of(column),
            table.name(column).text(),
            (row, year) -> withYear(row.text(column), year));
      }
    }
    return table;
  }

  // A tariff or a profile may number the days of the week in each month.
  private static boolean areWeekdays(Table table, int month, int day, Quantity quantity) {
    String first = table.sample(day).get(0).text(month);
    return month(first) <= 0
        || (SplitTimes.range(table, day).getMax() <= 7
            && (quantity.isPrice()
                || !table
                    .first(row -> month(row.text(month)) > 0 && !row.text(month).equals(first))
                    .isEmpty()));
  }

  private static int month(String cell) {
    return Cells.hasDigit(cell)
        ? Cells.wholeNumber(cell)
        : CalendarWords.month(ColumnName.key(cell));
  }

  private static String withYear(String cell, int year) {
    Matcher parts = DAY_AND_CLOCK.matcher(cell);
    if (!parts.matches()) {
      return "";
    }
    String date = parts.group(1) == null ? parts.group(3) + " " : parts.group(1) + parts.group(2);
    return date + year + (parts.group(4) == null ? "" : " " + parts.group(4));
  }

  /** The table with a time in place of its parts. A row that gives none keeps its text. */
  private static Table dated(
      Table table, List<Integer> parts, String name, BiFunction<Row, Integer, String> time) {
    boolean hasLeapDay =
        !table
            .first(
                row -> !exists(time.apply(row, COMMON_YEAR)) && exists(time.apply(row, LEAP_YEAR)))
            .isEmpty();
    int year = hasLeapDay ? LEAP_YEAR : COMMON_YEAR;
    return SplitTimes.rewritten(table, parts, name, row -> time.apply(row, year)).withoutYears();
  }

  private static boolean exists(String text) {
    Stamp stamp = Stamp.parse(text);
    return stamp != null
        && (stamp.epochDay(true) != Stamp.NONE || stamp.epochDay(false) != Stamp.NONE);
  }
}
