package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.Ranking;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.columns.TimeColumn;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Finds where a log writes its arrivals and departures. A name proposes; the values decide. */
final class StayFinder {
  private static final ColumnMeaning[] TIME_WORDS = {
    ColumnMeaning.START,
    ColumnMeaning.END,
    ColumnMeaning.ARRIVAL,
    ColumnMeaning.DEPARTURE,
    ColumnMeaning.DATE,
    ColumnMeaning.TIME,
    ColumnMeaning.HOUR,
    ColumnMeaning.PERIOD,
    ColumnMeaning.SESSION,
    ColumnMeaning.TRANSACTION,
    ColumnMeaning.CHARGING,
    ColumnMeaning.REQUESTED,
    ColumnMeaning.STATED,
    ColumnMeaning.VEHICLE,
    ColumnMeaning.CONNECTOR,
    ColumnMeaning.PARKING,
    ColumnMeaning.NEUTRAL
  };

  private final Table table;
  private final Picker picker;
  private final Map<Integer, TimeShape> shapes = new HashMap<>();

  StayFinder(Table table, Picker picker) {
    this.table = table;
    this.picker = picker;
  }

  TimeCells arrival() {
    List<Integer> pair = picker.chosenPair(Field.ARRIVAL, '+');
    if (!pair.isEmpty()) {
      return TimeCells.of(pair.get(0), pair.get(1));
    }
    int column = column(Field.ARRIVAL);
    if (column == NONE) {
      column =
          picker.best(Field.ARRIVAL, shaped(StayFinder::isNeutral, TimeShape::isSpan), this::rank);
    }
    column = column == NONE ? creation() : column;
    TimeShape shape = shape(column);
    int date =
        shape == TimeShape.CLOCK || shape == TimeShape.CLOCK_SPAN
            ? dateFor(Field.ARRIVAL, column)
            : NONE;
    if (shape.isSpan()) {
      return date == NONE ? TimeCells.spanStart(column, NONE) : TimeCells.spanStart(date, column);
    }
    return date == NONE ? withClock(Field.ARRIVAL, column) : TimeCells.of(date, column);
  }

  /** The end of the stay or of the charging, or null if the log has neither. */
  @Nullable TimeCells departure(TimeCells arrival) {
    List<Integer> pair = picker.chosenPair(Field.DEPARTURE, '+');
    if (!pair.isEmpty()) {
      return pair.get(0) == arrival.column()
          ? arrival.endAt(pair.get(1))
          : TimeCells.of(pair.get(0), pair.get(1));
    }
    int column = column(Field.DEPARTURE);
    if (arrival.part() == TimeCells.Part.FROM && (column == NONE || shape(column).isSpan())) {
      return arrival.spanEnd(table);
    }
    if (column == NONE) {
      return null;
    }
    if (shape(column) != TimeShape.CLOCK) {
      return withClock(Field.DEPARTURE, column);
    }
    int date = partner(Field.DEPARTURE, column, shaped(side(Field.DEPARTURE), TimeShape::isDated));

    return date == NONE ? arrival.endAt(column) : TimeCells.of(date, column);
  }

  /** What drivers said of their departure, beside the actual one, or null. It never costs a log. */
  @Nullable TimeCells statedDeparture(TimeCells arrival, @Nullable TimeCells actual) {
    List<Integer> pair = picker.chosenPair(Field.STATED_DEPARTURE, '+');
    if (!pair.isEmpty()) {
      return pair.get(0) == arrival.column()
          ? arrival.endAt(pair.get(1))
          : TimeCells.of(pair.get(0), pair.get(1));
    }
    int chosen = picker.chosen(Field.STATED_DEPARTURE);
    List<Integer> candidates =
        chosen != NONE
            ? List.of(chosen)
            : picker
                .free(
                    Field.STATED_DEPARTURE,
                    table.columns(name -> isStated(name) && side(Field.DEPARTURE).test(name)))
                .stream()
                .filter(
                    column ->
                        actual == null
                            || (column != actual.column() && column != actual.clockColumn()))
                .filter(
                    column ->
                        shape(column) == TimeShape.DATE_TIME || shape(column) == TimeShape.CLOCK)
                .toList();
    List<Integer> best = Ranking.best(candidates, this::rank);
    if (best.size() > 1) {
      table.warn(
          "has several columns that could be the stated departure: %s. None was used. Choose one, as with %s."
              .formatted(
                  table.listed(best), Field.STATED_DEPARTURE.flag(table.name(best.get(0)).text())));
    }
    return best.size() != 1
        ? null
        : shape(best.get(0)) == TimeShape.CLOCK
            ? arrival.endAt(best.get(0))
            : TimeCells.of(best.get(0), NONE);
  }

