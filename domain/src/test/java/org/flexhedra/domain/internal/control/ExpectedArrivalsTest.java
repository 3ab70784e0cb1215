package org.flexhedra.domain.internal.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.List;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.junit.jupiter.api.Test;

class ExpectedArrivalsTest {
  @Test
  void standInLoadsTheLinesOfTheCarThatCameAWeekEarlier() {
    Instant arrival = Instant.parse("2026-01-08T13:00:00Z");
    Session past =
        Session.builder("van")
            .arrival(arrival)
            .departure(arrival.plusSeconds(7200))
            .energyKwh(10)
            .maxPowerKw(11)
            .phases(2)
            .rotation("STR")
            .build();
    ZonedDateTime now = ZonedDateTime.parse("2026-01-15T12:00:00Z");

    List<Session> standIns =
        new ExpectedArrivals(History.of(Fleet.of(past)), Circuits.builder().build(), false)
            .between(now, now.plusHours(6).toInstant());

    assertThat(standIns)
        .singleElement()
        .satisfies(
            standIn -> {
              assertThat(standIn.phases()).hasValue(2);
              assertThat(standIn.rotation()).contains("L2L3L1");
            });
  }
}
