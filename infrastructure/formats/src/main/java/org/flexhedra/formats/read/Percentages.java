package org.flexhedra.formats.read;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Option;

/** Reads the percentages that users give as options. */
@Internal
public final class Percentages {
  private static final Pattern PERCENT = Pattern.compile("(\\d+(?:\\.\\d+)?) ?%");

  private Percentages() {}

  /**
   * The 21 in {@code 21%}. The sign is required, since a bare 0.21 could mean either.
   *
   * @throws InvalidInputException if it is no percentage
   */
  public static double parse(String text, String optionName) {
    Matcher match = PERCENT.matcher(text.equals("0") ? "0%" : text);
    if (!match.matches()) {
      throw new InvalidInputException(
          optionName + " " + text + " is no percentage. Write it like 21%, with its sign.");
    }
    return Double.parseDouble(match.group(1));
  }

  /** The percentage that an option gives. */
  public static Optional<Double> of(OptionValues values, Option option) {
    return values.text(option).map(text -> parse(text, option.toString()));
  }
}
