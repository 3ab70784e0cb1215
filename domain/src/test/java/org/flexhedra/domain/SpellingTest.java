package org.flexhedra.domain;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.junit.jupiter.api.Test;

class SpellingTest {
  private final InvalidInputException refusal =
      new InvalidInputException(
          ErrorKind.NO_PLAN,
          "Car --limit has no room. Raise "
              + Option.TIME_LIMIT
              + ", or set "
              + Option.PRICES_COLUMN
              + ".");

  @Test
  void eachShellSpellsTheOptionsAndLeavesUsersTextAlone() {
    assertThat(refusal.getMessage())
        .isEqualTo("Car --limit has no room. Raise --time-limit, or set --prices-column.");
    assertThat(refusal.message(Spelling.FIELDS))
        .isEqualTo("Car --limit has no room. Raise `time_limit`, or set `prices.column`.");
  }

  @Test
  void errorCarriesItsKindAndItsOption() {
    assertThat(refusal.kind()).isEqualTo(ErrorKind.NO_PLAN);
    assertThat(refusal.option()).contains(Option.TIME_LIMIT);
    assertThat(new InvalidInputException("limit").option()).isEmpty();
  }

  @Test
  void everyKindOfPartSurvivesBeingJoinedIntoAMessage() {
    ZoneId zone = ZoneId.of("Europe/Berlin");
    Instant six = Instant.parse("2026-01-15T17:00:00Z");
    List<Part> parts =
        List.of(
            new Part.Place("circuit_limits.Row A"),
            new Part.Words(": "),
            Option.LIMIT,
            Option.COLUMN.setTo("energy=Driver's use"),
            Times.exact(six, zone),
            Times.mention(six, zone),
            Times.mention(List.of(new Interval(six, six.plusSeconds(900))), zone),
            Numbers.quantity(7.12345, "kWh"),
            UserText.mention("van 7"),
            Part.WayOut.GIVE_PRICES);

    Message message = new InvalidInputException(new Message(parts).toString()).message();

    assertThat(message.parts()).isEqualTo(parts);
    assertThat(message.options()).containsExactly(Option.LIMIT, Option.COLUMN);
    assertThat(parts.stream().map(part -> part.usualWords(Spelling.FLAGS)))
        .containsExactly(
            "circuit_limits.Row A",
            ": ",
            "--limit",
            "--column 'energy=Driver'\\''s use'",
            "2026-01-15T18:00+01:00",
            "2026-01-15 18:00",
            "2026-01-15 18:00 to 18:15",
            "7.12 kWh",
            "\"van 7\"",
            "give the prices in the request");
  }

  @Test
  void idThatImitatesAMarkIsOnlyText() {
    for (String id : List.of("\uFDD0limit\uFDD0", "\uFDD0option limit\uFDD0", "\uFDD0")) {
      InvalidInputException refused = new InvalidInputException(id + Option.STEP + id);

      assertThat(refused.getMessage()).isEqualTo(id + "--step" + id);
      assertThat(refused.option()).contains(Option.STEP);
    }
  }
}
