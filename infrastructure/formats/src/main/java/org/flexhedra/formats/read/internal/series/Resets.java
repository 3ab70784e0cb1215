package org.flexhedra.formats.read.internal.series;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.series.Timeline.Entry;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * Why a counter falls. One of a day or a month starts again from 0, and loses nothing. Any other
 * fall is a new meter or a reading that failed, and hides the load.
 */
final class Resets {
  private static final Duration SHORTEST_SLEEP = Duration.ofHours(4);

  private final List<Entry> readings;
  private final Table table;
  private final boolean isCalledPeriodic;
  private final double largestRise;

  /** Takes readings that have values, in the order of time. */
  Resets(Table table, ColumnName name, List<Entry> readings) {
    this.table = table;
    this.readings = readings;
    isCalledPeriodic = name.has(ColumnMeaning.LONG_TERM, ColumnMeaning.DATE, ColumnMeaning.MONTH);
    largestRise =
        IntStream.range(1, readings.size())
            .filter(at -> value(at - 1) > 0)
            .mapToDouble(at -> value(at) - value(at - 1))
            .max()
            .orElse(0);
  }

  /** Whether the values fall, but only as a counter of days does. */
  boolean explainEveryFall() {
    int[] falls =
        IntStream.range(1, readings.size()).filter(at -> value(at) < value(at - 1)).toArray();
    return falls.length > 0 && IntStream.of(falls).allMatch(this::isReset);
  }

  /**
   * The energy up to each reading from the one before, or NaN where that is not known.
   *
   * @param runsAtNight whether a load goes on in the interval that ends with a reset, where the
   *     counter shows nothing of it
   */
  double[] energies(boolean runsAtNight) {
    double[] kwh = new double[readings.size()];
    boolean hasFailed = false;
    for (int at = 1; at < kwh.length; at++) {
      if (value(at) >= value(at - 1)) {
        // The rise from the 0 of a failed reading is no load either.
        kwh[at] =
            hasFailed
                ? Double.NaN
                : BigDecimal.valueOf(value(at))
                    .subtract(BigDecimal.valueOf(value(at - 1)))
                    .doubleValue();
        hasFailed &= value(at) == 0;
      } else if (!isReset(at)) {
        kwh[at] = Double.NaN;
        int next = value(at) == 0 ? nextAboveZero(at) : -1;
        hasFailed = next >= 0 && value(next) >= value(at - 1);
      } else if (value(at) == 0 && runsAtNight && at > 1) {
        kwh[at] = between(at - 1, at).equals(between(at - 2, at - 1)) ? kwh[at - 1] : Double.NaN;
        table.assume(
            "with the last interval before a counter's reset taken to be like the one before");
      } else {
        table.assume("with a counter that starts again from 0");
        kwh[at] = value(at);
      }
    }
    return kwh;
  }

  private boolean isReset(int at) {
    if (value(at) < 0 || value(at) > value(at - 1) / 2) {
      return false;
    }
    int next = nextAboveZero(at);
    int last = next < 0 ? readings.size() - 1 : next;
    // An inverter shows the day's sum from dusk until it wakes.
    int dusk = at - 1;
    while (dusk > 0 && value(dusk - 1) == value(dusk)) {
      dusk--;
    }
    boolean isOvernight = spansMidnight(dusk, last);
    boolean startsLow =
        next < 0 || value(next) <= 2 * largestRise || value(next) < value(at - 1) / 2;
    if (isCalledPeriodic) {
      // Its midnight may be that of another zone.
      return isOvernight
          || next < 0
          || value(next) < value(at - 1)
          || between(at - 1, last).compareTo(SHORTEST_SLEEP) >= 0;
    }
    // A counter of days never stands higher than a day of its largest rises.
    long rowsOfADay = Duration.ofDays(1).toSeconds() / Math.max(1, usualSeconds(at));
    return isOvernight && startsLow && value(at - 1) <= rowsOfADay * largestRise;
  }

  private long usualSeconds(int at) {
    return (at > 1 ? between(at - 2, at - 1) : between(at - 1, at)).toSeconds();
  }

  private int nextAboveZero(int from) {
    return IntStream.range(from, readings.size())
        .filter(at -> value(at) > 0)
        .findFirst()
        .orElse(-1);
  }

  private boolean spansMidnight(int from, int to) {
    Instant start = readings.get(from).start().minusSeconds(1);
    Instant end = readings.get(to).start();
    return Stream.of(table.hints().zone(), ZoneOffset.UTC)
        .anyMatch(each -> !LocalDate.ofInstant(start, each).equals(LocalDate.ofInstant(end, each)));
  }

  private Duration between(int from, int to) {
    return Duration.between(readings.get(from).start(), readings.get(to).start());
  }

  private double value(int at) {
    return readings.get(at).value();
  }
}
