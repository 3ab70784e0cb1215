package org.flexhedra.formats.read.internal.series;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.Ranking;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.flexhedra.formats.read.internal.table.TimeChoice;
import org.jspecify.annotations.Nullable;

/** The columns that say when a series' values hold. */
final class Timing {
  static final int NONE = -1;

  private final Table table;
  private final List<Integer> columns;
  private final List<Integer> candidates;
  private final List<Integer> named;
  private final @Nullable Boolean isEndAsSaid;
  private final Map<Integer, TimeShape> shapes = new HashMap<>();

  Timing(Table table) {
    this.table = table;
    columns = new ArrayList<>(table.columns(Timing::isTimeName));
    candidates = new ArrayList<>(columns);
    TimeChoice choice = TimeChoice.of(table);
    isEndAsSaid = choice.isEnd();
    named =
        choice.matches(table).stream()
            .flatMap(fitting -> timesAmong(fitting).stream().limit(1))
            .toList();
    dropUnchangingDates();
    if (!has(TimeShape::isDated)) {
      addUnnamedDates();
    }
    if (!named.isEmpty()) {
      follow();
    }
    if (lacksClock()) {
      add(
          written(
                  name -> !name.has(ColumnMeaning.DURATION),
                  shape -> shape == TimeShape.CLOCK || shape == TimeShape.CLOCK_SPAN)
              .stream()
              .filter(this::varies)
              .limit(1)
              .toList());
    }
  }

  /** Refuses a choice that names no times, and times that only the user can choose among. */
  void requireClear(Option flag) {
    List<Integer> times = written(name -> true, TimeShape::isDated);
    List<List<Integer>> matches = TimeChoice.of(table).matches(table);
    String asked = UserText.quote(table.hints().time());
    if (matches.size() > 2 || matches.stream().anyMatch(List::isEmpty)) {
      throw table
          .source()
          .refusal(
              "has no column %s, which %s asks for. %s Give COLUMN or DATE+TIME, and :end if a time ends its interval."
                  .formatted(asked, flag, table.allColumns()));
    }
    for (List<Integer> fitting : matches) {
      int column = timesAmong(fitting).get(0);
      if (timesAmong(fitting).size() > 1) {
        throw table
            .source()
            .refusal(
                "has several columns that %s could mean with %s: %s. Give the whole name."
                    .formatted(flag, asked, table.listed(fitting)));
      }
      if (shape(column) == TimeShape.NONE
          && !isTimeName(table.name(column))
          && !(matches.size() > 1 && hasPeriods(column))) {
        List<Row> sample = table.sample(column);
        throw table
            .source()
            .refusal(
                "has no times in %s, which %s asks for%s. %s"
                    .formatted(
                        table.name(column),
                        flag,
                        sample.isEmpty()
                            ? ""
                            : ": line %d has %s"
                                .formatted(
                                    sample.get(0).line(),
                                    UserText.quote(sample.get(0).text(column))),
                        times.isEmpty()
                            ? "Write times as 2026-01-15T18:00."
                            : "It has dates in " + table.listed(times) + "."));
      }
    }
    List<Integer> doubtful =
        candidates.stream()
            .filter(column -> !mayBeTimeName(table.name(column)))
            .filter(column -> shape(column).isDated())
            .toList();
    if (named.isEmpty() && !Ranking.areAlike(table, doubtful)) {
      throw table
          .source()
          .refusal(
              "has several columns that could be the times: %s. Choose one with %s COLUMN."
                  .formatted(table.listed(doubtful), flag));
    }
  }

  /** Whether each time ends its interval, as the user says; or null if that is left to the file. */
  @Nullable Boolean isEndAsSaid() {
    return isEndAsSaid;
  }

  InvalidInputException needlessEnd(Option flag) {
    return table
        .source()
        .refusal(
            "gives each row's whole interval, so its time is no end. Leave :end out of "
                + flag
                + ".");
  }

  private List<Integer> timesAmong(List<Integer> fitting) {
    return Ranking.best(fitting, column -> shape(column) == TimeShape.NONE ? 0 : 1);
  }

  /** The day of an export, or a meter's number, is the same in each row, where a time moves on. */
  private void dropUnchangingDates() {
    List<Integer> still =
        candidates.stream()
            .filter(
                column ->
                    shape(column).isDated()
                        && !table.name(column).has(ColumnMeaning.VALIDITY)
                        && !varies(column))
            .toList();
    if (still.isEmpty()) {
      return;
    }
    boolean datesMove =
        written(
                name -> true,
                shape -> shape == TimeShape.DATE_TIME || shape == TimeShape.DATED_SPAN)
            .stream()
            .anyMatch(this::varies);
    boolean hasClock =
        candidates.stream()
            .anyMatch(
                column ->
                    !shape(column).isDated()
                        && (shape(column) != TimeShape.NONE || hasPeriods(column)));
    boolean hasOtherDate =
        written(name -> true, TimeShape::wantsClock).stream()
            .anyMatch(
                column -> !still.contains(column) || shape(still.get(0)) == TimeShape.DATE_TIME);
    candidates.removeIf(
        column ->
            still.contains(column)
                && (shape(column).wantsClock()
                    ? datesMove && !hasClock
                    : datesMove || (hasClock && hasOtherDate)));
  }

