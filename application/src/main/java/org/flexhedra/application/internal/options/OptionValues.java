package org.flexhedra.application.internal.options;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;

/**
 * The options that a user gave for one request, in one form whether they came as command-line
 * flags, in JSON, in a URL's query or in a web form. The values are kept as they were given. Each
 * is parsed and checked when it is asked for, and a bad value gets an error that names its option.
 */
public final class OptionValues {
  private static final int LONGEST_TEXT = 1000;

  private final Map<String, Object> values;

  private OptionValues(Map<String, Object> values) {
    this.values = values;
  }

  /** A file on this machine. Only the command line makes one, so no request can name a path. */
  public record LocalFile(String name) {}

  /**
   * Values by their options' keys: texts, numbers, truth values, lists or maps. Any but the known
   * options is refused.
   */
  public static OptionValues of(Map<String, ?> values, List<Option> known) {
    requireOnly(values.keySet(), known.stream().map(Option::key).toList(), "");
    return new OptionValues(new LinkedHashMap<>(values));
  }

  /** Refuses any other field, as it is likely a slip. {@code place} goes before its name. */
  public static void requireOnly(Collection<String> given, Collection<String> known, String place) {
    for (String name : given) {
      if (!known.contains(name)) {
        throw new InvalidInputException(
            "Unknown field "
                + UserText.mention(place + name)
                + (place.isEmpty() ? hintAt(name, known) : "")
                + ". Available: "
                + String.join(", ", new TreeSet<>(known))
                + ".");
      }
    }
  }

  /** Why a request that works on aggregates lacks an option of a plan, or an empty text. */
  private static String hintAt(String name, Collection<String> known) {
    boolean isOnAggregates =
        known.contains(Option.STEP.key()) && !known.contains(Option.BATTERIES.key());
    return Option.withKey(name)
        .filter(option -> isOnAggregates && option.needsSessions())
        .map(
            option ->
                Option.OF_A_SITE.contains(option)
                    ? ". Only a plan, or the aggregate of one fleet, takes a site's wiring"
                    : ". An aggregate holds no discharging, no charging curves and no sold reserve:"
                        + " ask for a plan")
        .orElse("");
  }

  /** The values as they were given, by the keys of their options. */
  public Map<String, Object> byKey() {
    return Collections.unmodifiableMap(values);
  }

  /** These values, with one set. */
  public OptionValues with(Option option, Object value) {
    Map<String, Object> changed = new LinkedHashMap<>(values);
    changed.put(option.key(), value);
    return new OptionValues(changed);
  }

  /** These values, without those of any other options. */
  public OptionValues only(Collection<Option> options) {
    Map<String, Object> kept = new LinkedHashMap<>(values);
    kept.keySet().retainAll(options.stream().map(Option::key).toList());
    return new OptionValues(kept);
  }

  /** These values, without those of some options. */
  public OptionValues without(Collection<Option> options) {
    return only(Stream.of(Option.values()).filter(option -> !options.contains(option)).toList());
  }

  public boolean has(Option option) {
    return values.containsKey(option.key());
  }

  public Optional<Object> raw(Option option) {
    return Optional.ofNullable(values.get(option.key()));
  }

  /** A text. A number or a truth value counts as its text. */
  public Optional<String> text(Option option) {
    return raw(option).map(value -> text(value, option.toString()));
  }

  /** A text. {@code place} names it in a refusal. */
  public static String text(Object value, String place) {
    if (value instanceof Map || value instanceof List || value.toString().length() > LONGEST_TEXT) {
      throw new InvalidInputException(
          place + " is " + UserText.mention(value.toString()) + ". Give one short text or number.");
    }
    return value.toString();
  }

