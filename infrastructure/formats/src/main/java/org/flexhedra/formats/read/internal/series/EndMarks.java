package org.flexhedra.formats.read.internal.series;

import java.util.List;
import java.util.regex.Pattern;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.TimeCells;
import org.flexhedra.formats.read.internal.names.Publisher.Habit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * Decides whether the one time in each row of a series ends its interval, rather than starts it.
 */
final class EndMarks {
  private static final Pattern NOTE =
      Pattern.compile(
          "(?i)(?:interval|period|hour)[ -](?:end|ending)\\b(?! ?(?:date|:))|\\bend of (?:the |each"
              + " |its )?(?:\\S+ )?(?:interval|period|hour)|intervallende|ende des"
              + " (?:intervalls|zeitraums)");

  private EndMarks() {}

  static boolean areIn(Table table, Timing timing, TimeCells time, Quantity quantity) {
    if (timing.isCalledEnd(time) || table.publisher().has(Habit.MARKS_ENDS)) {
      return true;
    }
    if (table.name(time.column()).isStart()
        || (time.clockColumn() != Timing.NONE && table.name(time.clockColumn()).isStart())) {
      return false;
    }
    if (table.publisher().has(Habit.MARKS_ENDS_WITHIN_HOURS)) {
      return !table.first(row -> secondOfDay(time, row) % 3600 > 0).isEmpty();
    }
    if (table.preamble().stream()
        .anyMatch(
            cell ->
                NOTE.matcher(cell).find()
                    && !Stamp.isDated(cell.substring(cell.lastIndexOf(' ') + 1)))) {
      return true;
    }
    List<Row> midnights = table.first(row -> secondOfDay(time, row) % Stamp.DAY_SECONDS == 0);
    boolean endsDays =
        !midnights.isEmpty() && midnights.stream().allMatch(row -> secondOfDay(time, row) > 0);
    if (endsDays) {
      table.warn(
          "has 24:00 and no 00:00, so each time was read as the end of its interval. If it is the"
              + " start, set "
              + quantity.timeFlag()
              + " :start.");
    }
    return endsDays;
  }

  private static int secondOfDay(TimeCells time, Row row) {
    Stamp stamp = time.stamp(row);
    return stamp == null || !stamp.hasClock() ? -1 : stamp.secondOfDay();
  }
}
