package org.flexhedra.formats.read.internal.cells;

import org.jspecify.annotations.Nullable;

/** The fast path for {@code 2026-01-15T18:07[:12][Z|+01:00]}. Anything else gives null. */
public final class IsoStamps {
  private IsoStamps() {}

  /** The time, or null. */
  public static @Nullable Stamp parse(String text) {
    int length = text.length();
    if (length < 16
        || text.charAt(4) != '-'
        || text.charAt(7) != '-'
        || (text.charAt(10) != 'T' && text.charAt(10) != ' ')
        || text.charAt(13) != ':') {
      return null;
    }
    boolean hasSeconds = length >= 19 && text.charAt(16) == ':';
    int century = twoDigits(text, 0, 99);
    int year = twoDigits(text, 2, 99);
    int month = twoDigits(text, 5, 99);
    int day = twoDigits(text, 8, 99);
    int hour = twoDigits(text, 11, 23);
    int minute = twoDigits(text, 14, 59);
    int second = hasSeconds ? twoDigits(text, 17, 59) : 0;
    if ((century | year | month | day | hour | minute | second) < 0) {
      return null;
    }
    int end = hasSeconds ? 19 : 16;
    int offset = end == length ? Stamp.NONE : offset(text, end);
    if (end < length && offset == Stamp.NONE) {
      return null;
    }
    int secondOfDay = 3600 * hour + 60 * minute + second;
    return new Stamp(
        Stamp.Form.YEAR_FIRST, 100 * century + year, month, day, secondOfDay, 0, offset);
  }

  private static int offset(String text, int from) {
    char sign = text.charAt(from);
    int length = text.length() - from;
    if (length == 1 && sign == 'Z') {
      return 0;
    }
    if (length != 6 || (sign != '+' && sign != '-') || text.charAt(from + 3) != ':') {
      return Stamp.NONE;
    }
    int hours = twoDigits(text, from + 1, 14);
    int minutes = twoDigits(text, from + 4, 59);
    return (hours | minutes) < 0 ? Stamp.NONE : (sign == '-' ? -60 : 60) * (60 * hours + minutes);
  }

  private static int twoDigits(String text, int index, int most) {
    int tens = text.charAt(index) - '0';
    int ones = text.charAt(index + 1) - '0';
    int value = 10 * tens + ones;
    return (tens | ones) < 0 || ones > 9 || value > most ? -1 : value;
  }
}
