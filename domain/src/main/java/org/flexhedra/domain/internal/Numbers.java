package org.flexhedra.domain.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as messages show them, the same in every locale. */
public final class Numbers {
  private Numbers() {}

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
