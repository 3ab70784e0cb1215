package org.flexhedra.domain.time;

import java.time.Instant;
import java.time.ZoneId;

/**
 * A stretch of time.
 *
 * @param start its first instant
 * @param end the first instant after it
 */
public record Interval(Instant start, Instant end) {
  /** Checks that the interval does not run backwards. */
  public Interval {
    if (end.isBefore(start)) {
      throw new IllegalArgumentException("The interval ends at " + end + ", before " + start + ".");
    }
  }

  /** The shortest interval that holds both. */
  public Interval union(Interval other) {
    return new Interval(
        start.isBefore(other.start) ? start : other.start,
        end.isAfter(other.end) ? end : other.end);
  }

  /** The interval as messages show it. */
  public String format(ZoneId zone) {
    return Times.format(start, zone) + " to " + Times.format(end, zone);
  }
}
