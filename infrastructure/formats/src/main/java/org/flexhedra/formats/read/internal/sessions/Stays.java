package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DayOrder;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.columns.TimeColumn;
import org.flexhedra.formats.read.internal.columns.TimeShape;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Reads when each car comes and goes. It goes when it is unplugged: the end of charging stands in
 * only where the log says nothing else, since it would hide all the room that a plan has.
 */
final class Stays {
  // Rounding and a slow back office explain a smaller difference.
  private static final Duration DISAGREEMENT = Duration.ofMinutes(10);

  private final Table table;
  private final Picker picker;
  private final DayOrder order;
  private final TimeColumn arrival;
  // The departure is the end, or with none the arrival, plus the lengths.
  private @Nullable TimeColumn end;
  private final @Nullable TimeColumn stated;
  private boolean hasWarnedOfStated;
  private final List<LengthColumn> lengths = new ArrayList<>();

  Stays(Table table, Picker picker) {
    this.table = table;
    this.picker = picker;
    StayFinder finder = new StayFinder(table, picker);
    TimeCells from = finder.arrival();
    int chosenLength = picker.chosen(Field.DURATION);
    if (chosenLength != NONE && picker.choice(Field.DEPARTURE).hasName()) {
      throw new InvalidInputException(
          Option.COLUMN + " names both a departure and a duration. Keep one.");
    }
    TimeCells to = chosenLength == NONE ? finder.departure(from) : null;
    order = DayOrder.ofStays(table, from, to == null ? from : to);
    arrival = new TimeColumn(table, "arrival", from, to == null ? from : to, order);
    end = to == null ? null : new TimeColumn(table, "departure", to, from, order);
    if (to != null && isOnlyStated(to)) {
      end = null;
    }
    TimeCells said = finder.statedDeparture(from, end == null ? null : to);
    stated = said == null ? null : new TimeColumn(table, "stated departure", said, from, order);
    if (chosenLength != NONE) {
      use(chosenLength);
    } else if (end == null) {
      useLengthsAlone(finder);
    } else if (!picker.choice(Field.DEPARTURE).hasName()) {
      checkEnd(end);
    }
    if (end != null
        && end.cells().borrowsDate()
        && end.cells().part() == TimeCells.Part.WHOLE
        && !picker.choice(Field.DEPARTURE).name().contains("+")) {
      table.warn(
          "gives its departures no date. Each was taken as the next such time after the arrival, so"
              + " no stay is longer than a day.");
    }
  }

  /**
   * Gives a session a row's stay.
   *
   * @throws BadCellException if it cannot be read
   */
  void addTo(Session.Builder session, Row row) {
    Moment from = arrival.read(row);
    Instant start = from.first();
    Optional<Instant> said = statedIn(row, start);
    Instant stop = said.isPresent() && !hasLeft(row) ? said.get() : actualIn(row, start);
    if (from.isSkipped()) {
      throw inAnotherZone("arrival", from);
    }
    said.ifPresent(session::statedDeparture);
    session.arrival(start).departure(stop).messageZone(from.zone());
  }

  /**
   * The hours for which a row's car stayed.
   *
   * @throws BadCellException if they cannot be read
   */
  double hours(Row row) {
    Instant start = arrival.read(row).first();
    return Duration.between(start, actualIn(row, start)).toSeconds() / 3600.0;
  }

  private boolean hasLeft(Row row) {
    return (end == null || !end.isMissing(row))
        && lengths.stream().noneMatch(length -> length.isMissing(row));
  }

  private Instant actualIn(Row row, Instant start) {
    Instant stop = end == null ? start : endAfter(start, end, row);
    for (LengthColumn length : lengths) {
      stop = stop.plus(length.read(row));
    }
    return stop;
  }

  /** A statement that cannot be read never costs its row. */
  private Optional<Instant> statedIn(Row row, Instant start) {
    try {
      return stated == null || stated.isMissing(row)
          ? Optional.empty()
          : Optional.of(endAfter(start, stated, row));
    } catch (BadCellException unreadable) {
      if (!hasWarnedOfStated) {
        hasWarnedOfStated = true;
        table.warn(
            "has stated departures that were left out, first on line %d: %s."
                .formatted(row.line(), unreadable.reason()));
      }
      return Optional.empty();
    }
  }

