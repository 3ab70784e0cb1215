package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import org.assertj.core.data.Offset;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.stations.CarNeeds;
import org.flexhedra.service.stations.ChargerLink;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.StayAddress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A fuse holds though chargers are removed, replaced or wrongly described. */
class StationFusesTest extends InMemoryStations {
  private static final String AMPERES = "{'prices':0.25,'limit_a':24,'hard_limit':true}";
  private static final double FUSE_KW = 24 * 0.69 + 1e-9;
  private static final Offset<Double> EXACTLY = within(1e-9);

  @BeforeEach
  void goLive() {
    policy(AMPERES);
  }

  private static String withFallback(double kw) {
    return "{'max_power_kw':11.04,'phases':3,'fallback_kw':" + kw + "}";
  }

  @Test
  void onlyAHardLimitInAmperesAboveAStationEndsItsWarning() {
    register("a", "{'max_power_kw':11,'circuit':'row'}");
    register("b", WALLBOX);
    assertThat(warningOf("b")).isEmpty();
    policy(
        "{'prices':0.25,'limit':22,'hard_limit':true,'circuits':[{'circuit':'row','limit_a':16}]}");
    assertThat(warningOf("a")).isEmpty();
    assertThat(warningOf("b")).contains("limit_a");
    policy("{'prices':0.25,'limit':22}");
    assertThat(warningOf("b")).contains("limit_a", "hard_limit");
    assertThatThrownBy(() -> policy("{'prices':0.25,'limit':'24 A'}"))
        .hasMessageContaining("24 A is a current");
  }

