package org.flexhedra.formats.read.internal.sessions;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.BadCellException;

/**
 * Finds the rows of chargers whose clock was not set. Such a clock shows 1970, or another year far
 * from the rest of the log, and one such row would stretch the plan over decades.
 */
final class LoggedYears {
  private static final int FIRST_YEAR_OF_ANY_LOG = 1990;
  private static final int EMPTY_YEARS_BETWEEN_ERAS = 3;
  private static final long JUST_RESET_SECONDS = 3L * Stamp.DAY_SECONDS;

  private final TreeMap<Integer, Era> years = new TreeMap<>();
  private final List<Era> strays = new ArrayList<>();
  private Era latest = new Era(1970);
  private boolean isSettled;

  /** Years that follow closely on each other, and the times in them. */
  private static final class Era {
    final int firstYear;
    final long startSecond;
    int lastYear;
    long endSecond;
    long times;
    boolean isAllJustReset = true;

    Era(int year) {
      firstYear = year;
      lastYear = year;
      // A day early, as a clock that is reset shows New Year in its own zone.
      startSecond = (LocalDate.of(year, 1, 1).toEpochDay() - 1) * Stamp.DAY_SECONDS;
      endSecond = (LocalDate.of(year + 1, 1, 1).toEpochDay() - 1) * Stamp.DAY_SECONDS;
    }

    boolean holds(long second) {
      return second >= startSecond && second < endSecond;
    }
  }

  /**
   * Notes a session's times in the first pass, and checks them in later ones.
   *
   * @throws BadCellException if one is from a clock that was not set
   */
  void check(Session session) {
    check("arrival", session.arrival());
    check("departure", session.departure());
  }

  private void check(String role, Instant time) {
    long second = time.getEpochSecond();
    if (!isSettled) {
      if (!latest.holds(second) || years.isEmpty()) {
        latest =
            years.computeIfAbsent(
                LocalDate.ofEpochDay(Math.floorDiv(second, Stamp.DAY_SECONDS) + 1).getYear(),
                Era::new);
      }
      latest.times++;
      latest.isAllJustReset &= second - latest.startSecond < JUST_RESET_SECONDS;
    }
    for (Era era : strays) {
      if (era.holds(second)) {
        throw new BadCellException(
            "%s %s is years away from the rest of the log; the charger's clock was probably not set"
                .formatted(role, Times.format(time, ZoneOffset.UTC)));
      }
    }
  }

  /** Ends a pass, and says whether it must be made again, now that the strays are known. */
  boolean needsAnotherPass() {
    if (isSettled) {
      return false;
    }
    isSettled = true;
    List<Era> eras = eras();
    long all = eras.stream().mapToLong(era -> era.times).sum();
    Era main =
        eras.stream()
            .max(
                Comparator.comparing((Era era) -> era.firstYear >= FIRST_YEAR_OF_ANY_LOG)
                    .thenComparing(era -> !era.isAllJustReset)
                    .thenComparingLong(era -> era.times))
            .orElse(latest);
    for (Era era : eras) {
      boolean wasReset =
          era.firstYear < main.firstYear
              && (era.isAllJustReset || era.firstYear < FIRST_YEAR_OF_ANY_LOG);
      if (era.firstYear != main.firstYear && (wasReset || 3 * era.times <= all)) {
        strays.add(era);
      }
    }
    return !strays.isEmpty();
  }

  private List<Era> eras() {
    List<Era> eras = new ArrayList<>();
    for (Era year : years.values()) {
      Era last = eras.isEmpty() ? null : eras.get(eras.size() - 1);
      if (last == null || year.firstYear - last.lastYear > EMPTY_YEARS_BETWEEN_ERAS) {
        eras.add(year);
      } else {
        last.lastYear = year.lastYear;
        last.endSecond = year.endSecond;
        last.times += year.times;
        last.isAllJustReset = false;
      }
    }
    return eras;
  }
}
