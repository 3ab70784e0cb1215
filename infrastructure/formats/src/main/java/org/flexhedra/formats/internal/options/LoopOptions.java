package org.flexhedra.formats.internal.options;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.internal.control.ClosedLoop;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.StayGuess;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.TimeText;

/**
 * Reads the options by which a controller copes with a site that does not do as planned. A live
 * policy and a replay both have them.
 */
public final class LoopOptions {
  /** The options that are read here. */
  public static final List<Option> OPTIONS =
      List.of(Option.DEFAULTS, Option.CONFIRM, Option.HEADROOM_KW);

  /** The fields of {@code defaults}. */
  public static final List<String> OF_DEFAULTS =
      List.of("stay", EventField.ENERGY, EventField.MAX_POWER);

  private static final Duration LONGEST_STAY = Duration.ofDays(14);

  private LoopOptions() {}

  public static ClosedLoop of(OptionValues options) {
    Map<String, Object> defaults = defaultsOf(options);
    return new ClosedLoop(
        options.flag(Option.CONFIRM),
        headroomKw(options),
        new StayGuess(
            staySeconds(defaults), positive(defaults, EventField.ENERGY).orElse(Double.NaN)));
  }

  /** The maximum power of a car that states none, if the defaults give one. */
  static Optional<Double> defaultMaxPowerKw(OptionValues options) {
    return positive(defaultsOf(options), EventField.MAX_POWER);
  }

  private static Map<String, Object> defaultsOf(OptionValues options) {
    Map<String, Object> defaults =
        JsonTree.object(options.raw(Option.DEFAULTS).orElse(Map.of()), Option.DEFAULTS.key());
    OptionValues.requireOnly(defaults.keySet(), OF_DEFAULTS, Option.DEFAULTS.key() + ".");
    return defaults;
  }

  private static double headroomKw(OptionValues options) {
    double kw = options.number(Option.HEADROOM_KW).orElse(0.0);
    if (kw < 0 || kw > Session.MAX_QUANTITY) {
      throw options.wrong(Option.HEADROOM_KW, "is out of range. Give the kW as a number from 0 up");
    }
    if (kw > 0 && !options.has(Option.LIMIT) && !options.has(Option.LIMIT_A)) {
      throw options.wrong(
          Option.HEADROOM_KW,
          "is to be kept free under a limit, and there is none. Add "
              + Option.LIMIT
              + " or "
              + Option.LIMIT_A);
    }
    return kw;
  }

  private static long staySeconds(Map<String, Object> defaults) {
    Object given = defaults.get("stay");
    if (given == null) {
      return 0;
    }
    String text = OptionValues.text(given, "defaults.stay");
    Duration stay = TimeText.duration(text, "defaults.stay");
    if (stay.toMinutes() < 1 || stay.compareTo(LONGEST_STAY) > 0) {
      throw new InvalidInputException(
          "defaults.stay: "
              + UserText.quote(text)
              + " is out of range. Give a length from 1m to 14d.");
    }
    return stay.toSeconds();
  }

  private static Optional<Double> positive(Map<String, Object> defaults, String name) {
    return Optional.ofNullable(defaults.get(name))
        .map(
            value -> {
              double number = OptionValues.number(value, "defaults." + name);
              if (number <= 0 || number > Session.MAX_QUANTITY) {
                throw new InvalidInputException(
                    "defaults."
                        + name
                        + ": "
                        + Numbers.plain(number)
                        + " is out of range. Give a number above 0.");
              }
              return number;
            });
  }
}
