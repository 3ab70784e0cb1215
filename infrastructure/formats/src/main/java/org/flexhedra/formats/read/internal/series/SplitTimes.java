package org.flexhedra.formats.read.internal.series;

import static org.flexhedra.formats.read.internal.series.Timing.NONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.Publisher.Habit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * Joins a time that is spread over columns of numbers: year, month and day; hour and minute; or the
 * hours from and to.
 */
final class SplitTimes {
  private static final int HOURS_OF_THE_LONGEST_DAY = 25;

  private SplitTimes() {}

  /** The table with one column for the date and one for the time of day, where it had more. */
  static Table joined(Table table) {
    return withClock(withDate(table));
  }

  private static Table withDate(Table table) {
    List<Integer> parts =
        List.of(
            numbered(table, ColumnMeaning.YEAR),
            numbered(table, ColumnMeaning.MONTH),
            numbered(table, ColumnMeaning.DAYS));
    return parts.contains(NONE) || new Timing(table).isDated()
        ? table
        : replaced(
            table,
            parts,
            "date",
            numbers -> "%04d-%02d-%02d".formatted(numbers[0], numbers[1], numbers[2]));
  }

  private static Table withClock(Table table) {
    Timing timing = new Timing(table);
    if (timing.columns().stream()
        .map(timing::shape)
        .anyMatch(shape -> shape != TimeShape.NONE && !shape.wantsClock())) {
      return table;
    }
    // A row of totals has no date, and may add the hours up too.
    int date = timing.best(false, TimeShape::isDated);
    List<Row> dated = date == NONE ? List.of() : table.first(row -> Cells.hasDigit(row.text(date)));
    List<Integer> bounds =
        List.of(
            bareHours(table, dated, ColumnMeaning.START),
            bareHours(table, dated, ColumnMeaning.END));
    if (!bounds.contains(NONE)
        && areSpans(dated, bounds.get(0), bounds.get(1))
        && !TariffDates.areIn(table, timing)) {
      return replaced(
          table,
          bounds,
          table.name(bounds.get(0)).text(),
          numbers -> numbers[0] + " - " + numbers[1]);
    }
    int hour = numbered(table, ColumnMeaning.HOUR);
    int minute = numbered(table, ColumnMeaning.MINUTE);
    int part = numbered(table, ColumnMeaning.PERIOD);
    int time = numbered(table, ColumnMeaning.TIME);
    if (hour != NONE && minute != NONE) {
      return replaced(
          table,
          List.of(hour, minute),
          table.name(hour).text(),
          numbers -> clock(60 * numbers[0] + numbers[1]));
    }
    if (hour != NONE && part != NONE && part != hour) {
      IntSummaryStatistics hours = range(table, hour);
      IntSummaryStatistics parts = range(table, part);
      boolean countsFromOne =
          hours.getMax() >= 24
              || table.name(hour).isEnd()
              || table.publisher().has(Habit.COUNTS_HOURS_FROM_ONE);
      if (parts.getMin() == 1
          && List.of(2, 4, 12).contains(parts.getMax())
          && (countsFromOne || hours.getMin() == 0)) {
        return replaced(
            table,
            List.of(hour, part),
            "time ending",
            numbers ->
                clock(
                    60 * (numbers[0] - (countsFromOne ? 1 : 0))
                        + 60 / parts.getMax() * numbers[1]));
      }
    }
    int packed = time != NONE ? time : hour;
    if (packed != NONE
        && range(table, packed).getMax() > 100
        && table.sample(packed).stream()
            .allMatch(row -> isPackedClock(Cells.wholeNumber(row.text(packed))))) {
      return replaced(
          table,
          List.of(packed),
          table.name(packed).text(),
          numbers -> clock(numbers[0] / 100 * 60 + numbers[0] % 100));
    }
    return table;
  }

