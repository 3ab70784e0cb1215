package org.flexhedra.formats.internal.options;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.TimeText;

/**
 * Tries a plan's options one by one, so that a form can show every fault at once, each at its
 * field.
 */
public final class OptionFaults {
  private static final List<Option> OF_EVERY_FILE = Option.in(Option.Group.FILES);

  private OptionFaults() {}

  /** The options that are refused whatever the others are. */
  public static Map<Option, InvalidInputException> of(OptionValues values) {
    Map<Option, InvalidInputException> faults = new EnumMap<>(Option.class);
    Set<String> told = new HashSet<>();
    // An option is tried with those that it rests on, which come first and so get their own faults.
    for (Option option : Option.join(OF_EVERY_FILE, List.of(Option.values()))) {
      try {
        if (values.has(option) && option.series().isEmpty()) {
          tryOut(option, values.only(withItsHelpers(option)));
        }
      } catch (InvalidInputException refused) {
        if (told.add(String.valueOf(refused.getMessage()))) {
          faults.put(option, refused);
        }
      }
    }
    return faults;
  }

  private static List<Option> withItsHelpers(Option option) {
    return switch (option.type()) {
      case SERIES -> Option.join(OF_EVERY_FILE, List.of(option, option.column(), option.time()));
      case NAMED_SERIES ->
          Option.join(
              OF_EVERY_FILE, List.of(option, option.column(), option.time(), Option.CIRCUITS));
      case NAMED_NUMBERS ->
          Option.join(
              OF_EVERY_FILE,
              List.of(option, Option.TARIFF, Option.DEMAND_CHARGES, Option.DEMAND_CHARGE));
      case TABLE -> Option.join(OF_EVERY_FILE, List.of(option, Option.CIRCUITS, Option.MAX_POWER));
      default -> List.of(option);
    };
  }

  @SuppressWarnings({
    "CheckReturnValue",
    "ReturnValueIgnored"
  }) // Reading a value is what checks it.
  private static void tryOut(Option option, OptionValues values) {
    ZoneId zone = values.zone().orElse(ZoneOffset.UTC);
    switch (option.placeholder()) {
      case "LENGTH" -> TimeText.duration(values, option);
      case "TIME" -> TimeText.time(values, option, zone);
      default -> {
        ReadingOptions.ofLog(values, RunInputs.ofRequest(zone));
        new PlanOptions(values, RunInputs.ofRequest(zone));
      }
    }
  }
}
