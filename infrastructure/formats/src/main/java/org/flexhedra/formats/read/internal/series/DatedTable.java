package org.flexhedra.formats.read.internal.series;

import static org.flexhedra.formats.read.internal.series.Timing.NONE;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.internal.columns.DayOrder;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.columns.TimeColumn;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Publisher.Habit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** A table whose rows have dates. */
final class DatedTable implements Layout {
  private static final int ROWS_THAT_SHOW_LOST_TIMES = 4;
  private static final long DAYS_OF_AN_OPEN_RATE = 36_525;

  private final Table table;
  private final TimeColumn start;
  private final @Nullable TimeColumn end;
  private final @Nullable Periods periods;
  private final Values values;
  private final Timeline timeline;
  private final CountedDays days;
  private final Quantity quantity;
  private final boolean hasOpenRates;
  private final boolean marksEnds;

  DatedTable(Table table, Timing timing, Quantity quantity, Choice choice) {
    this.table = table;
    this.quantity = quantity;
    TimeCells from = timing.start();
    int periodColumn = timing.periodColumn(from);
    TimeCells to = periodColumn == NONE ? timing.end(from) : null;
    if (periodColumn == NONE
        && from.clockColumn() == NONE
        && timing.shape(from.column()) == TimeShape.DATE) {
      refuseLostTimes(from.column(), new Groups(table, timing.columns(), choice));
    }
    Boolean isEndAsSaid = timing.isEndAsSaid();
    boolean hasIntervals = periodColumn != NONE || to != null;
    if (Boolean.TRUE.equals(isEndAsSaid)
        && (to != null
            || (periodColumn != NONE
                && !table.first(row -> Periods.number(row.text(periodColumn)) == 0).isEmpty()))) {
      throw timing.needlessEnd(quantity.timeFlag());
    }
    marksEnds =
        !hasIntervals
            && (isEndAsSaid == null ? EndMarks.areIn(table, timing, from, quantity) : isEndAsSaid);
    DayOrder order = DayOrder.ofSeries(table, to == null ? List.of(from) : List.of(from, to));
    start = new TimeColumn(table, "time", from, to == null ? from : to, order);
    end = to == null ? null : new TimeColumn(table, "end", to, from, order);
    periods = periodColumn == NONE ? null : new Periods(table, periodColumn);
    values = new Values(table, timing.columns(), from.column(), quantity, choice);
    if (periodColumn != NONE
        || from.clockColumn() != NONE
        || !timing.shape(from.column()).wantsClock()) {
      values.refuseLongTermSum();
    }
    timeline = new Timeline(table, to != null && to.borrowsDate(), marksEnds);
    days = new CountedDays(table, start, marksEnds);
    hasOpenRates =
        table.publisher().has(Habit.LEAVES_RATES_OPEN)
            && !table.columns(ColumnName::isEnd).isEmpty();
  }

  @Override
  public Values values() {
    return values;
  }

  @Override
  public List<Integer> timeColumns() {
    return List.of(start.cells().column(), start.cells().clockColumn());
  }

  @Override
  public void add(Row row) {
    add(row, values);
  }

  /** Takes a row whose value is that of one of several series that take turns. */
  void add(Row row, Values inTurn) {
    if (days.isPlaceholder(row)) {
      return;
    }
    Moment from = days.read(start, row);
    double value = inTurn.read(row);
    if (periods == null) {
      timeline.add(from, endOf(row, from), value, row.line());
    } else {
      periods.add(from, row, value);
    }
  }

  @Override
  public Series build() {
    if (periods != null) {
      periods.layOn(timeline);
    }
    // A limit is kept to the second.
    if (quantity.concept() != ColumnMeaning.LIMIT) {
      timeline.roundTimes();
    }
    boolean isGeneration = quantity.concept() == ColumnMeaning.GENERATION;
    List<Timeline.Entry> entries = timeline.entries(values.isEnergy());
    if (values.isEnergy() && values.isMeter(entries)) {
      boolean atEnds = marksEnds || end != null || periods != null;
      entries = Registers.differences(table, values.name(), entries, atEnds, !isGeneration);
    }
    entries = values.isEnergy() ? Timeline.asPowers(entries) : entries;
    if (isGeneration && !values.isWind()) {
      entries = Nights.filled(table, entries);
    }
    return table.lacksYears()
        ? new TypicalYear(table, entries, start.zone(), isGeneration)
        : Timeline.toSeries(table.source().name(), entries);
  }

  @Override
  public String describe(String ofValues) {
    boolean ownEnd = end != null && end.cells().part() == TimeCells.Part.WHOLE;
    return "time %s%s%s, %s; %s"
        .formatted(
            start.cells().describe(table),
            periods != null ? periods.describe() : marksEnds ? " as the end of each interval" : "",
            end != null && ownEnd ? " to " + end.cells().describe(table) : "",
            ofValues,
            TimeColumn.describe(end == null ? List.of(start) : List.of(start, end)));
  }

  private @Nullable Moment endOf(Row row, Moment from) {
    if (end == null || end.isMissing(row)) {

      return hasOpenRates ? from.plusDays(DAYS_OF_AN_OPEN_RATE) : null;
    }
    return days.read(end, row);
  }

  private void refuseLostTimes(int column, Groups groups) {
    Row first = table.sample(column).get(0);
    List<Row> sameGroup =
        table.head().stream().filter(row -> groups.of(row).equals(groups.of(first))).toList();
    Set<String> dates = sameGroup.stream().map(row -> row.text(column)).collect(Collectors.toSet());
    if (sameGroup.size() >= ROWS_THAT_SHOW_LOST_TIMES * dates.size()) {
      throw table
          .source()
          .refusal(
              first.line(),
              "%s has the date %s but no time of day, and each date has many rows. A spreadsheet has probably dropped the times, and may have changed the numbers too. Download the file again, and do not save it from a spreadsheet. If another column has the times, name both with %s DATE+TIME."
                  .formatted(
                      table.name(column), UserText.quote(first.text(column)), quantity.timeFlag()));
    }
  }
}
