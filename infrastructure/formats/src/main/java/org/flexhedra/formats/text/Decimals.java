package org.flexhedra.formats.text;

import org.flexhedra.domain.internal.Numbers;

/** Numbers with up to six decimals and no exponent, fast enough for millions of rows. */
public final class Decimals {
  private static final int PLACES = 6;
  private static final double MOST_IN_A_LONG = 1e12;

  private Decimals() {}

  /** The number, with no trailing zeros and never as -0. */
  public static String format(double value) {
    if (!(Math.abs(value) < MOST_IN_A_LONG)) {
      return Numbers.plain(value);
    }
    long digits = (long) Math.rint(Math.abs(value) * 1e6);
    boolean negative = value < 0 && digits > 0;
    int places = PLACES;
    while (places > 0 && digits % 10 == 0) {
      digits /= 10;
      places--;
    }
    char[] text = new char[22];
    int from = text.length;
    for (int written = 0; digits > 0 || written <= places; written++) {
      if (written == places && places > 0) {
        text[--from] = '.';
      }
      text[--from] = (char) ('0' + digits % 10);
      digits /= 10;
    }
    if (negative) {
      text[--from] = '-';
    }
    return new String(text, from, text.length - from);
  }
}
