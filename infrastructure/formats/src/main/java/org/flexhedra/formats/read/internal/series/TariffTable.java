package org.flexhedra.formats.read.internal.series;

import static org.flexhedra.formats.read.internal.series.Timing.NONE;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.TimeOfUseTariff;
import org.flexhedra.formats.read.internal.cells.Span;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.TimeColumn;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** A table whose rows have times of day but no dates, and so repeat each day or week. */
final class TariffTable implements Layout {
  private static final int LAST_MINUTE = Stamp.DAY_SECONDS - 60;

  private final Table table;
  private final int fromColumn;
  private final int toColumn;
  private final int daysColumn;
  private final boolean isSpan;
  private final Weekdays weekdays;
  private final Values values;
  private final List<Band> bands = new ArrayList<>();

  private final TariffDates dates;

  /** Seconds of the day. One end is {@link Stamp#NONE} if the band reaches to its neighbour. */
  private record Band(
      int from,
      int to,
      Set<DayOfWeek> days,
      List<String> season,
      Predicate<LocalDate> dates,
      double value,
      int line) {}

  TariffTable(Table table, Timing timing, Quantity quantity, Choice choice) {
    this.table = table;
    dates = new TariffDates(table, timing);
    List<Integer> dayColumns =
        table
            .columns(
                name ->
                    name.has(ColumnMeaning.DAYS)
                        && !name.has(ColumnMeaning.PRICE, ColumnMeaning.TIME))
            .stream()
            .filter(column -> !dates.columns().contains(column))
            .toList();
    daysColumn = dayColumns.isEmpty() ? NONE : dayColumns.get(0);
    int span = timing.best(false, shape -> shape == TimeShape.CLOCK_SPAN);
    isSpan = span != NONE;
    int first = isSpan ? span : clockColumn(timing, false);
    int second = isSpan ? span : clockColumn(timing, true);
    boolean marksEnds =
        !isSpan
            && first != NONE
            && second == NONE
            && Objects.requireNonNullElseGet(timing.isEndAsSaid(), () -> endsTheDay(first));
    if (Boolean.TRUE.equals(timing.isEndAsSaid()) && first != NONE && second != NONE) {
      throw timing.needlessEnd(quantity.timeFlag());
    }
    fromColumn = marksEnds ? NONE : first;
    toColumn = marksEnds ? first : second;
    boolean isWholeDays =
        (daysColumn != NONE || !dates.columns().isEmpty())
            && timing.columns().stream().allMatch(column -> column == daysColumn);
    if (first == NONE && second == NONE && !isWholeDays) {
      throw noTimes(timing, quantity);
    }
    weekdays =
        new Weekdays(
            daysColumn == NONE
                ? List.of()
                : table.sample(daysColumn).stream().map(row -> row.text(daysColumn)).toList());
    List<Integer> taken = new ArrayList<>(timing.columns());
    taken.add(daysColumn);
    taken.addAll(dates.columns());
    values = new Values(table, taken, fromColumn == NONE ? toColumn : fromColumn, quantity, choice);
    if (values.isEnergy()) {
      throw values.askForUnit(" as a power, which a table by time of day needs", List.of("kW"));
    }
  }

  @Override
  public Values values() {
    return values;
  }

  @Override
  public List<Integer> timeColumns() {
    return List.of(fromColumn, toColumn);
  }

  @Override
  public void add(Row row) {
    if (bands.size() == InputLimits.TARIFF_ROWS) {
      throw table
          .source()
          .refusal("has more than 2,500 rows with times of day but no dates. Add the dates.");
    }
    Span span = isSpan ? Span.parse(row.text(fromColumn)) : null;
    int from =
        fromColumn == NONE
            ? (toColumn == NONE ? 0 : Stamp.NONE)
            : second(
                span != null ? span.from() : Span.clockOrHour(row.text(fromColumn)),
                row,
                fromColumn);
    int to =
        toColumn == NONE
            ? Stamp.NONE
            : second(
                span != null ? span.to() : Span.clockOrHour(row.text(toColumn)), row, toColumn);
    double value = values.read(row);
    if (values.isVoid(row)) {
      return;
    }
    if (Double.isNaN(value)) {
      throw new BadCellException("the band has no value");
    }
    bands.add(
        new Band(
            from,
            to,
            weekdays.parse(row.text(daysColumn)),
            dates.key(row),
            dates.read(row),
            value,
            row.line()));
  }

