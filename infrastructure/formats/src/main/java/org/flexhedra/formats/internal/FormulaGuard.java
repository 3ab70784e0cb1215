package org.flexhedra.formats.internal;

/** Keeps a spreadsheet from running a user's text as a formula. */
public final class FormulaGuard {
  private static final String FORMULA_STARTS = "=+-@\t\r";

  private FormulaGuard() {}

  /**
   * A user's text, with an apostrophe before it if a spreadsheet would run it as a formula. Text
   * that already looks so guarded gets one more, so that the reader can always take one off.
   */
  public static String added(String value) {
    int start = 0;
    while (start < value.length() && value.charAt(start) == '\'') {
      start++;
    }
    boolean formula = start < value.length() && FORMULA_STARTS.indexOf(value.charAt(start)) >= 0;
    return formula ? "'" + value : value;
  }

  /** The text that {@link #added} was given. */
  public static String removed(String cell) {
    return cell.startsWith("'") && added(cell.substring(1)).equals(cell) ? cell.substring(1) : cell;
  }
}
