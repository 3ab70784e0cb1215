package org.flexhedra.formats.read.internal.series;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.Ranking;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Concept;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** The columns that say when a series' values hold. */
final class Timing {
  static final int NONE = -1;

  private final Table table;
  private final List<Integer> columns;
  private final Map<Integer, TimeShape> shapes = new HashMap<>();

  Timing(Table table) {
    this.table = table;
    columns = new ArrayList<>(table.columns(Timing::isTimeName));
    if (columns.stream().noneMatch(column -> shape(column).isDated())) {
      // No name helps, so take dates for what they are. Only the first column may write them as
      // numbers.
      for (int column : table.columns(name -> !name.has(Concept.DECOY) && !isValueName(name))) {
        List<Row> sample = table.sample(column);
        boolean written = !sample.isEmpty() && Numeral.parse(sample.get(0).text(column)) == null;
        if ((written || column == 0) && shape(column).isDated()) {
          columns.add(column);
        }
      }
    }
  }

  /** Every column that has to do with time, and so holds no values. */
  List<Integer> columns() {
    return columns;
  }

  boolean isDated() {
    return columns.stream().anyMatch(column -> shape(column).isDated());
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
    for (int column : columns) {
      List<Row> sample = table.sample(column);
      long numbers = sample.stream().filter(row -> Periods.number(row.text(column)) >= 0).count();
      if (table.name(column).has(Concept.PERIOD, Concept.HOUR, Concept.TIME)
          && !shape(column).isDated()
          && 2 * numbers > sample.size()) {
        return column;
      }
    }
    return NONE;
  }

  /** The best column of a shape among the starts or the ends, or {@link #NONE}. */
  int best(boolean isEnd, Predicate<TimeShape> test) {
    List<Integer> candidates =
        columns.stream()
            .filter(column -> test.test(shape(column)))
            .filter(column -> isEnd(column) == isEnd)
            .toList();
    return candidates.isEmpty() ? NONE : Ranking.best(candidates, this::rank).get(0);
  }

  // "From - to" names a whole interval.
  private boolean isEnd(int column) {
    return table.name(column).isEnd() && !shape(column).isSpan();
  }

  private int rank(int column) {
    ColumnName name = table.name(column);
    List<Row> sample = table.sample(column);
    Stamp first = sample.isEmpty() ? null : Stamp.parse(sample.get(0).text(column));
    boolean isAbsolute = name.zone() instanceof ZoneOffset || (first != null && first.hasOffset());
    return (shape(column).wantsClock() || shape(column) == TimeShape.NONE ? 0 : 8)
        + (name.isStart() ? 4 : 0)
        + (isAbsolute ? 2 : 0)
        - (name.has(Concept.SECOND_CHOICE) ? 16 : 0);
  }

  private static boolean isTimeName(ColumnName name) {
    return (name.isStart()
            || name.isEnd()
            || name.has(Concept.DATE, Concept.TIME, Concept.HOUR, Concept.PERIOD))
        && !name.has(Concept.DECOY, Concept.ZONE, Concept.MONTH, Concept.METER)
        && !isValueName(name);
  }

  private static boolean isValueName(ColumnName name) {
    return name.has(Concept.PRICE, Concept.POWER, Concept.ENERGY, Concept.VALUE, Concept.LIMIT)
        || name.hasWord("per")
        || !name.unit().isUnknown();
  }
}
