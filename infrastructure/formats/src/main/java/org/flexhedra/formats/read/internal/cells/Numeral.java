package org.flexhedra.formats.read.internal.cells;

import org.jspecify.annotations.Nullable;

/**
 * A written number, read both ways: {@code 1.234} is a little over one or over a thousand.
 *
 * @param ifPoint its value if the decimal mark is a point, or NaN if it cannot be
 * @param ifComma its value if the decimal mark is a comma, or NaN if it cannot be
 * @param beside the words or symbols around it, which may be a unit
 */
public record Numeral(double ifPoint, double ifComma, String beside) {
  private static final int EXACT_DIGITS = 15;
  private static final int LONGEST = 400;
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** The number in a cell, or null if there is none. */
  public static @Nullable Numeral parse(String cell) {
    long digits = 0;
    int markAt = -1;
    int length = cell.length();
    if (length == 0 || length > EXACT_DIGITS) {
      return parseInFull(cell);
    }
    for (int index = 0; index < length; index++) {
      char symbol = cell.charAt(index);
      if (Cells.isDigit(symbol)) {
        digits = 10 * digits + symbol - '0';
      } else if (markAt < 0 && index > 0 && (symbol == '.' || symbol == ',')) {
        markAt = index;
      } else {
        return parseInFull(cell);
      }
    }
    if (markAt < 0) {
      return new Numeral((double) digits, (double) digits, "");
    }
    int decimals = length - markAt - 1;
    // Both operands are exact, so the quotient is correctly rounded.
    double fraction = digits / POWERS_OF_TEN[decimals];
    boolean mayGroup = decimals == 3 && markAt <= 3 && cell.charAt(0) != '0';
    double grouped = mayGroup ? (double) digits : Double.NaN;
    return cell.charAt(markAt) == '.'
        ? new Numeral(fraction, grouped, "")
        : new Numeral(grouped, fraction, "");
  }

  /** Whether the two readings are both possible, and differ. */
  public boolean isAmbiguous() {
    return !Double.isNaN(ifPoint) && !Double.isNaN(ifComma) && ifPoint != ifComma;
  }

  /** The only decimal mark that this number can have, or 0. */
  public char provenMark() {
    if (Double.isNaN(ifComma)) {
      return '.';
    }
    return Double.isNaN(ifPoint) ? ',' : 0;
  }

  /** The value with this decimal mark, or NaN. */
  public double with(char mark) {
    return mark == ',' ? ifComma : ifPoint;
  }

  private static @Nullable Numeral parseInFull(String cell) {
    if (cell.length() > LONGEST) {
      return null;
    }
    String text = Cells.fold(cell);
    int from = 0;
    while (from < text.length() && !startsDigits(text, from)) {
      from++;
    }
    int to = text.length();
    while (to > from && !Cells.isDigit(text.charAt(to - 1))) {
      to--;
    }
    String before = text.substring(0, from);
    String after = text.substring(to);
    String words = before.replace("-", "").replace("+", "");
    if (from == to || before.length() - words.length() > 1 || !isWords(words + after)) {
      return null;
    }
    double sign = before.indexOf('-') >= 0 ? -1 : 1;
    String body = text.substring(from, to);
    double ifPoint = sign * value(body, '.', ',');
    double ifComma = sign * value(body, ',', '.');
    return Double.isNaN(ifPoint) && Double.isNaN(ifComma)
        ? null
        : new Numeral(ifPoint, ifComma, (words + " " + after).strip());
  }

  private static boolean startsDigits(String text, int index) {
    char symbol = text.charAt(index);
    return Cells.isDigit(symbol) || symbol == '.' || symbol == ',';
  }

  private static boolean isWords(String text) {
    for (int index = 0; index < text.length(); index++) {
      char symbol = text.charAt(index);
      if (!Character.isLetter(symbol) && " /€£$¢¥₹%".indexOf(symbol) < 0) {
        return false;
      }
    }
    return true;
  }

  private static double value(String body, char mark, char thousands) {
    int exponentAt = Math.max(body.indexOf('e'), body.indexOf('E'));
    String mantissa = exponentAt < 0 ? body : body.substring(0, exponentAt);
    String exponent = exponentAt < 0 ? "0" : body.substring(exponentAt + 1);
    int markAt = mantissa.indexOf(mark);
    String whole = markAt < 0 ? mantissa : mantissa.substring(0, markAt);
    String fraction = markAt < 0 ? "" : mantissa.substring(markAt + 1);
    if (exponentAt < 0) {
      whole = ungrouped(whole, thousands);
    }
    boolean signed = exponent.startsWith("-") || exponent.startsWith("+");
    if (!isDigits(whole + fraction) || !isDigits(exponent.substring(signed ? 1 : 0))) {
      return Double.NaN;
    }
    double value = Double.parseDouble(whole + "." + fraction + "e" + exponent);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** The digits without their thousands marks, or the same text if those are out of place. */
  private static String ungrouped(String whole, char thousands) {
    int length = whole.length();
    if (length < 5 || length % 4 == 0 || whole.charAt(0) == '0') {
      return whole;
    }
    char separator = whole.charAt(length - 4);
    if (separator != thousands && separator != ' ' && separator != '\'') {
      return whole;
    }
    StringBuilder digits = new StringBuilder();
    for (int index = 0; index < length; index++) {
      if ((length - index) % 4 != 0) {
        digits.append(whole.charAt(index));
      } else if (whole.charAt(index) != separator) {
        return whole;
      }
    }
    return digits.toString();
  }

  private static boolean isDigits(String text) {
    for (int index = 0; index < text.length(); index++) {
      if (!Cells.isDigit(text.charAt(index))) {
        return false;
      }
    }
    return !text.isEmpty();
  }
}
