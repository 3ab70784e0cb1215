package org.flexhedra.domain.time;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Collectors;
import org.flexhedra.domain.internal.Internal;

/** Times and durations as messages show them. */
@Internal
public final class Times {
  private static final int LISTED_INTERVALS = 5;

  private Times() {}

  /** ISO 8601 with the zone's offset, and with seconds only where there are some. */
  public static String format(Instant time, ZoneId zone) {
    return OffsetDateTime.ofInstant(time, zone).toString();
  }

  /** The first few intervals, and the number of the others. */
  public static String format(List<Interval> intervals, ZoneId zone) {
    int others = intervals.size() - LISTED_INTERVALS;
    return intervals.stream()
        .limit(LISTED_INTERVALS)
        .map(interval -> interval.format(zone))
        .collect(Collectors.joining(", ", "", others > 0 ? " and " + others + " more times" : ""));
  }

  /** A duration in its largest whole unit: {@code 1h}, {@code 15m} or {@code 90s}. */
  public static String format(Duration duration) {
    long millis = duration.toMillis();
    if (millis % 1000 != 0) {
      return millis + "ms";
    }
    long seconds = millis / 1000;
    if (seconds == 0 || seconds % 60 != 0) {
      return seconds + "s";
    }
    return seconds % 3600 == 0 ? seconds / 3600 + "h" : seconds / 60 + "m";
  }
}
