package org.flexhedra.domain.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers as options and messages have them, the same in every locale. */
public final class Numbers {
  // Java's own parser also takes NaN, hexadecimal and suffixes, so that 10d would be 10.
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  private Numbers() {}

  /** Whether an option's text is a decimal number. */
  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** Up to six decimals, with no exponent and no trailing zeros. */
  public static String plain(double value) {
    if (!Double.isFinite(value) || Math.abs(value) >= 1e18) {
      return Double.toString(value);
    }
    return BigDecimal.valueOf(value)
        .setScale(6, RoundingMode.HALF_EVEN)
        .stripTrailingZeros()
        .toPlainString();
  }

  /** A count with thousands marks. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
