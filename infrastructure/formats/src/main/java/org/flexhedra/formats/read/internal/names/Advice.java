package org.flexhedra.formats.read.internal.names;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;

/**
 * An option with a value, which a message advises. A message has one wherever an option is followed
 * by what {@link Choice#typed} gives, or by a date order or a decimal mark.
 *
 * @param option the option
 * @param value its value, without a shell's quotes
 */
public record Advice(Option option, String value) {
  /** Ends a value in a message. Spelling the message drops it. */
  static final String END = Spelling.MARK + Spelling.MARK;

  private static final Pattern WRITTEN =
      Pattern.compile(
          "%1$s([a-z_]+)%1$s (?:([^%1$s]+)%1$s%1$s|((?:day|month)-first|point|comma)\\b)(?! asks for)"
              .formatted(Spelling.MARK));
  private static final Pattern BLANK =
      Pattern.compile("(?:.*=)?(?:NAME(?::UNIT)?|COLUMN|DATE\\+.*|.*\\+TIME)");

  /** The advice in a message, in its order. A value such as NAME, left to the user, is none. */
  public static List<Advice> in(String marked) {
    return WRITTEN
        .matcher(marked)
        .results()
        .flatMap(found -> of(found).stream())
        .distinct()
        .toList();
  }

  /** A message in which each value that is advised for an option is changed. */
  public static String changed(String marked, Option option, UnaryOperator<String> change) {
    return WRITTEN
        .matcher(marked)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    of(found)
                        .filter(advice -> advice.option == option)
                        .map(advice -> new Advice(option, change.apply(advice.value)).toString())
                        .orElse(found.group())));
  }

  /** The same for a refusal. */
  public static InvalidInputException changed(
      InvalidInputException refusal, Option option, UnaryOperator<String> change) {
    return reworded(refusal, changed(refusal.message(Spelling.MARKED), option, change));
  }

  static InvalidInputException reworded(InvalidInputException refusal, String marked) {
    return marked.equals(refusal.message(Spelling.MARKED))
        ? refusal
        : new InvalidInputException(refusal.kind(), marked);
  }

  /**
   * What a message asks the user to set, with or without a value, each as {@link #matter} has it.
   */
  static List<String> mattersIn(String marked) {
    return Stream.concat(
            Spelling.mentionedIn(marked).stream()
                .filter(option -> option != Option.COLUMN)
                .map(option -> option + " "),
            WRITTEN
                .matcher(marked)
                .results()
                .flatMap(found -> written(found).stream())
                .map(Advice::matter))
        .toList();
  }

  /** The option, and with it the field if it chooses a log's column. */
  String matter() {
    return option + " " + field();
  }

  /** The same option, with the value left to the user. */
  Advice blank() {
    return new Advice(
        option,
        option == Option.COLUMN
            ? field() + "NAME"
            : option.placeholder().contains("UNIT")
                ? "NAME:UNIT"
                : option.placeholder().replaceFirst(".*COLUMN.*", "COLUMN"));
  }

  /** The advice as a message has it. */
  @Override
  public String toString() {
    return option
        + " "
        + (option == Option.DATE_ORDER || option == Option.DECIMAL ? value : Choice.typed(value));
  }

  private String field() {
    return option == Option.COLUMN ? value.substring(0, value.indexOf('=') + 1) : "";
  }

  private static Optional<Advice> of(MatchResult found) {
    return written(found).filter(advice -> !BLANK.matcher(advice.value).matches());
  }

  private static Optional<Advice> written(MatchResult found) {
    String typed = found.group(2) == null ? found.group(3) : found.group(2);
    String value =
        typed.length() > 1 && typed.startsWith("'")
            ? typed.substring(1, typed.length() - 1).replace("'\\''", "'")
            : typed;
    return Option.withKey(found.group(1)).map(option -> new Advice(option, value));
  }
}
