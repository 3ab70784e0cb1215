package org.flexhedra.formats.read.internal.cells;

import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;

/** Reads a limit on each of three lines as electricians write it: 63, 63 A or 3x63A. */
public final class FuseRating {
  private static final Pattern WRITTEN =
      Pattern.compile("(?i)(?:(\\d) ?[x×*] ?)?([+-]?[\\d.,]+(?:e[+-]?\\d+)?) ?(A|amps?|amperes?)?");

  private FuseRating() {}

  /** Whether a text says by itself that it is in amperes. */
  public static boolean statesAmperes(String text) {
    Matcher written = WRITTEN.matcher(Cells.fold(text));
    return written.matches() && written.group(3) != null;
  }

  /**
   * The number of amperes as it is written. A text of any other form is returned as it is.
   *
   * @param refusal makes the error for the rating of a supply that has not three lines, from a text
   *     that starts with the rating
   */
  public static String amperesIn(String text, Function<String, InvalidInputException> refusal) {
    Matcher written = WRITTEN.matcher(Cells.fold(text));
    if (!written.matches()) {
      return text;
    }
    if (written.group(1) != null && !written.group(1).equals("3")) {
      throw refusal.apply(
          UserText.quote(text)
              + " is no rating of three lines, such as 3x63A. Give a single-phase supply its limit"
              + " in kW: 32 A at 230 V is 7.36 kW. The rotation of its chargers, such as L2, says"
              + " which line it is on.");
    }
    return written.group(2);
  }
}
