package org.flexhedra.formats.read.internal.cells;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Two times in one cell, such as {@code 01.01.2026 00:00 - 01.01.2026 01:00} or {@code 00 - 01}.
 *
 * @param from the first
 * @param to the second, which may be a time of day alone
 */
public record Span(Stamp from, Stamp to) {
  private static final List<String> JOINTS = List.of(" - ", "–", "—", " to ", " bis ", "/", "-");
  // As in "2026-01-15 Kl. 10-11" and "10-11 Uhr".
  private static final Pattern WORDED_HOURS =
      Pattern.compile(
          "(?i)(?:(.*?\\d) )?(?:klo?\\.? ?)?(\\d\\d?) ?[-–] ?(\\d\\d?)(?: ?(?:uhr|uur))?");

  /** The two times in a cell, or null if it does not hold two. */
  public static @Nullable Span parse(String cell) {
    if (cell.length() > 2 * StampScanner.LONGEST) {
      return null;
    }
    String text = Cells.fold(cell);
    for (String joint : JOINTS) {
      for (int at = text.indexOf(joint); at > 0; at = text.indexOf(joint, at + 1)) {
        String left = text.substring(0, at).strip();
        String right = text.substring(at + joint.length()).strip();
        boolean hours = Cells.wholeNumber(left) >= 0 && Cells.wholeNumber(right) >= 0;
        Stamp from = hours ? hour(left) : written(left);
        Stamp to = from == null ? null : hours ? hour(right) : written(right);
        if (from != null
            && to != null
            && (from.hasDate() ? from.hasClock() || to.hasDate() : !to.hasDate())) {
          return new Span(from, to);
        }
      }
    }
    return wordedHours(text);
  }

  private static @Nullable Span wordedHours(String text) {
    Matcher found = WORDED_HOURS.matcher(text);
    if (!found.matches()) {
      return null;
    }
    String date = found.group(1);
    Stamp from = date == null ? hour(found.group(2)) : written(date + " " + found.group(2) + ":00");
    Stamp to = hour(found.group(3));
    // After a date, 10-15 may as well be a quarter past ten.
    boolean isOneHour =
        (Integer.parseInt(found.group(3)) - Integer.parseInt(found.group(2)) - 1) % 24 == 0;
    return from != null && to != null && (date == null || (from.hasDate() && isOneHour))
        ? new Span(from, to)
        : null;
  }

  /** A time of day, which may also be a bare hour from 0 to 24, or null. */
  public static @Nullable Stamp clockOrHour(String cell) {
    int hour = Cells.wholeNumber(cell);
    Stamp stamp = Stamp.parse(hour >= 0 ? hour + ":00" : cell);
    return stamp == null || stamp.hasDate() ? null : stamp;
  }

  private static @Nullable Stamp written(String text) {
    return NumericStamps.isNumber(text) ? null : Stamp.parseOnLongDay(text);
  }

  private static @Nullable Stamp hour(String text) {
    return Stamp.parseOnLongDay(Cells.wholeNumber(text) + ":00");
  }
}