  /** The columns in which a row of data has a time. */
  List<Integer> columns() {
    return times().stream()
        .flatMap(time -> Stream.of(time.cells().column(), time.cells().clockColumn()))
        .toList();
  }

  String describeColumns() {
    return "arrival %s, departure %s%s"
            .formatted(
                arrival.cells().describe(table),
                (end == null ? arrival : end).cells().describe(table),
                lengths.stream().map(length -> " + " + length.name()).collect(Collectors.joining()))
        + (stated == null ? "" : ", stated departure " + stated.cells().describe(table));
  }

  String describeTimes() {
    return TimeColumn.describe(times());
  }

  private List<TimeColumn> times() {
    return end == null ? List.of(arrival) : List.of(arrival, end);
  }

  private static Instant endAfter(Instant start, TimeColumn end, Row row) {
    Moment to = end.read(row);
    if (end.cells().borrowsDate() && to.second().isBefore(start)) {
      to = to.plusDays(1);
    }
    if (to.isSkipped() && !to.isJump()) {
      throw inAnotherZone("departure", to);
    }
    return to.after(start);
  }

  private static BadCellException inAnotherZone(String role, Moment time) {
    return new BadCellException(
        role + " " + time.whySkipped() + "; if the log is in another zone, set " + Option.ZONE);
  }

  /** The plain column of drivers' statements gives way to a length of stay, which is a fact. */
  private boolean isOnlyStated(TimeCells found) {
    return table.name(found.column()).text().equals(Field.STATED_DEPARTURE.column())
        && !picker.choice(Field.DEPARTURE).hasName()
        && wholeStay() != NONE;
  }

  private void useLengthsAlone(StayFinder finder) {
    int stay = wholeStay();
    if (stay != NONE) {
      use(stay);
      return;
    }
    int charging = lengthOf(LengthColumn.Kind.CHARGING);
    int idle = idle();
    if (charging == NONE) {
      throw finder.notFound(Field.DEPARTURE);
    }
    if (idle == NONE) {
      throw table
          .source()
          .refusal(
              "has no departure column: %s says how long each car charged, not how long it stayed. Export the log with the time of unplugging. If cars leave as soon as they are charged, set %s."
                  .formatted(
                      table.name(charging), Field.DURATION.flag(table.name(charging).text())));
    }
    use(charging);
    use(idle);
  }

  private void checkEnd(TimeColumn found) {
    TimeCells cells = found.cells();
    ColumnName name =
        table.name(
            cells.borrowsDate() && cells.clockColumn() != NONE
                ? cells.clockColumn()
                : cells.column());
    if (name.has(ColumnMeaning.DEPARTURE)) {
      return;
    }
    if (!StayFinder.isOfCharging(name)) {
      LengthColumn.find(table, LengthColumn.Kind.CONNECTED)
          .forEach(column -> refuseLongerStay(found, name, column));
      return;
    }
    int stay = wholeStay();
    int idle = idle();
    if (stay != NONE && (new LengthColumn(table, stay, 0).hasUnit() || isConnected(stay))) {
      end = null;
      use(stay);
    } else if (idle != NONE) {
      use(idle);
    } else {
      table.columns(other -> !other.has(ColumnMeaning.DECOY, ColumnMeaning.STATED)).stream()
          .filter(
              column ->
                  !columns().contains(column) && TimeShape.of(table, column) == TimeShape.DATE_TIME)
          .forEach(column -> refuseLaterTime(found, name, column));
      table.warn(
          "has no time of unplugging, so %s was taken as the departure. If cars stay on after charging, the plan misses that room. Confirm it with %s."
              .formatted(name, Field.DEPARTURE.flag(name.text())));
    }
  }

