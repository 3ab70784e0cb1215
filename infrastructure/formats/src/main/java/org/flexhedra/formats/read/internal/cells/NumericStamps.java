package org.flexhedra.formats.read.internal.cells;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** Times that are written as one number. Its size tells the kind, as the ranges do not overlap. */
final class NumericStamps {
  private static final int SERIAL_OF_1970 = 25_569;
  private static final double FIRST_SERIAL = 20_000;
  private static final double LAST_SERIAL = 80_000;
  private static final double FIRST_EPOCH_SECOND = 5e8;
  private static final double LAST_EPOCH_SECOND = 5e9;
  // A spreadsheet shows 1768500000 as 1.77E+09, and saves what it shows.
  private static final int DIGITS_OF_AN_EPOCH = 8;

  private NumericStamps() {}

  static boolean isNumber(String text) {
    int marks = 0;
    int index = 0;
    for (; index < text.length(); index++) {
      char symbol = text.charAt(index);
      if (symbol == '.' || symbol == ',') {
        marks++;
      } else if (!Cells.isDigit(symbol)) {
        break;
      }
    }
    return marks <= 1 && index > marks && (index == text.length() || isExponent(text, index));
  }

  static @Nullable Stamp parse(String text) {
    int length = text.length();
    if ((length == 8 || length == 12 || length == 14)
        && (text.startsWith("19") || text.startsWith("20"))
        && text.chars().allMatch(symbol -> Cells.isDigit((char) symbol))) {
      String clock = length == 8 ? "" : "T" + text.substring(8);
      return new StampScanner(text.substring(0, 8) + clock).scan();
    }
    BigDecimal number = new BigDecimal(text.replace(',', '.'));
    double value = number.doubleValue();
    // A serial cannot hold most times exactly, so it is rounded to the second.
    long seconds = Math.round(value * Stamp.DAY_SECONDS);
    if (value <= 1) {
      return new Stamp(Stamp.Form.CLOCK, 0, 0, 0, (int) seconds, 0, Stamp.NONE);
    }
    if (value >= FIRST_SERIAL && value < LAST_SERIAL) {
      long since1970 = seconds - (long) SERIAL_OF_1970 * Stamp.DAY_SECONDS;
      return at(Stamp.Form.SERIAL, since1970, 0, Stamp.NONE);
    }
    return number.precision() < DIGITS_OF_AN_EPOCH ? null : epoch(number);
  }

  private static @Nullable Stamp epoch(BigDecimal number) {
    for (int shift = 0; shift <= 9; shift += 3) {
      BigDecimal seconds = number.movePointLeft(shift);
      if (seconds.doubleValue() >= FIRST_EPOCH_SECOND
          && seconds.doubleValue() < LAST_EPOCH_SECOND) {
        BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
        int nano = seconds.subtract(whole).movePointRight(9).intValue();
        return at(Stamp.Form.EPOCH, whole.longValue(), nano, 0);
      }
    }
    return null;
  }

  private static Stamp at(Stamp.Form form, long second, int nano, int offset) {
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(second, Stamp.DAY_SECONDS));
    int secondOfDay = Math.floorMod(second, Stamp.DAY_SECONDS);
    return new Stamp(
        form,
        date.getYear(),
        date.getMonthValue(),
        date.getDayOfMonth(),
        secondOfDay,
        nano,
        offset);
  }

  private static boolean isExponent(String text, int index) {
    int digitsAt =
        index + (text.startsWith("-", index + 1) || text.startsWith("+", index + 1) ? 2 : 1);
    int count = text.length() - digitsAt;
    return Character.toLowerCase(text.charAt(index)) == 'e'
        && count >= 1
        && count <= 2
        && Cells.isDigit(text.charAt(digitsAt))
        && Cells.isDigit(text.charAt(text.length() - 1));
  }
}
