package org.flexhedra.web.pages.forms;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.web.pages.OptionWords;

/**
 * The fields of a live fleet's {@code defaults}: what a car that states nothing is taken to need.
 */
final class DefaultsFields {
  private static final String PREFIX = Option.DEFAULTS.key() + "_";
  private static final String STAY = "stay";

  private DefaultsFields() {}

  static List<FormField> of(FormState state) {
    return List.of(
        state.field(
            PREFIX + STAY,
            "Stay, if not stated",
            "As 8h. A guess for a car with no departure, until the history knows better.",
            FormField.Kind.TEXT),
        state.field(
            PREFIX + EventField.ENERGY,
            "Energy if not stated, kWh",
            "A guess for a car with no energy, until the history knows better.",
            FormField.Kind.NUMBER),
        state.field(
            PREFIX + EventField.MAX_POWER,
            "Power if not stated, kW",
            "For a car with no maximum power. It takes the place of “"
                + OptionWords.label(Option.MAX_POWER)
                + "”.",
            FormField.Kind.NUMBER));
  }

  /** The fields' texts, by name, for a policy's defaults. */
  static Map<String, String> textsOf(Map<?, ?> defaults) {
    return PolicyOptions.OF_DEFAULTS.stream()
        .collect(
            Collectors.toMap(
                part -> PREFIX + part, part -> Objects.toString(defaults.get(part), "")));
  }

  /** The defaults in a posted form. What is wrong with them goes into its state. */
  static Map<String, Object> read(FormState state) {
    Map<String, Object> defaults = new LinkedHashMap<>();
    for (String part : PolicyOptions.OF_DEFAULTS) {
      Object value =
          state.text(PREFIX + part).isEmpty()
              ? null
              : state.<Object>read(
                  PREFIX + part,
                  part.equals(STAY) ? DefaultsFields::stayOf : DefaultsFields::amountOf);
      if (value != null) {
        defaults.put(part, value);
      }
    }
    return defaults;
  }

  private static String stayOf(String text) {
    if (TimeText.duration(text, "The stay").isZero()) {
      throw new InvalidInputException("Give a length above 0, or leave it empty.");
    }
    return text;
  }

  private static BigDecimal amountOf(String typed) {
    String text = Form.withDecimalPoint(typed);
    if (OptionValues.number(text, "The value") <= 0) {
      throw new InvalidInputException("Give a number above 0, or leave it empty.");
    }
    return new BigDecimal(text);
  }
}