  /** The end of charging that a back office forecasts is no driver's word. */
  private static boolean isStated(ColumnName name) {
    return name.has(ColumnMeaning.STATED, ColumnMeaning.REQUESTED)
        && !isOfCharging(name)
        && !name.hasWord("complete", "completed", "completion", "finish");
  }

  /** Whether a name is of the charging within a stay, and not of the stay. */
  static boolean isOfCharging(ColumnName name) {
    return name.has(ColumnMeaning.CHARGING)
        && !name.has(ColumnMeaning.SESSION, ColumnMeaning.ARRIVAL, ColumnMeaning.DEPARTURE);
  }

  /** Some back offices say only when they made the record, which is as the car is plugged in. */
  private int creation() {
    int column =
        picker.best(
            Field.ARRIVAL,
            shaped(name -> name.hasWord("created"), shape -> shape == TimeShape.DATE_TIME),
            this::rank);
    if (column == NONE || !table.columns(side(Field.ARRIVAL)).isEmpty()) {
      throw notFound(Field.ARRIVAL);
    }
    table.warn(
        "has no arrival column, so %s was taken for it. Confirm it with %s."
            .formatted(table.name(column), Field.ARRIVAL.flag(table.name(column).text())));
    return column;
  }

  /** The user's column, or the best with a date, or the best with a time of day. */
  private int column(Field field) {
    int column = picker.chosen(field);
    if (column == NONE) {
      column = picker.best(field, shaped(side(field), TimeShape::isDated), this::rank);
    }
    return column != NONE
        ? column
        : picker.best(field, shaped(side(field), shape -> shape == TimeShape.CLOCK), this::rank);
  }

  private TimeCells withClock(Field field, int column) {
    if (!shape(column).wantsClock()) {
      return TimeCells.of(column, NONE);
    }
    int clock = partner(field, column, shaped(side(field), shape -> shape == TimeShape.CLOCK));
    if (clock == NONE && field == Field.ARRIVAL && table.name(column).has(ColumnMeaning.DATE)) {
      clock =
          partner(field, column, shaped(StayFinder::isNeutral, shape -> shape == TimeShape.CLOCK));
    }
    boolean dateOnly =
        shape(column) == TimeShape.DATE
            || (table.sample(column).size() > 1 && isCalledDate(column));
    if (clock == NONE && dateOnly && !picker.choice(field).hasName()) {
      String name = table.name(column).text();
      throw table
          .source()
          .refusal(
              "has dates but no times of day in %s. Name the column of times with %s, or set %s if midnight is meant."
                  .formatted(table.name(column), field.flag(name + "+TIME"), field.flag(name)));
    }
    return TimeCells.of(column, clock);
  }

  private boolean isCalledDate(int column) {
    return table.name(column).has(ColumnMeaning.DATE)
        && !table.name(column).has(ColumnMeaning.TIME);
  }

  private int dateFor(Field field, int clock) {
    int date = partner(field, clock, shaped(side(field), TimeShape::isDated));
    if (date == NONE) {
      date = partner(field, clock, shaped(StayFinder::isNeutral, TimeShape::isDated));
    }
    if (date == NONE) {
      throw table
          .source()
          .refusal(
              "has times of day but no dates in %s. Add the dates, or name their column with %s."
                  .formatted(table.name(clock), field.flag("DATE+" + table.name(clock).text())));
    }
    return date;
  }

  /** The other half of a date and a time: the candidate whose name is most alike. */
  private int partner(Field field, int column, List<Integer> candidates) {
    ColumnName name = table.name(column);
    return picker.best(
        field, candidates, other -> 100 * name.meaningsSharedWith(table.name(other)) + rank(other));
  }