  /** A text, or a list of them. */
  public List<String> texts(Option option) {
    return raw(option).stream()
        .<Object>flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.of(value))
        .map(value -> text(value, option.toString()))
        .toList();
  }

  /** The values of texts like {@code NAME=VALUE}, by name. */
  public static Map<String, Object> pairs(
      Option option, List<String> texts, Function<String, Object> valueOf) {
    Map<String, Object> pairs = new LinkedHashMap<>();
    for (String text : texts) {
      int equals = text.indexOf('=', 1);
      if (equals < 0 || equals == text.length() - 1) {
        throw new InvalidInputException(
            option
                + " "
                + UserText.mention(text)
                + " needs both a name and a value. Write it as "
                + option.placeholder()
                + ".");
      }
      if (pairs.put(text.substring(0, equals), valueOf.apply(text.substring(equals + 1))) != null) {
        throw new InvalidInputException(
            option
                + " names "
                + UserText.mention(text.substring(0, equals))
                + " twice. Give one for each name.");
      }
    }
    return pairs;
  }

  /** The values in one text like {@code NAME=VALUE,NAME=VALUE}, by name. */
  public static Map<String, Object> listedPairs(Option option, String text) {
    return pairs(
        option, Stream.of(text.split(",", -1)).map(String::strip).toList(), value -> value);
  }

  public Optional<Double> number(Option option) {
    return raw(option).map(value -> number(value, option.toString()));
  }

  /** A number. {@code place} names it in a refusal. */
  public static double number(Object value, String place) {
    String text = text(value, place);
    if (!Numbers.isNumber(text) || !Double.isFinite(Double.parseDouble(text))) {
      throw new InvalidInputException(
          place
              + ": "
              + UserText.mention(text)
              + " is not a number. Write it like 7.4, with a point and no unit.");
    }
    return Double.parseDouble(text);
  }

  /**
   * Refuses a current, such as 24 A, that is given for a limit in kW, and says where it belongs.
   */
  public static void requireNoCurrent(Option option, Object value) {
    if ((option == Option.LIMIT || option == Option.CIRCUIT_LIMIT)
        && value instanceof String text
        && text.matches("(?i)(3 ?x ?)?[0-9.,]+ ?A")) {
      throw new InvalidInputException(
          option
              + " is in kW, and "
              + text
              + " is a current. Give it "
              + (option == Option.LIMIT
                  ? "with " + Option.LIMIT_A
                  : "as a limit_a in " + Option.CIRCUITS)
              + ".");
    }
  }

  public Optional<Integer> whole(Option option) {
    return raw(option).map(value -> whole(value, option.toString()));
  }

  /** A whole number, however it is written. {@code place} names it in a refusal. */
  public static int whole(Object value, String place) {
    double number = number(value, place);
    if (number != (int) number) {
      throw new InvalidInputException(
          place
              + ": "
              + UserText.mention(value.toString())
              + " is not a whole number. Write it like 3.");
    }
    return (int) number;
  }

  /** A number of phases, however it is written, or dc. {@code place} names it in a refusal. */
  public static Phases phases(Object value, String place) {
    String text = text(value, place);
    Optional<Phases> phases =
        Numbers.isNumber(text) ? Phases.ofAc(whole(value, place)) : Phases.named(text);
    return phases.orElseThrow(
        () ->
            new InvalidInputException(
                place
                    + ": "
                    + UserText.mention(text)
                    + " is no number of phases. Give "
                    + Phases.CHOICES
                    + "."));
  }

  /** A truth value; false if left out. */
  public boolean flag(Option option) {
    String text = text(option).orElse("false");
    if (!text.equals("true") && !text.equals("false")) {
      throw wrong(option, "is no truth value. Give true or false");
    }
    return text.equals("true");
  }

  public <E extends Enum<E>> Optional<E> choice(Option option, E[] choices) {
    try {
      return text(option).map(text -> Names.choice(text, choices, option.key().replace('_', ' ')));
    } catch (InvalidInputException unknown) {
      throw new InvalidInputException(option + ": " + unknown.message(), unknown);
    }
  }

  public Optional<ZoneId> zone() {
    try {
      return text(Option.ZONE).map(ZoneId::of);
    } catch (DateTimeException unknown) {
      throw new InvalidInputException(
          Option.ZONE
              + ": Unknown zone "
              + UserText.mention(text(Option.ZONE).orElse(""))
              + ". Give a name like Europe/Berlin, or UTC.",
          unknown);
    }
  }

  /**
   * The refusal of an option's value. {@code fault} goes on from the value, and gives the way out.
   */
  public InvalidInputException wrong(Option option, String fault) {
    return new InvalidInputException(
        option + ": " + UserText.mention(raw(option).orElse("").toString()) + " " + fault + ".");
  }
}