  @Test
  void stationWithACarIsRemovedOnlyOnceThatIsKnownToBeUnplugged() {
    FakeCharger first = wallbox("a");
    FakeCharger other = wallbox("b");
    startInAHurry(first, "a");
    other.start(1, 0);
    settle();
    assertRefused(
        ErrorKind.CONFLICT, "Unplug the car", () -> stations.remove(tenant, fleet, "a", true));
    first.service.closed();
    assertRefused(
        ErrorKind.CONFLICT, "unplugged=true", () -> stations.remove(tenant, fleet, "a", false));
    settle();
    assertThat(first.kw(1) + other.kw(1)).isBetween(11.0, FUSE_KW);

    stations.remove(tenant, fleet, "a", true);
    settle();
    assertThat(presentCars()).containsExactly("b:1:1");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void carKeepsItsPowerBookedWhileThePolicyIsRemovedAndSetAgain(boolean isCutOff) {
    FakeCharger first = wallbox("a");
    FakeCharger other = wallbox("b");
    startInAHurry(first, "a");
    settle();
    livePolicies.remove(tenant, fleet);
    first.answers = payload -> null;
    if (isCutOff) {
      first.service.closed();
    }
    other.start(1, 0);
    assertThat(other.kw(1)).isZero();
    clock.pass(Duration.ofSeconds(5));

    policy(AMPERES);
    settle();
    drivers.set(linkOf("b", 1), 1, clock.instant().plusSeconds(1800), 11.04);
    for (int round = 0; round < 4; round++) {
      passSeconds(20);
      assertThat(first.kw(1) + other.kw(1)).isBetween(11.0, FUSE_KW);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"'rotation':'L1'", "'circuit':'one'"})
  void carMovesToItsStationsNewLine(String wiring) {
    policy(
        "{'prices':0.25,'limit_a':24,'hard_limit':true,'circuits':[{'circuit':'one','limit_a':32,'rotation':'L1'}]}");
    String box = "{'max_power_kw':3.68,'phases':1,%s}";
    FakeCharger first = charger("a", box.formatted("'rotation':'L1'"), OcppVersion.V1_6);
    FakeCharger moved = charger("b", box.formatted("'rotation':'L2'"), OcppVersion.V1_6);
    startInAHurry(first, "a");
    startInAHurry(moved, "b");
    settle();
    assertThat(first.kw(1) + moved.kw(1)).isCloseTo(32 * 0.23, EXACTLY);

    register("b", box.formatted(wiring));
    settle();
    assertThat(first.kw(1) + moved.kw(1)).isBetween(3.68, FUSE_KW / 3);
  }

  @Test
  void fallbacksAboveALimitAreRefusedWithTheirSum() {
    register("a", withFallback(11.04));
    assertThatThrownBy(() -> register("b", withFallback(11.04)))
        .hasMessageContaining("32 A on L1 of the connection, whose limit is 24 A");
    register("b", withFallback(5.52));
    assertThatThrownBy(() -> policy("{'prices':0.25,'limit':15}"))
        .hasMessageContaining("16.56 kW on the connection, whose limit is 15 kW");
    assertThat(station("b").settings().fallbackKw()).isEqualTo(5.52);
  }

  @Test
  void fallbackIsWithheldWhileMoreConnectorsThanWereStatedTakeItAboveALimit() {
    FakeCharger charger = charger("a", withFallback(11.04), OcppVersion.V1_6);
    charger.service.connectorIs(2, ConnectorState.AVAILABLE, null, charger.now());
    assertThat(charger.kw(2)).isZero();
    assertThat(warningOf("a")).contains("fallback of 0");

    register("a", withFallback(10));
    register("a", withFallback(4.14));
    settle();
    assertThat(charger.kw(2)).isCloseTo(4.14, EXACTLY);
    assertThat(warningOf("a")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void replacedChargerIsNotTrustedToHoldItsCarBack(boolean boots) {
    wallbox("a").service.closed();
    FakeCharger other = wallbox("b");
    startInAHurry(other, "b");
    FakeCharger replacement = new FakeCharger(clock);
    replacement.answers = payload -> ChargerLink.Answer.REJECTED;
    connect(replacement, "a", OcppVersion.V1_6);
    if (boots) {
      replacement.service.booted("Acme", "Box", "2");
      settle();
    } else {
      passSeconds(1);
    }

    assertThat(other.kw(1)).isCloseTo(FUSE_KW - 11.04, within(0.1));
  }

  @Test
  void otherDefaultsAreClearedAfterEachBootAndAgainIfThatGetsNoAnswer() {
    FakeCharger charger = wallbox("a");
    charger.answerToClearing = ChargerLink.Answer.NO_ANSWER;
    charger.service.booted("Acme", "Box", "2");
    charger.service.ready();
    assertThat(station("a").forPlans().fallbackKw()).isEqualTo(11.04);

    charger.answerToClearing = ChargerLink.Answer.ACCEPTED;
    passSeconds(1);
    assertThat(charger.clearings).isEqualTo(3);
    assertThat(charger.kw(1)).isZero();
    assertThat(station("a").forPlans().fallbackKw()).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"7.4,'rotation':'L1'", "7.4,'circuit':'one'", "7.4,'phases':3,'circuit':'one'"})
  void chargerThatShowsThreePhasesIsPlannedOnAllLines(String stated) {
    policy(
        "{'prices':0.25,'limit_a':32,'hard_limit':true,'circuits':[{'circuit':'one','limit_a':32,'rotation':'L1'}]}");
    FakeCharger misstated = charger("a", "{'max_power_kw':" + stated + "}", OcppVersion.V1_6);
    FakeCharger other = charger("b", "{'max_power_kw':7.4,'rotation':'L2'}", OcppVersion.V1_6);
    startInAHurry(misstated, "a");
    startInAHurry(other, "b");
    settle();
    assertThat(ampsOf(misstated) + ampsOf(other)).isCloseTo(64, EXACTLY);

    for (int reading = 1; reading <= 4; reading++) {
      passSeconds(30);
      double amps = ampsOf(misstated);
      misstated.read(1, "1", 0, 0.69 * amps, amps, amps, amps);
      other.read(1, "1", 0, other.kw(1), 0.0, ampsOf(other), 0.0);
      settle();
      assertThat(ampsOf(misstated) + ampsOf(other)).isLessThanOrEqualTo(32 + 1e-9);
    }
    assertThat(ampsOf(misstated) + ampsOf(other)).isGreaterThan(31);
    assertThat(warningOf("a")).contains("more phases");
    assertThat(warningOf("b")).isEmpty();
  }

  private static double ampsOf(FakeCharger charger) {
    return charger.kw(1)
        / (0.23
            * number(
                FakeCharger.scheduleOf(charger.last()),
                "chargingSchedulePeriod",
                0,
                "numberPhases"));
  }

  @Test
  void carsMostCurrentIsConvertedAtTheSitesVoltage() {
    policy("{'prices':0.25,'limit_a':24,'voltage':120}");
    FakeCharger charger = charger("a", WALLBOX, OcppVersion.V2_0_1);
    charger.start(1, "t", 0);
    charger.service.needs(
        new StayAddress(1, null),
        new CarNeeds(null, null, null, 16.0, Phases.THREE, null, null, null, null));
    settle();
    assertThat(Double.parseDouble(fact("a:1:1", "max_power_kw"))).isCloseTo(5.76, EXACTLY);
  }
}