  private int rank(int column) {
    ColumnName name = table.name(column);
    List<Row> sample = table.sample(column);
    Stamp first = sample.isEmpty() ? null : Stamp.parse(sample.get(0).text(column));
    boolean isAbsolute = name.zone() != null || (first != null && first.hasOffset());
    int zoneWords = name.zone() == null ? 0 : name.unknownWords();
    int strangeWords = Math.max(0, name.wordsOtherThan(TIME_WORDS).size() - zoneWords);
    boolean isPlain =
        name.wordsOtherThan(
                    ColumnMeaning.START,
                    ColumnMeaning.END,
                    ColumnMeaning.ARRIVAL,
                    ColumnMeaning.DEPARTURE,
                    ColumnMeaning.DATE,
                    ColumnMeaning.TIME)
                .size()
            <= zoneWords;
    // The stay counts, not the charging within it; and a time with its zone is the safer one.
    // With no date, though, "connected time" may as well be a duration.
    // A departure with a strange word ties with a plain end, so that the user is asked.
    return (name.has(ColumnMeaning.ARRIVAL, ColumnMeaning.DEPARTURE) && shape(column).isDated()
            ? 16
            : 0)
        - (isOfCharging(name) ? 16 : 0)
        - (name.has(ColumnMeaning.REQUESTED) ? 32 : name.has(ColumnMeaning.STATED) ? 24 : 0)
        - (strangeWords > 0 ? 16 * strangeWords - 2 : 0)
        - (name.hasWord("complete", "completed", "completion") ? 8 : 0)
        + (shape(column) == TimeShape.DATE_TIME ? 4 : 0)
        + (isPlain ? 2 : 0)
        + (isAbsolute ? 1 : 0);
  }

  InvalidInputException notFound(Field field) {
    for (int column : table.columns(side(field))) {
      if (table.name(column).unknownWords() == 0) {
        List<Row> sample = table.sample(column);
        String found =
            sample.isEmpty()
                ? "it is empty"
                : "line "
                    + sample.get(0).line()
                    + " has "
                    + UserText.quote(sample.get(0).text(column))
                    + zoneFault(sample.get(0).text(column));
        return table
            .source()
            .refusal(
                "has no %s times in %s: %s. Write times as 2026-01-15T18:00, or name another column with %s."
                    .formatted(field.words(), table.name(column), found, field.flag("NAME")));
      }
    }
    return picker.missing(field, "");
  }

  private List<Integer> shaped(Predicate<ColumnName> named, Predicate<TimeShape> test) {
    return table.columns(named).stream().filter(column -> test.test(shape(column))).toList();
  }

  private TimeShape shape(int column) {
    return shapes.computeIfAbsent(column, at -> TimeShape.of(table, at));
  }

  private static Predicate<ColumnName> side(Field field) {
    return name -> (field == Field.ARRIVAL ? name.isStart() : name.isEnd()) && mayBeTime(name);
  }

  private static boolean isNeutral(ColumnName name) {
    return name.has(ColumnMeaning.DATE, ColumnMeaning.TIME, ColumnMeaning.PERIOD)
        && !name.has(ColumnMeaning.CHARGING, ColumnMeaning.TOTAL)
        && !name.isStart()
        && !name.isEnd()
        && mayBeTime(name);
  }

  private static boolean mayBeTime(ColumnName name) {
    return !name.has(
        ColumnMeaning.DECOY,
        ColumnMeaning.DURATION,
        ColumnMeaning.METER,
        ColumnMeaning.ZONE,
        ColumnMeaning.ENERGY,
        ColumnMeaning.MEASURE,
        ColumnMeaning.CAPACITY,
        ColumnMeaning.VALUE,
        ColumnMeaning.STATE_OF_CHARGE,
        ColumnMeaning.PERCENT,
        ColumnMeaning.IDLE,
        ColumnMeaning.VALIDITY);
  }

  private static String zoneFault(String cell) {
    String why = TimeColumn.whyNoTime(cell);
    return why.startsWith("has") ? ", which " + why : "";
  }
}
