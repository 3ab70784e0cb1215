package org.flexhedra.formats.read.internal.cells;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lengths of time as cells write them. */
public final class Lengths {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(\\d{1,4})(?: ?(?:d|days?),?"
              + " ?|\\.(?=.*:.*:)))?(\\d{1,5}):([0-5]\\d)(?::([0-5]\\d)(?:[.,]\\d+)?)?(?: ?h)?");
  private static final Pattern PART =
      Pattern.compile(
          "\\G[ ,:t]*(\\d{1,9}(?:[.,]\\d{1,9})?) ?([a-su-z][a-z]*?)(?=t?\\d|[ ,:.]|$)\\.?");

  private Lengths() {}

  /** The seconds in the unit of time that a lower-case word names, or 0. */
  public static int unitSeconds(String word) {
    return switch (word) {
      case "d", "day", "days" -> Stamp.DAY_SECONDS;
      case "h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "uur", "horas" -> 3600;
      case "min", "mins", "minute", "minutes", "minuten", "minutos" -> 60;
      case "s", "sec", "secs", "second", "seconds", "sek", "sekunden" -> 1;
      default -> 0;
    };
  }

  /**
   * The seconds in a length that shows its own units, as {@code 28:30:00}, {@code 1 day, 4:30:00},
   * {@code 4h 30m} and {@code PT4H30M} do, or NaN.
   */
  public static double seconds(String cell) {
    String text = cell.toLowerCase(Locale.ROOT);
    Matcher clock = CLOCK.matcher(text);
    if (clock.matches()) {
      return (double) Stamp.DAY_SECONDS * number(clock.group(1))
          + 3600.0 * number(clock.group(2))
          + 60.0 * number(clock.group(3))
          + number(clock.group(4));
    }
    boolean isIso = text.startsWith("p");
    // Before the T, an M is a month.
    if (isIso && text.matches("p[^t]*m.*")) {
      return Double.NaN;
    }
    String parts = isIso ? text.substring(1) : text;
    Matcher part = PART.matcher(parts);
    double seconds = 0;
    int end = 0;
    while (part.find()) {
      int unit = part.group(2).equals("m") ? 60 : unitSeconds(part.group(2));
      seconds +=
          unit == 0 ? Double.NaN : unit * Double.parseDouble(part.group(1).replace(',', '.'));
      end = part.end();
    }
    return end > 0 && end == parts.length() ? seconds : Double.NaN;
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
