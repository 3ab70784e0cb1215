package org.flexhedra.web.pages;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.sessions.Field;

/** What the pages call options and their values, in forms and in messages. */
public final class OptionWords {
  // Stored messages, such as a failed plan's, have options as the API spells them.
  private static final Map<String, Option> BY_FIELD =
      Stream.of(Option.values()).collect(Collectors.toMap(Spelling.FIELDS::of, option -> option));
  private static final Pattern FIELD = Pattern.compile("`[a-z_.]+`");
  // The choice of a column follows its option as it would be typed in a shell.
  private static final Pattern COLUMN =
      Pattern.compile(
          Pattern.quote(Spelling.FIELDS.of(Option.COLUMN))
              + " (?:'([a-z-]+)=((?:[^']++|'\\\\'')*+)'|([a-z-]+)=([\\p{L}\\p{N}_+=:./-]*[\\p{L}\\p{N}_]))");
  private static final Pattern CHOICE =
      Pattern.compile("`(?:date_order|decimal)` (day-first|month-first|point|comma)\\b");
  private static final Pattern PLACEHOLDER = Pattern.compile("(?<=”) (KW|FILE|NAME|X)\\b");
  // A time that a sentence speaks of. Quoted text is matched too, so that it is passed over whole.
  private static final Pattern TIME =
      Pattern.compile(
          "\"[^\"]*+\"|(?<=\\b(?:at|to|from|for)"
              + " )\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d(?::\\d\\d)?(Z|[+-]\\d\\d:\\d\\d)");

  private OptionWords() {}

  public static String label(Option option) {
    return switch (option) {
      case OBJECTIVE -> "Aim";
      case LIMIT -> "Site limit";
      case HARD_LIMIT -> "Keep limits at every second";
      case ZONE -> "Time zone";
      case GENERATION -> "Solar";
      case BASE_LOAD -> "Other load";
      case MAX_POWER -> "Charging power";
      case MIN_POWER -> "Least charging power";
      case MAX_DISCHARGE -> "Discharging power";
      case MIN_SOC -> "Lowest state of charge";
      case DATE_ORDER -> "Order of dates";
      case DECIMAL -> "Decimal mark";
      case STRICT -> "Refuse faulty rows";
      case PREVIOUS -> "Earlier plan";
      case HORIZON -> "Look ahead";
      case OCPP -> "Chargers";
      case COLUMN -> "Columns";
      default ->
          option
              .series()
              .map(series -> label(series) + (option == series.time() ? ", times" : ", column"))
              .orElseGet(() -> Words.capitalised(option.key().replace('_', ' ')));
    };
  }

  public static String label(Field field) {
    return Words.capitalised(field.words());
  }

  /** One of the few values that an option or a unit can have. */
  public static String choice(String value) {
    return switch (value) {
      case "cost" -> "Cheapest";
      case "flatten" -> "Flattest";
      case "track" -> "Nearest to a signal";
      case "day-first" -> "Day first (31/12)";
      case "month-first" -> "Month first (12/31)";
      case "point" -> "Point (7.4)";
      case "comma" -> "Comma (7,4)";
      case "1xA" -> "A on one phase";
      case "3xA" -> "A on three phases";
      case "dc" -> "DC";
      case "s" -> "seconds";
      case "min" -> "minutes";
      case "h" -> "hours";
      case "d" -> "days";
      default -> value;
    };
  }

  public static String of(InvalidInputException refused) {
    return reworded(refused.message(Spelling.FIELDS));
  }

  /** A message for the API, as one for a page. */
  public static String reworded(String message) {
    String plain =
        withPlainTimes(message)
            .replace("Upload one to its /history, or send", "Upload one under Sessions, or give")
            .replace("give the prices in the request", "give prices of your own");
    if (!plain.contains("`")) {
      return plain;
    }
    String text =
        replaced(
            COLUMN,
            plain,
            found ->
                fieldOf(found)
                    .map(field -> quoted(label(field) + chosenIn(found)))
                    .orElse(found.group()));
    text = replaced(CHOICE, text, found -> quoted(choice(found.group(1))));
    text =
        replaced(
            FIELD,
            text,
            found ->
                Optional.ofNullable(BY_FIELD.get(found.group()))
                    .map(option -> quoted(label(option)))
                    .orElse(found.group()));
    return PLACEHOLDER.matcher(text).replaceAll("").replace("” “", "” and “");
  }

  /** Offsets stay only where they differ, as they may then be what is wrong. */
  private static String withPlainTimes(String message) {
    long offsets =
        TIME.matcher(message)
            .results()
            .flatMap(found -> Stream.ofNullable(found.group(1)))
            .distinct()
            .count();
    return replaced(
        TIME,
        message,
        found -> {
          String offset = found.group(1);
          if (offset == null) {
            return found.group();
          }
          String zone = offset.equals("Z") ? " UTC" : offsets > 1 ? " UTC" + offset : "";
          return found.group().replace('T', ' ').replace(offset, zone);
        });
  }

  /** The options that a message for the API names. */
  public static List<Option> optionsIn(String message) {
    return FIELD
        .matcher(message)
        .results()
        .flatMap(found -> Stream.ofNullable(BY_FIELD.get(found.group())))
        .distinct()
        .toList();
  }

  /** The fields of a log whose columns it asks about. */
  public static List<Field> fieldsIn(String message) {
    return COLUMN
        .matcher(message)
        .results()
        .flatMap(found -> fieldOf(found).stream())
        .distinct()
        .toList();
  }

  private static Optional<Field> fieldOf(MatchResult column) {
    String name = column.group(column.group(1) == null ? 3 : 1);
    return Stream.of(Field.values()).filter(field -> field.option().equals(name)).findFirst();
  }

  /** The column and the unit that a message proposes, if it is that definite. */
  private static String chosenIn(MatchResult column) {
    String value =
        column.group(2) == null ? column.group(4) : column.group(2).replace("'\\''", "'");
    if (value.matches("NAME(:UNIT)?|DATE\\+.*|.*\\+TIME")) {
      return "";
    }
    int colon = value.lastIndexOf(':');
    return ": "
        + (colon < 0
            ? value
            : (value.substring(0, colon) + " in " + choice(value.substring(colon + 1))).strip());
  }

  private static String quoted(String label) {
    return "“" + label + "”";
  }

  private static String replaced(
      Pattern pattern, String text, Function<MatchResult, String> words) {
    return pattern.matcher(text).replaceAll(found -> Matcher.quoteReplacement(words.apply(found)));
  }
}
