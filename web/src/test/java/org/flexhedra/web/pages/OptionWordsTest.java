package org.flexhedra.web.pages;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.options.Option;
import org.junit.jupiter.api.Test;

class OptionWordsTest {
  @Test
  void messagesNameFieldsAsTheFormsDo() {
    Map.of(
            "Give `limit` or `prices.column`, not `other`.",
                "Give “Site limit” or “Prices, column”, not `other`.",
            "Name it with `column` max-power=NAME, or give one with `max_power` KW.",
                "Name it with “Maximum power”, or give one with “Charging power”.",
            "Set `column` 'energy=Driver'\\''s use:kWh' or `column` duration=:min.",
                "Set “Energy: Driver's use in kWh” or “Length of stay: in minutes”.",
            "Set `decimal` point or `decimal` comma.", "Set “Point (7.4)” or “Comma (7,4)”.")
        .forEach((message, words) -> assertThat(OptionWords.reworded(message)).isEqualTo(words));
  }

  @Test
  void everyOptionHasALabelOfItsOwn() {
    assertThat(Stream.of(Option.values()).map(OptionWords::label))
        .doesNotHaveDuplicates()
        .noneMatch(label -> label.contains("_"));
  }
}
