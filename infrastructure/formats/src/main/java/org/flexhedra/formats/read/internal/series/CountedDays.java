package org.flexhedra.formats.read.internal.series;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.columns.TimeColumn;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * The days with a clock change whose times count the hours since midnight, and do not follow the
 * wall clock. The long one then runs on to {@code 24-25}, and the short one ends with {@code
 * 22-23}.
 */
final class CountedDays {
  private static final int HOUR = 3600;

  private final TimeColumn start;
  private final Map<Moment, NavigableSet<Integer>> secondsByDay = new HashMap<>();

  /** Finds them, by the one time or the start that each row has. */
  CountedDays(Table table, TimeColumn time, boolean marksEnds) {
    start = time;
    if (table.lacksYears()
        || (time.cells().clockColumn() < 0 && time.cells().part() == TimeCells.Part.WHOLE)) {
      return;
    }
    table.scan(
        row -> {
          Stamp stamp = time.cells().stamp(row);
          try {
            if (stamp != null && hasValue(row) && length(time.midnight(row)) != Stamp.DAY_SECONDS) {
              secondsByDay
                  .computeIfAbsent(time.midnight(row), day -> new TreeSet<>())
                  .add(stamp.secondOfDay());
            }
          } catch (BadCellException refusedWhenRead) {
            return true;
          }
          return true;
        });
    secondsByDay.entrySet().removeIf(day -> !isCounted(day.getKey(), day.getValue(), marksEnds));
  }

  /**
   * The time in a row.
   *
   * @throws BadCellException if the row has none
   */
  Moment read(TimeColumn time, Row row) {
    Stamp stamp = secondsByDay.isEmpty() ? null : time.cells().stamp(row);
    if (stamp == null || !secondsByDay.containsKey(time.midnight(row))) {
      return time.read(row);
    }
    return Moment.of(
        time.midnight(row).first().getEpochSecond() + stamp.secondOfDay(), 0, ZoneOffset.UTC);
  }

  /** Whether a row only keeps a place for the 25th hour, as a table with a column for it does. */
  boolean isPlaceholder(Row row) {
    Stamp stamp =
        start.cells().clockColumn() < 0 || hasValue(row) ? null : start.cells().stamp(row);
    return stamp != null
        && stamp.secondOfDay() >= Stamp.DAY_SECONDS
        && start.cells().part() == TimeCells.Part.FROM;
  }

  private boolean hasValue(Row row) {
    return IntStream.range(0, row.width())
        .filter(column -> column != start.cells().column() && column != start.cells().clockColumn())
        .anyMatch(column -> Cells.hasDigit(row.text(column)));
  }

  private static boolean isCounted(
      Moment midnight, NavigableSet<Integer> seconds, boolean areEnds) {
    long length = length(midnight);
    int last = seconds.last();
    if (length > Stamp.DAY_SECONDS) {
      return areEnds ? last > Stamp.DAY_SECONDS : last >= Stamp.DAY_SECONDS;
    }
    // The short day is whole and at an even pace, so it has the hour that the clocks skip.
    long step = length / seconds.size();
    return step <= HOUR
        && length % seconds.size() == 0
        && seconds.stream().allMatch(second -> second % step == 0)
        && seconds.first() == (areEnds ? step : 0)
        && last == (areEnds ? length : length - step);
  }

  private static long length(Moment midnight) {
    LocalDate day = LocalDate.ofEpochDay(Math.floorDiv(midnight.localSecond(), Stamp.DAY_SECONDS));
    ZoneId zone = midnight.zone();
    return Duration.between(day.atStartOfDay(zone), day.plusDays(1).atStartOfDay(zone)).toSeconds();
  }
}
