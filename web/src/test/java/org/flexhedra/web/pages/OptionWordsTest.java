package org.flexhedra.web.pages;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.report.ReportBody;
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

  @Test
  void timesAreLocalUnlessTheyAreQuotedOrToBeTyped() {
    assertThat(
            OptionWords.reworded(
                "It ends at 2026-01-15T17:30+01:00 but runs to 2026-01-16T02:00+01:00."))
        .isEqualTo("It ends at 2026-01-15 17:30 but runs to 2026-01-16 02:00.");
    assertThat(OptionWords.reworded("No price for 2026-01-15T17:30Z."))
        .isEqualTo("No price for 2026-01-15 17:30 UTC.");
    assertThat(
            OptionWords.reworded("It runs from 2026-10-25T02:30+02:00 to 2026-10-25T02:30+01:00."))
        .isEqualTo("It runs from 2026-10-25 02:30 UTC+02:00 to 2026-10-25 02:30 UTC+01:00.");
    for (String message :
        new String[] {
          "The id \"van at 2026-01-15T17:30Z\" is taken.", "Write it like 2026-01-15T17:30+01:00."
        }) {
      assertThat(OptionWords.reworded(message)).isEqualTo(message);
    }
  }

  @Test
  void refusalIsWordedFromItsPartsAndUsersTextIsLeftAlone() {
    String id = "`limit` at 2026-01-15T17:30Z";
    InvalidInputException refused =
        new InvalidInputException(
            id
                + " ends at "
                + Times.exact(Instant.parse("2026-01-15T16:30:00Z"), ZoneId.of("Europe/Berlin"))
                + ". Set "
                + Option.COLUMN.setTo("energy=Use:kWh")
                + " "
                + Option.MAX_POWER.setTo("KW")
                + ", or "
                + Part.WayOut.GIVE_PRICES
                + ".");

    assertThat(OptionWords.of(refused))
        .isEqualTo(
            id
                + " ends at 2026-01-15 17:30. Set “Energy: Use in kWh” and “Charging power”, or"
                + " give prices of your own.");
  }

  @Test
  void storedMessageKeepsQuotedIdsAndImpossibleTimes() {
    assertThat(OptionWords.reworded("\"`limit`\" left at 2026-13-45T17:30Z. Raise `limit`."))
        .isEqualTo("\"`limit`\" left at 2026-13-45T17:30Z. Raise “Site limit”.");
  }

  @Test
  void reportKeepsTheIdsInItsTables() {
    String row = "<tr><td>`limit`</td><td>raise %s</td></tr>";

    assertThat(new ReportBody("", row.formatted("`limit`")).reworded(OptionWords::reworded).html())
        .isEqualTo(row.formatted("“Site limit”"));
  }
}