  @Override
  public Series build() {
    TimeOfUseTariff.Builder tariff = TimeOfUseTariff.builder(table.source().name());
    for (Band band : bands) {
      boolean endsOnly = band.from == Stamp.NONE;
      tariff.add(
          clock(endsOnly ? band.to - distanceToNeighbour(band, Band::to, -1) : band.from),
          clock(endsOnly ? band.to : endOf(band)),
          band.days,
          band.season.isEmpty() ? null : band.dates,
          band.value,
          band.line);
    }
    return tariff.build();
  }

  @Override
  public String describe(String ofValues) {
    return "%s%s%s, %s; repeating each %s in the plan's zone"
        .formatted(
            describeTimes(),
            daysColumn == NONE ? "" : " on " + table.name(daysColumn),
            dates.columns().isEmpty() ? "" : " in " + table.listed(dates.columns()),
            ofValues,
            daysColumn == NONE ? "day" : "week");
  }

  private String describeTimes() {
    if (fromColumn == NONE) {
      return toColumn == NONE
          ? "whole days"
          : "time of day " + table.name(toColumn) + " as the end of each band";
    }
    return "time of day "
        + table.name(fromColumn)
        + (toColumn == NONE || isSpan ? "" : " to " + table.name(toColumn));
  }

  /**
   * The seconds to the nearest band of the same days, forwards for a direction of 1 or backwards
   * for -1.
   */
  private int distanceToNeighbour(Band band, ToIntFunction<Band> time, int direction) {
    int nearest = Stamp.DAY_SECONDS;
    for (Band other : bands) {
      int wait =
          Math.floorMod(
              direction * (time.applyAsInt(other) - time.applyAsInt(band)), Stamp.DAY_SECONDS);
      nearest =
          wait > 0 && other.days.equals(band.days) && other.season.equals(band.season)
              ? Math.min(nearest, wait)
              : nearest;
    }
    return nearest;
  }

  /** Whether a column has 24:00 and no 00:00, as only ends have. */
  private boolean endsTheDay(int column) {
    Set<Integer> seconds =
        table.sample(column).stream()
            .map(row -> Span.clockOrHour(row.text(column)))
            .map(clock -> clock == null ? -1 : clock.secondOfDay())
            .collect(Collectors.toSet());
    return !table.name(column).isStart()
        && seconds.contains(Stamp.DAY_SECONDS)
        && !seconds.contains(0);
  }

  private int endOf(Band band) {
    if (band.to == Stamp.NONE) {
      return band.from + distanceToNeighbour(band, Band::from, 1);
    }
    // A band that is written to 06:59 reaches the one that starts at 07:00.
    int next = band.to + (band.to % 60 == 59 ? 1 : 60);
    boolean inclusive = next % 900 == 0 && bands.stream().noneMatch(other -> other.from == band.to);
    return inclusive || band.to >= LAST_MINUTE ? Math.min(next, Stamp.DAY_SECONDS) : band.to;
  }

  private int clockColumn(Timing timing, boolean isEnd) {
    for (int column : timing.candidates()) {
      // A bare 7 is an hour only under a name such as "from", or among all the hours of a day.
      boolean mayBeBare =
          table.name(column).isStart()
              || table.name(column).isEnd()
              || (table.name(column).has(ColumnMeaning.HOUR) && table.head().size() >= 24);
      boolean hasClocks =
          timing.shape(column) == TimeShape.CLOCK
              || (mayBeBare
                  && table.sample(column).stream()
                      .anyMatch(row -> Span.clockOrHour(row.text(column)) != null));
      if (hasClocks && timing.isEnd(column) == isEnd) {
        return column;
      }
    }
    return NONE;
  }

  private InvalidInputException noTimes(Timing timing, Quantity quantity) {
    for (int column : timing.candidates()) {
      for (Row row : table.sample(column)) {
        return table
            .source()
            .refusal(
                row.line(),
                "%s in %s %s. Write times as 2026-01-15T18:00."
                    .formatted(
                        UserText.quote(row.text(column)),
                        table.name(column),
                        TimeColumn.whyNoTime(row.text(column))
                            .replace("a date and time", "a time")));
      }
    }
    return table
        .source()
        .refusal(
            "has no column of times. %s Name it with %s COLUMN, or give it the header time,%s."
                .formatted(table.allColumns(), quantity.timeFlag(), quantity.plainName()));
  }

  private static int second(@Nullable Stamp stamp, Row row, int column) {
    if (stamp == null || stamp.hasOffset() || stamp.secondOfDay() > Stamp.DAY_SECONDS) {
      throw new BadCellException(
          UserText.quote(row.text(column)) + " is not a local time of day such as 07:00");
    }
    return stamp.secondOfDay();
  }

  private static LocalTime clock(int second) {
    return LocalTime.ofSecondOfDay(Math.floorMod(second, Stamp.DAY_SECONDS));
  }
}
