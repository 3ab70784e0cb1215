package org.flexhedra.domain.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;
import org.flexhedra.domain.internal.options.Part;

/** Recognises numbers in options and formats numbers for messages, the same way in every locale. */
public final class Numbers {
  // Java's own parser also takes NaN, hexadecimal and suffixes, so that 10d would be 10.
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private static final int MOST_DECIMALS = 6;

  private Numbers() {}

  /** Whether an option's text is a decimal number. */
  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** Up to six decimals, with no exponent and no trailing zeros. */
  public static String plain(double value) {
    return withDecimals(value, MOST_DECIMALS, RoundingMode.HALF_EVEN);
  }

  /**
   * A computed quantity as people read it: one decimal from 100 up, else two, and never fewer than
   * two significant digits. A value that the user gave is shown by {@link #plain}.
   */
  public static String rounded(double value) {
    return withDecimals(value, usualDecimals(value), RoundingMode.HALF_UP);
  }

  /** A computed quantity as a part of a message. */
  public static Part quantity(double value, String unit) {
    return new Part.Quantity(value, unit, rounded(value));
  }

  /** Like {@link #quantity}, with enough decimals to read differently from {@code beside}. */
  public static Part quantityApart(double value, double beside, String unit) {
    return new Part.Quantity(value, unit, roundedApart(value, beside));
  }

  /**
   * Like {@link #rounded}, but never rounded down. Use it for a quantity that a message advises as
   * enough.
   */
  public static String roundedUp(double value) {
    return withDecimals(value, usualDecimals(value), RoundingMode.CEILING);
  }

  /**
   * Like {@link #rounded}, with more decimals if the value would otherwise read the same as {@code
   * beside}.
   */
  public static String roundedApart(double value, double beside) {
    int decimals = usualDecimals(value);
    while (decimals < MOST_DECIMALS && Math.abs(value - beside) < Math.pow(10, -decimals)) {
      decimals++;
    }
    return withDecimals(value, decimals, RoundingMode.HALF_UP);
  }

  private static int usualDecimals(double value) {
    double size = Math.abs(value);
    return size >= 100
        ? 1
        : (int) Math.max(2, Math.min(MOST_DECIMALS, 1 - Math.floor(Math.log10(size))));
  }

  private static String withDecimals(double value, int decimals, RoundingMode mode) {
    if (!Double.isFinite(value) || Math.abs(value) >= 1e18) {
      return Double.toString(value);
    }
    return BigDecimal.valueOf(value).setScale(decimals, mode).stripTrailingZeros().toPlainString();
  }

  /** A count with commas between the thousands. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