  /** No name helps, so dates are taken for what they are, the likeliest first. */
  private void addUnnamedDates() {
    List<Integer> dates = written(Timing::mayBeTimeName, TimeShape::isDated);
    // Only the first column may write them as numbers.
    boolean isFirst = mayBeTimeName(table.name(0)) && shape(0).isDated() && !dates.contains(0);
    if (isFirst
        && !table.name(0).has(ColumnMeaning.ID, ColumnMeaning.METER)
        && varies(0)
        && dates.stream().noneMatch(this::varies)) {
      dates = List.of(0);
    }
    if (!has(shape -> shape != TimeShape.NONE) && dates.stream().allMatch(this::isOneMoment)) {
      dates = written(name -> true, TimeShape::isDated);
    }
    dates =
        dates.isEmpty() && isFirst && (table.head().size() == 1 || varies(0)) ? List.of(0) : dates;
    columns.addAll(dates);
    candidates.addAll(Ranking.best(dates, column -> isOneMoment(column) ? 0 : 1));
  }

  /** Keeps the user's columns, and those that complete them: a date, a time of day or an end. */
  private void follow() {
    int first = named.get(0);
    boolean keepsEnd =
        !Boolean.TRUE.equals(isEndAsSaid)
            && first == best(false, shape(first)::equals)
            && table.name(first).isStart();
    boolean isWhole = named.size() > 1 || (shape(first).isDated() && !shape(first).wantsClock());
    candidates.removeIf(
        column ->
            !(keepsEnd && table.name(column).isEnd())
                && (isWhole
                    || (shape(first).isDated()
                        ? shape(column).isDated()
                        : !shape(column).wantsClock())));
    add(named);
  }

  private void add(List<Integer> more) {
    more.stream().filter(column -> !columns.contains(column)).forEach(columns::add);
    more.stream().filter(column -> !candidates.contains(column)).forEach(candidates::add);
  }

  private boolean has(Predicate<TimeShape> test) {
    return candidates.stream().map(this::shape).anyMatch(test);
  }

  private boolean lacksClock() {
    return has(TimeShape::wantsClock)
        && !has(shape -> shape != TimeShape.NONE && !shape.wantsClock())
        && candidates.stream().noneMatch(this::numbersPeriods);
  }

  /** The columns whose times are not bare numbers, which may be anything. */
  private List<Integer> written(Predicate<ColumnName> byName, Predicate<TimeShape> byShape) {
    return table.columns(byName).stream()
        .filter(
            column ->
                !table.sample(column).isEmpty()
                    && Numeral.parse(table.sample(column).get(0).text(column)) == null)
        .filter(column -> byShape.test(shape(column)))
        .toList();
  }

  private boolean isOneMoment(int column) {
    return !shape(column).wantsClock() && !varies(column);
  }

  private boolean varies(int column) {
    String first = table.sample(column).get(0).text(column);
    return !table
        .first(row -> Cells.hasDigit(row.text(column)) && !row.text(column).equals(first))
        .isEmpty();
  }

  /** The columns that may say when a row holds. */
  List<Integer> candidates() {
    return candidates;
  }

  /** Every column that has to do with time, and so holds no values. */
  List<Integer> columns() {
    return columns;
  }

  boolean isDated() {
    return has(TimeShape::isDated);
  }

  TimeShape shape(int column) {
    return shapes.computeIfAbsent(column, at -> TimeShape.of(table, at));
  }

  /** Where each row's one time is, or the first of its two. */
  TimeCells start() {
    int column = best(false, TimeShape::isDated);
    int endClock = best(true, shape -> shape == TimeShape.CLOCK);
    if (column == NONE
        || (shape(column).wantsClock()
            && best(true, shape -> shape == TimeShape.DATE_TIME) != NONE
            && isDayOfEnds(column))) {
      column = best(true, TimeShape::isDated);
      int clock = endClock == NONE ? best(false, shape -> shape == TimeShape.CLOCK) : endClock;
      if (shape(column) == TimeShape.DATE && clock == NONE) {
        throw table
            .source()
            .refusal(
                "says on which day its values end but not when they start. Add a column of starts. "
                    + table.allColumns());
      }
      return TimeCells.of(column, shape(column).wantsClock() ? clock : NONE);
    }
    if (shape(column) == TimeShape.DATED_SPAN) {
      return TimeCells.spanStart(column, NONE);
    }
    int clock =
        shape(column).wantsClock()
            ? best(false, shape -> shape == TimeShape.CLOCK || shape == TimeShape.CLOCK_SPAN)
            : NONE;
    if (clock == NONE && shape(column).wantsClock() && best(true, TimeShape::isDated) == NONE) {
      clock = endClock;
    }
    return clock != NONE && shape(clock).isSpan()
        ? TimeCells.spanStart(column, clock)
        : TimeCells.of(column, clock);
  }