  private void refuseLongerStay(TimeColumn found, ColumnName name, int column) {
    LengthColumn stay = new LengthColumn(table, column, 0);
    if (isOftenLater(found, row -> arrival.read(row).first().plus(stay.read(row)))) {
      throw table
          .source()
          .refusal(
              "has stays in %s that last beyond %s, which may be the end of charging. Say when cars leave, with %s or %s."
                  .formatted(
                      stay.name(),
                      name,
                      Field.DURATION.flag(stay.name().text()),
                      Field.DEPARTURE.flag(name.text())));
    }
  }

  private void refuseLaterTime(TimeColumn found, ColumnName name, int column) {
    TimeColumn other =
        new TimeColumn(table, "time", TimeCells.of(column, NONE), found.cells(), order);
    if (isOftenLater(found, row -> other.read(row).first())) {
      throw table
          .source()
          .refusal(
              "has times in %s after %s, the end of charging. Say when cars leave, with %s or %s."
                  .formatted(
                      table.name(column),
                      name,
                      Field.DEPARTURE.flag(table.name(column).text()),
                      Field.DEPARTURE.flag(name.text())));
    }
  }

  private boolean isOftenLater(TimeColumn found, Function<Row, Instant> other) {
    return isOften(
        row ->
            other
                .apply(row)
                .isAfter(endAfter(arrival.read(row).first(), found, row).plus(DISAGREEMENT)));
  }

  /** Whether something holds in a quarter of the first rows. */
  private boolean isOften(Predicate<Row> test) {
    int holds = 0;
    int compared = 0;
    for (Row row : table.head()) {
      try {
        holds += test.test(row) ? 1 : 0;
        compared++;
      } catch (BadCellException unreadable) {
        // The pass over the rows lists it.
      }
    }
    return holds > 0 && 4 * holds >= compared;
  }

  private int wholeStay() {
    int connected = lengthOf(LengthColumn.Kind.CONNECTED);
    return connected != NONE && !followsCharging(connected)
        ? connected
        : lengthOf(LengthColumn.Kind.SESSION);
  }

  private int idle() {
    int connected = lengthOf(LengthColumn.Kind.CONNECTED);
    return connected != NONE && followsCharging(connected)
        ? connected
        : lengthOf(LengthColumn.Kind.IDLE);
  }

  /**
   * Whether a parking time is the time after charging, as in OCPI. A whole stay is never shorter
   * than its charging.
   */
  private boolean followsCharging(int column) {
    if (!table.name(column).has(ColumnMeaning.PARKING)) {
      return false;
    }
    LengthColumn parking = new LengthColumn(table, column, 0);
    TimeColumn chargedUntil = end;
    int charging = lengthOf(LengthColumn.Kind.CHARGING);
    if (chargedUntil != null) {
      return isOften(
          row ->
              arrival
                  .read(row)
                  .first()
                  .plus(parking.read(row))
                  .plus(DISAGREEMENT)
                  .isBefore(endAfter(arrival.read(row).first(), chargedUntil, row)));
    }
    return charging != NONE
        && isOften(
            row ->
                parking
                        .read(row)
                        .plus(DISAGREEMENT)
                        .compareTo(new LengthColumn(table, charging, 0).read(row))
                    < 0);
  }

  private boolean isConnected(int column) {
    return LengthColumn.find(table, LengthColumn.Kind.CONNECTED).contains(column);
  }

  private int lengthOf(LengthColumn.Kind kind) {
    List<Integer> candidates =
        LengthColumn.find(table, kind).stream()
            .filter(column -> !columns().contains(column))
            .toList();
    // Plugged in is what counts: a car may be parked for longer.
    return picker.best(
        Field.DURATION,
        candidates,
        column -> table.name(column).has(ColumnMeaning.ARRIVAL) ? 1 : 0);
  }

  private void use(int column) {
    LengthColumn length =
        new LengthColumn(table, column, picker.choice(Field.DURATION).lengthUnitSeconds());
    if (!length.hasUnit()) {
      throw table
          .source()
          .refusal(
              "does not say the unit of %s. Say it with %s, %s or %s; a spreadsheet's lengths are in days, :d."
                  .formatted(
                      length.name(),
                      Field.DURATION.flag(":h"),
                      Field.DURATION.flag(":min"),
                      Field.DURATION.flag(":s")));
    }
    lengths.add(length);
  }
}
