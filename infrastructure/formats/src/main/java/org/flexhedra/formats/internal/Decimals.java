package org.flexhedra.formats.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import org.flexhedra.domain.internal.Numbers;

/** Numbers with up to six decimals and no exponent, fast enough for millions of rows. */
public final class Decimals {
  /** The longest text: the least double, written out. */
  public static final int MOST_BYTES = 310;

  private static final MathContext EXACT_DIGITS = new MathContext(15);
  private static final int MILLION = 1_000_000;
  private static final double MOST_IN_A_LONG = 1e12;

  private Decimals() {}

  /** The number, with no trailing zeros and never as -0. */
  public static String format(double value) {
    byte[] bytes = new byte[MOST_BYTES];
    return new String(bytes, 0, put(value, bytes, 0), StandardCharsets.US_ASCII);
  }

  /** Puts that text into an array, and returns where it ends. */
  public static int put(double value, byte[] bytes, int at) {
    if (!(Math.abs(value) < MOST_IN_A_LONG)) {
      byte[] large = Numbers.plain(value).getBytes(StandardCharsets.US_ASCII);
      System.arraycopy(large, 0, bytes, at, large.length);
      return at + large.length;
    }
    long millionths = (long) Math.rint(Math.abs(value) * MILLION);
    int end = at;
    if (value < 0 && millionths > 0) {
      bytes[end++] = '-';
    }
    long whole = millionths / MILLION;
    int fraction = (int) (millionths - whole * MILLION);
    int wholeDigits = 1;
    for (long bound = 10; bound <= whole; bound *= 10) {
      wholeDigits++;
    }
    end = putDigits(whole, wholeDigits, bytes, end);
    if (fraction > 0) {
      bytes[end] = '.';
      end = putThreeDigits(fraction / 1000, bytes, end + 1);
      if (fraction % 1000 > 0) {
        end = putThreeDigits(fraction % 1000, bytes, end);
      }
      while (bytes[end - 1] == '0') {
        end--;
      }
    }
    return end;
  }

  private static int putThreeDigits(int number, byte[] bytes, int at) {
    bytes[at] = (byte) ('0' + number / 100);
    bytes[at + 1] = (byte) ('0' + number / 10 % 10);
    bytes[at + 2] = (byte) ('0' + number % 10);
    return at + 3;
  }

  private static int putDigits(long number, int digits, byte[] bytes, int at) {
    long left = number;
    for (int place = digits - 1; place >= 0; place--) {
      bytes[at + place] = (byte) ('0' + left % 10);
      left /= 10;
    }
    return at + digits;
  }

  /** The number with all the digits that matter, for what a proof rests on. It has no exponent. */
  public static String exact(double value) {
    return value == 0
        ? "0"
        : new BigDecimal(value).round(EXACT_DIGITS).stripTrailingZeros().toPlainString();
  }

  /** The number in such a text, or NaN if it is none. */
  public static double parse(String text) {
    // Up to 15 digits and their power of ten are both exact, so one division rounds as it should.
    long digits = 0;
    double scale = 1;
    boolean isPlain = !text.isEmpty() && text.length() <= 15;
    boolean isFraction = false;
    for (int at = 0; isPlain && at < text.length(); at++) {
      char symbol = text.charAt(at);
      if (symbol == '.' && !isFraction && at > 0) {
        isFraction = true;
      } else {
        isPlain = symbol >= '0' && symbol <= '9';
        digits = 10 * digits + symbol - '0';
        scale *= isFraction ? 10 : 1;
      }
    }
    return isPlain
        ? digits / scale
        : Numbers.isNumber(text) ? Double.parseDouble(text) : Double.NaN;
  }
}