  @Nullable TimeCells end(TimeCells start) {
    if (start.part() == TimeCells.Part.FROM) {
      return start.spanEnd(table);
    }
    if (isCalledEnd(start)) {
      return null;
    }
    int date = best(true, shape -> shape.isDated() && !shape.isSpan());
    int clock = best(true, shape -> shape == TimeShape.CLOCK);
    if (date == NONE) {
      return clock == NONE ? null : start.endAt(clock);
    }
    return TimeCells.of(date, shape(date).wantsClock() ? clock : NONE);
  }

  /** Whether the name of a time, or of its time of day, says that it is an end. */
  boolean isCalledEnd(TimeCells time) {
    return isEnd(time.column()) || (time.clockColumn() != NONE && isEnd(time.clockColumn()));
  }

  // A trading day beside each interval's end is not its start.
  private boolean isDayOfEnds(int column) {
    return !table.name(column).isStart()
        && best(false, shape -> shape == TimeShape.CLOCK || shape == TimeShape.CLOCK_SPAN) == NONE;
  }

  /** The column that numbers the periods of each date, or {@link #NONE}. */
  int periodColumn(TimeCells start) {
    if (start.clockColumn() != NONE || !shape(start.column()).wantsClock()) {
      return NONE;
    }
    return candidates.stream().filter(this::numbersPeriods).findFirst().orElse(NONE);
  }

  private boolean numbersPeriods(int column) {
    return (named.contains(column)
            || table.name(column).has(ColumnMeaning.PERIOD, ColumnMeaning.HOUR, ColumnMeaning.TIME))
        && hasPeriods(column);
  }

  private boolean hasPeriods(int column) {
    List<Row> sample = table.sample(column);
    return !shape(column).isDated()
        && 2
                * sample.stream()
                    .mapToInt(row -> Periods.number(row.text(column)))
                    .filter(number -> number >= 0)
                    .count()
            > sample.size();
  }

  /** The best column of a shape among the starts or the ends, or {@link #NONE}. */
  int best(boolean isEnd, Predicate<TimeShape> test) {
    List<Integer> fitting =
        candidates.stream()
            .filter(column -> test.test(shape(column)))
            .filter(column -> isEnd(column) == isEnd)
            .toList();
    return fitting.isEmpty() ? NONE : Ranking.best(fitting, this::rank).get(0);
  }

  // "From - to" names a whole interval.
  boolean isEnd(int column) {
    return table.name(column).isEnd()
        && !shape(column).isSpan()
        && !(named.contains(column) && Boolean.FALSE.equals(isEndAsSaid));
  }

  private int rank(int column) {
    ColumnName name = table.name(column);
    List<Row> sample = table.sample(column);
    Stamp first = sample.isEmpty() ? null : Stamp.parse(sample.get(0).text(column));
    boolean isAbsolute = name.zone() instanceof ZoneOffset || (first != null && first.hasOffset());
    return (shape(column).wantsClock() || shape(column) == TimeShape.NONE ? 0 : 8)
        + (name.isStart() ? 4 : 0)
        + (isAbsolute ? 2 : 0)
        - (name.has(ColumnMeaning.SECOND_CHOICE) ? 16 : 0);
  }

  private static boolean isTimeName(ColumnName name) {
    return (name.isStart()
            || name.isEnd()
            || name.has(
                ColumnMeaning.DATE, ColumnMeaning.TIME, ColumnMeaning.HOUR, ColumnMeaning.PERIOD))
        && !name.has(
            ColumnMeaning.DECOY, ColumnMeaning.ZONE, ColumnMeaning.MONTH, ColumnMeaning.METER)
        && !isValueName(name);
  }

  private static boolean mayBeTimeName(ColumnName name) {
    return !name.has(ColumnMeaning.DECOY) && !isValueName(name);
  }

  private static boolean isValueName(ColumnName name) {
    return name.has(
            ColumnMeaning.PRICE,
            ColumnMeaning.POWER,
            ColumnMeaning.ENERGY,
            ColumnMeaning.VALUE,
            ColumnMeaning.LIMIT)
        || name.hasWord("per")
        || !name.unit().isUnknown();
  }
}
