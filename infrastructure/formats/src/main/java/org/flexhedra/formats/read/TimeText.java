package org.flexhedra.formats.read;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.columns.Moment;
import org.flexhedra.formats.read.internal.series.Weekdays;
import org.jspecify.annotations.Nullable;

/** Reads the times and durations that users give as options. */
@Internal
public final class TimeText {
  private static final Duration LONGEST = Duration.ofDays(36_525);

  private TimeText() {}

  /**
   * The instant in an ISO 8601 text. With no offset it is in {@code zone}, and a bare date is that
   * day's start.
   *
   * @param optionName what messages call it, such as {@code --start}
   * @throws InvalidInputException if it is no such time, or a clock change skips or repeats it
   */
  public static Instant parse(String text, ZoneId zone, String optionName) {
    String option = optionName + " " + UserText.mention(text);
    Stamp stamp = Stamp.parse(text.strip());
    if (stamp == null || stamp.form() != Stamp.Form.YEAR_FIRST) {
      throw new InvalidInputException(
          option
              + " is not an ISO 8601 time. Write it as 2026-01-15T18:00, 2026-01-15T18:00+01:00 or"
              + " 2026-01-15.");
    }
    if (stamp.whyNoYear() != null) {
      throw new InvalidInputException(option + " " + stamp.whyNoYear() + ".");
    }
    long day = stamp.epochDay(false);
    if (day == Stamp.NONE) {
      throw new InvalidInputException(
          option + " is not a real date. The order is year, month, day.");
    }
    Moment moment =
        Moment.of(
            day * Stamp.DAY_SECONDS + (stamp.hasClock() ? stamp.secondOfDay() : 0),
            stamp.nano(),
            stamp.hasOffset() ? ZoneOffset.ofTotalSeconds(stamp.offsetSeconds()) : zone);
    if (stamp.hasClock() && moment.isSkipped()) {
      throw new InvalidInputException(
          "%s %s. Give another time, such as %s."
              .formatted(optionName, moment.whySkipped(), Times.format(moment.first(), zone)));
    }
    if (stamp.hasClock() && moment.isRepeated()) {
      throw new InvalidInputException(
          "%s comes twice in %s, where the clocks went back. Give %s or %s."
              .formatted(
                  option,
                  zone,
                  Times.format(moment.first(), zone),
                  Times.format(moment.second(), zone)));
    }
    return moment.first();
  }

  /**
   * The duration in a text such as {@code 15m}, {@code 1h30m}, {@code 0.5s}, {@code 500ms}, {@code
   * 1d} or {@code PT15M}. It may be 0, and is at most 100 years.
   *
   * @param optionName what messages call it, such as {@code --step}
   * @throws InvalidInputException if it is no such duration
   */
  public static Duration duration(String text, String optionName) {
    String compact = text.replace(" ", "").toLowerCase(Locale.ROOT);
    Duration duration;
    try {
      duration = compact.startsWith("p") ? Duration.parse(compact) : sumOfParts(compact);
    } catch (DateTimeParseException | NumberFormatException | ArithmeticException e) {
      duration = null;
    }
    if (duration == null || duration.isNegative() || duration.compareTo(LONGEST) > 0) {
      throw new InvalidInputException(
          "%s %s is not a duration. Write a number and a unit, as in 15m, 1h30m, 60s, 500ms or 1d."
              .formatted(optionName, UserText.mention(text)));
    }
    return duration;
  }

  /** The time that an option gives. It is in this zone if it names none. */
  public static Optional<Instant> time(OptionValues values, Option option, ZoneId zone) {
    return values.text(option).map(text -> parse(text, zone, option.toString()));
  }

  /** The duration that an option gives. */
  public static Optional<Duration> duration(OptionValues values, Option option) {
    return values.text(option).map(text -> duration(text, option.toString()));
  }

  private static @Nullable Duration sumOfParts(String text) {
    BigDecimal millis = BigDecimal.ZERO;
    int at = 0;
    do {
      int from = at;
      while (at < text.length() && !Character.isLetter(text.charAt(at))) {
        at++;
      }
      int unitFrom = at;
      while (at < text.length() && Character.isLetter(text.charAt(at))) {
        at++;
      }
      long unit = millisIn(text.substring(unitFrom, at));
      if (unit == 0 || text.charAt(from) == '-') {
        return null;
      }
      millis =
          millis.add(
              new BigDecimal(text.substring(from, unitFrom)).multiply(BigDecimal.valueOf(unit)));
    } while (at < text.length());
    return Duration.ofMillis(millis.longValueExact());
  }

  private static long millisIn(String unit) {
    return switch (unit) {
      case "ms" -> 1;
      case "s", "sec", "second", "seconds" -> 1000;
      case "m", "min", "mins", "minute", "minutes" -> 60_000;
      case "h", "hr", "hour", "hours" -> 3_600_000;
      case "d", "day", "days" -> 86_400_000;
      default -> 0;
    };
  }

  /** The days of the week that an option names, as {@code Mon-Thu}. */
  @Internal
  public static Optional<Set<DayOfWeek>> days(OptionValues values, Option option) {
    Optional<Set<DayOfWeek>> days =
        values.text(option).map(text -> text.isBlank() ? Set.<DayOfWeek>of() : Weekdays.in(text));
    if (days.filter(Set::isEmpty).isPresent()) {
      throw values.wrong(option, "is no list of days. Write it like Mon-Thu, Sat,Sun or all");
    }
    return days;
  }
}
