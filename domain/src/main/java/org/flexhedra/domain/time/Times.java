package org.flexhedra.domain.time;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Part;

/** Times and durations as messages show them. */
@Internal
public final class Times {
  private static final int LISTED_INTERVALS = 3;

  private Times() {}

  /**
   * ISO 8601 with the zone's offset. A refusal of input names a time so, because the reader may
   * have to find it in a file, see that its zone is wrong, or give it as an option.
   */
  public static String format(Instant time, ZoneId zone) {
    return OffsetDateTime.ofInstant(time, zone).toString();
  }

  /** The same as a part of a refusal, which a page words otherwise. Not for a time to be typed. */
  public static Part exact(Instant time, ZoneId zone) {
    return new Part.ExactTime(OffsetDateTime.ofInstant(time, zone));
  }

  /**
   * A local time for what is said about a plan, as {@code 2026-01-15 18:00}. It names UTC, which is
   * seldom a site's own zone, and has an offset only in the hour that a clock change repeats.
   */
  public static String local(Instant time, ZoneId zone) {
    return LocalDate.ofInstant(time, zone) + " " + clock(time, zone) + nameIfUtc(zone);
  }

  /** The first few intervals, and the number of the others. A date is not repeated. */
  public static String local(List<Interval> intervals, ZoneId zone) {
    StringBuilder text = new StringBuilder();
    LocalDate shownDate = null;
    for (Interval interval : intervals.subList(0, Math.min(intervals.size(), LISTED_INTERVALS))) {
      String separator = text.isEmpty() ? "" : ", ";
      for (Instant time : List.of(interval.start(), interval.end())) {
        LocalDate date = LocalDate.ofInstant(time, zone);
        text.append(separator).append(date.equals(shownDate) ? "" : date + " ");
        text.append(clock(time, zone));
        shownDate = date;
        separator = " to ";
      }
    }
    int others = intervals.size() - LISTED_INTERVALS;
    return text
        + nameIfUtc(zone)
        + (others <= 0 ? "" : others == 1 ? " and once more" : " and " + others + " more times");
  }

  /** One interval, as a list of intervals shows it. */
  public static String local(Interval interval, ZoneId zone) {
    return local(List.of(interval), zone);
  }

  /** A {@link #local} time as a part of a message. */
  public static Part mention(Instant time, ZoneId zone) {
    return new Part.LocalTimes(List.of(time), zone, local(time, zone));
  }

  /** Some {@link #local} intervals as a part of a message. */
  public static Part mention(List<Interval> intervals, ZoneId zone) {
    return new Part.LocalTimes(
        intervals.stream().flatMap(each -> Stream.of(each.start(), each.end())).toList(),
        zone,
        local(intervals, zone));
  }

  private static String clock(Instant time, ZoneId zone) {
    ZonedDateTime local = time.atZone(zone);
    boolean isRepeated = zone.getRules().getValidOffsets(local.toLocalDateTime()).size() > 1;
    return local.toLocalTime()
        + (isRepeated ? local.getOffset().getId().replace("Z", "+00:00") : "");
  }

  private static String nameIfUtc(ZoneId zone) {
    return zone.normalized().equals(ZoneOffset.UTC) ? " UTC" : "";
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
