package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.ZoneId;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.stations.DriverView;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a driver can see and change by a connector's link. */
class DriversTest extends InMemoryStations {
  private FakeCharger charger;
  private String link;

  @BeforeEach
  void connectACharger() {
    policy("{" + hourly(0.3, 0.1, 0.2) + ",'limit':22,'hard_limit':true}");
    charger = charger("a", "{'max_power_kw':11.04,'phases':3,'connectors':2}", OcppVersion.V1_6);
    link = linkOf("a", 1);
  }

  private DriverView.Car seen() {
    return drivers.see(link).car();
  }

  @Test
  void driverSetsTheNeedsAndSeesWhenTheCarIsReady() {
    assertThat(drivers.see(link)).isEqualTo(new DriverView("a", 1, ZoneId.of("UTC"), null));
    charger.start(1, 0);
    settle();
    assertThat(List.of(seen().guessesDeparture(), seen().guessesEnergy())).containsOnly(true);

    drivers.set(link, seen().stay(), time("18:00"), 11.04);
    assertThat(seen().outlook()).isEqualTo(DriverView.Outlook.PLANNING);
    settle();
    assertThat(seen())
        .isEqualTo(
            new DriverView.Car(
                1,
                time("18:00"),
                false,
                11.04,
                false,
                0,
                false,
                DriverView.Outlook.READY_AT,
                time("14:00"),
                0));
    assertThat(drivers.see(linkOf("a", 2)).car()).isNull();

    passSeconds(2 * 3600);
    assertThat(seen().outlook()).isEqualTo(DriverView.Outlook.READY);
    drivers.set(link, 1, time("15:00"), 30.0);
    settle();
    assertThat(seen().outlook()).isEqualTo(DriverView.Outlook.SHORT);
    assertThat(seen().shortKwh()).isCloseTo(30 - 11.04 - 11.04, within(1e-6));

    charger.service.closed();
    settle();
    assertThat(seen().outlook()).isEqualTo(DriverView.Outlook.UNKNOWN);
  }

  @Test
  void oldPageOldLinkAndBadValuesChangeNothing() {
    charger.start(1, 0);
    passSeconds(60);
    charger.start(1, 1);
    settle();

    assertRefused(
        ErrorKind.CONFLICT, "no longer plugged in", () -> drivers.set(link, 1, null, 5.0));
    assertThatThrownBy(() -> drivers.set(link, 2, time("12:00"), null))
        .hasMessageContaining("past");
    assertThatThrownBy(() -> drivers.set(link, 2, null, Double.NaN))
        .hasMessageContaining("out of range");
    String other = linkOf("a", 2);
    stations.renewDriverLink(tenant, fleet, "a", 1);
    for (String wrong : List.of(link, "", "x".repeat(43))) {
      assertRefused(ErrorKind.NOT_FOUND, "link", () -> drivers.set(wrong, 2, null, 5.0));
    }
    assertThat(linkOf("a", 2)).isEqualTo(other);
    assertThat(status().pending()).isZero();

    IntStream.range(0, 10).forEach(again -> drivers.set(linkOf("a", 1), 2, null, 5.0));
    assertRefused(
        ErrorKind.RATE_LIMITED, "too many", () -> drivers.set(linkOf("a", 1), 2, null, 5.0));
  }
}
