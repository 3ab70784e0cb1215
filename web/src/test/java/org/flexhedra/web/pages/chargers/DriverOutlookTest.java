package org.flexhedra.web.pages.chargers;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import org.flexhedra.service.stations.DriverView;
import org.junit.jupiter.api.Test;

class DriverOutlookTest {
  private static final Instant NOW = Instant.parse("2026-01-15T17:00:00Z");

  private static String wordsOf(
      DriverView.Outlook outlook, boolean guessesEnergy, double chargedKwh) {
    DriverOutlook words =
        DriverOutlook.of(
            new DriverView.Car(
                1,
                NOW.plusSeconds(36_000),
                false,
                20,
                guessesEnergy,
                chargedKwh,
                false,
                outlook,
                NOW.plusSeconds(3601),
                5),
            ZoneId.of("Europe/Berlin"),
            NOW);
    return words.headline() + ". " + words.detail();
  }

  @Test
  void onlyAStatedEnergyThatThePlanGivesIsCalledReady() {
    for (DriverView.Outlook outlook : DriverView.Outlook.values()) {
      assertThat(wordsOf(outlook, true, 20)).doesNotContainIgnoringCase("ready");
      if (outlook != DriverView.Outlook.READY_AT) {
        assertThat(wordsOf(outlook, false, 12)).doesNotContainIgnoringCase("ready");
      }
    }
    assertThat(wordsOf(DriverView.Outlook.READY, false, 20)).startsWith("Your car is ready.");
  }

  @Test
  void timeIsTheSitesAndNeverBeforeTheCarIsReady() {
    assertThat(wordsOf(DriverView.Outlook.READY_AT, false, 12)).startsWith("Ready by 19:01.");
  }
}
