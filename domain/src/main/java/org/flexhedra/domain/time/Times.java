package org.flexhedra.domain.time;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;

/** Times and durations as messages show them. */
public final class Times {
  private Times() {}

  /** ISO 8601 with the zone's offset, and with seconds only where there are some. */
  public static String format(Instant time, ZoneId zone) {
    return OffsetDateTime.ofInstant(time, zone).toString();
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
