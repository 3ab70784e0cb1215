package org.flexhedra.formats.read.internal.series;

import static org.flexhedra.formats.read.internal.series.Timing.NONE;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DayOrder;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.columns.TimeColumn;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The columns that say on which dates a tariff's band holds: its months, its year, and from when to
 * when.
 */
final class TariffDates {
  private final Table table;
  private final List<Integer> months;
  private final int year;
  private final @Nullable TimeColumn from;
  private final @Nullable TimeColumn to;
  private final NavigableSet<Long> firstDays = new TreeSet<>();

  TariffDates(Table table, Timing timing) {
    this.table = table;
    List<Integer> named =
        table.columns(
            name ->
                name.has(ColumnMeaning.MONTH)
                    && name.unit().isUnknown()
                    && !name.has(ColumnMeaning.PRICE));
    List<Integer> seasons =
        table.columns(
            name ->
                name.has(ColumnMeaning.SEASON)
                    && name.unit().isUnknown()
                    && !name.has(ColumnMeaning.PRICE));
    // A season such as "summer" has no dates that we could know, so it is left as a series to
    // choose.
    months =
        !named.isEmpty()
            ? named
            : seasons.stream()
                .filter(
                    column ->
                        table.sample(column).stream()
                            .allMatch(
                                row ->
                                    Cells.wholeNumber(row.text(column)) < 0
                                        && Months.parse(row.text(column)) != null))
                .toList();
    if (months.size() > 2
        || (months.size() == 2
            && !(table.name(months.get(0)).isStart() && table.name(months.get(1)).isEnd()))) {
      throw table
          .source()
          .refusal(
              "has several columns of months: "
                  + table.listed(months)
                  + ". Keep one, with ranges such as Jun-Sep.");
    }
    year =
        table
            .columns(
                name ->
                    name.has(ColumnMeaning.YEAR)
                        && name.hasOnly(ColumnMeaning.YEAR, ColumnMeaning.PRICE))
            .stream()
            .findFirst()
            .orElse(NONE);
    from = dates(timing.best(false, TimeShape::wantsClock));
    to = dates(timing.best(true, TimeShape::wantsClock));
  }

  /** Whether a table's dates say when its bands are valid, and are not the times of its rows. */
  static boolean areIn(Table table, Timing timing) {
    int from = timing.best(false, TimeShape::wantsClock);
    int to = timing.best(true, TimeShape::wantsClock);
    int clock =
        timing.best(false, shape -> shape == TimeShape.CLOCK || shape == TimeShape.CLOCK_SPAN);
    if (clock == NONE
        || (from == NONE && to == NONE)
        || timing.best(false, shape -> shape.isDated() && !shape.wantsClock()) != NONE) {
      return false;
    }
    if (table.name(from == NONE ? to : from).has(ColumnMeaning.VALIDITY)
        && !table.name(clock).has(ColumnMeaning.VALIDITY)) {
      return true;
    }
    // Rows that follow on each other never share both of two different dates.
    List<Row> head = table.head();
    return from != NONE
        && to != NONE
        && IntStream.range(1, head.size())
            .anyMatch(
                at -> {
                  Row row = head.get(at);
                  Row before = head.get(at - 1);
                  return row.text(from).equals(before.text(from))
                      && row.text(to).equals(before.text(to))
                      && !row.text(from).equals(row.text(to))
                      && !row.text(clock).equals(before.text(clock));
                });
  }

  List<Integer> columns() {
    List<Integer> columns = new ArrayList<>(months);
    columns.add(year);
    Stream.of(from, to)
        .filter(Objects::nonNull)
        .forEach(dates -> columns.add(dates.cells().column()));
    columns.removeIf(column -> column == NONE);
    return columns;
  }

  /** What a row says of its dates. Bands that say the same make up one week. */
  List<String> key(Row row) {
    return columns().stream().map(row::text).toList();
  }

  /**
   * The dates on which a row holds. It is asked only once all rows have been read.
   *
   * @throws BadCellException if they cannot be read
   */
  Predicate<LocalDate> read(Row row) {
    String text =
        months.stream()
            .map(row::text)
            .filter(cell -> !cell.isEmpty())
            .collect(Collectors.joining("-"));
    Predicate<LocalDate> inMonths = Months.parse(text);
    if (inMonths == null) {
      throw new BadCellException(
          UserText.quote(text) + " is not a list of months such as Jun-Sep or Dec,Jan");
    }
    int onlyYear = Cells.wholeNumber(row.text(year));
    if (onlyYear < 1900 && !row.text(year).isEmpty()) {
      throw new BadCellException(UserText.quote(row.text(year)) + " is not a year such as 2026");
    }
    long first = day(from, row, Long.MIN_VALUE);
    long last = day(to, row, Long.MAX_VALUE);
    firstDays.add(first);
    return inMonths.and(
        date ->
            (onlyYear < 0 || date.getYear() == onlyYear)
                && isValid(first, last, date.toEpochDay()));
  }

  /**
   * A last day counts, unless the next tariff starts on it. With no column of ends, a tariff holds
   * until the next.
   */
  private boolean isValid(long first, long last, long day) {
    if (to == null) {
      return Objects.equals(firstDays.floor(day), first);
    }
    return day >= first
        && (day < last || (day == last && (first == last || !firstDays.contains(last))));
  }

  private @Nullable TimeColumn dates(int column) {
    TimeCells cells = TimeCells.of(column, NONE);
    return column == NONE
        ? null
        : new TimeColumn(
            table,
            "date",
            cells,
            cells,
            DayOrder.ofSeries(
                table,
                table.columns(name -> true).stream()
                    .filter(at -> TimeShape.of(table, at).wantsClock())
                    .map(at -> TimeCells.of(at, NONE))
                    .toList()));
  }

  private static long day(@Nullable TimeColumn dates, Row row, long ifMissing) {
    return dates == null || dates.isMissing(row)
        ? ifMissing
        : Math.floorDiv(dates.read(row).localSecond(), Stamp.DAY_SECONDS);
  }
}