  /** The column of the hours at which rows start, or of those at which they end. */
  private static int bareHours(Table table, List<Row> dated, ColumnMeaning bound) {
    return table
        .columns(
            name -> name.has(bound) && name.hasOnly(bound, ColumnMeaning.HOUR, ColumnMeaning.TIME))
        .stream()
        .filter(
            column ->
                dated.stream()
                    .mapToInt(row -> Cells.wholeNumber(row.text(column)))
                    .allMatch(hour -> hour >= 0 && hour <= HOURS_OF_THE_LONGEST_DAY))
        .findFirst()
        .orElse(NONE);
  }

  /** Whether each row ends an hour on, or where the next starts. "0 to 5, 6 to 21" does neither. */
  private static boolean areSpans(List<Row> rows, int from, int to) {
    return rows.size() > 1
        && IntStream.range(1, rows.size())
            .allMatch(
                at -> {
                  int end = Cells.wholeNumber(rows.get(at - 1).text(to)) % 24;
                  return end == (Cells.wholeNumber(rows.get(at - 1).text(from)) + 1) % 24
                      || end == Cells.wholeNumber(rows.get(at).text(from)) % 24;
                });
  }

  // As in 0930.
  private static boolean isPackedClock(int number) {
    return number <= 2400 && number % 100 < 60 && number % 5 == 0;
  }

  private static String clock(int minutes) {
    return "%02d:%02d".formatted(minutes / 60, minutes % 60);
  }

  /** The table with some columns of whole numbers made into one, in the place of the first. */
  private static Table replaced(
      Table table, List<Integer> parts, String name, Function<int[], String> join) {
    return rewritten(
        table,
        parts,
        name,
        row -> {
          int[] numbers =
              parts.stream().mapToInt(column -> Cells.wholeNumber(row.text(column))).toArray();
          return Arrays.stream(numbers).allMatch(number -> number >= 0) ? join.apply(numbers) : "";
        });
  }

  /** The same for any columns. A row for which {@code join} has no text keeps its own. */
  static Table rewritten(
      Table table, List<Integer> parts, String name, Function<Row, String> join) {
    List<String> names = new ArrayList<>(table.names());
    parts.forEach(column -> names.set(column, ""));
    names.set(parts.get(0), name);
    return table.reshaped(
        names,
        parts.size() == 1 && table.names().contains(name)
            ? ""
            : "with \"" + UserText.shown(name, 80) + "\" made from " + table.listed(parts),
        (visitor, progress) ->
            table.scan(
                row -> {
                  String joined = join.apply(row);
                  List<String> cells =
                      new ArrayList<>(
                          IntStream.range(0, Math.max(row.width(), names.size()))
                              .mapToObj(row::text)
                              .toList());
                  parts.forEach(column -> cells.set(column, ""));
                  cells.set(
                      parts.get(0),
                      !joined.isEmpty()
                          ? joined
                          : parts.stream().map(row::text).collect(Collectors.joining(" ")).strip());
                  return table.repeatsHeader(row)
                      || visitor.test(
                          Row.of(
                              row.line(),
                              cells,
                              column -> row.isTypedNumber(column) && !parts.contains(column)));
                },
                progress));
  }

  static IntSummaryStatistics range(Table table, int column) {
    IntSummaryStatistics numbers = new IntSummaryStatistics();
    table.scan(
        row -> {
          IntStream.of(Cells.wholeNumber(row.text(column)))
              .filter(number -> number >= 0)
              .forEach(numbers);
          return true;
        });
    return numbers;
  }

  static int numbered(Table table, ColumnMeaning concept) {
    return table
        .columns(
            name ->
                name.has(concept)
                    && name.hasOnly(
                        concept, ColumnMeaning.START, ColumnMeaning.END, ColumnMeaning.ID))
        .stream()
        .filter(
            column ->
                !table.sample(column).isEmpty()
                    && Cells.wholeNumber(table.sample(column).get(0).text(column)) >= 0)
        .findFirst()
        .orElse(NONE);
  }
}
