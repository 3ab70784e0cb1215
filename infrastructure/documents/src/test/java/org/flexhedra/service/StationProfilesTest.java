package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.assertj.core.data.Offset;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.stations.Abilities;
import org.flexhedra.service.stations.CarNeeds;
import org.flexhedra.service.stations.ChargerLink;
import org.flexhedra.service.stations.Reading;
import org.flexhedra.service.stations.StayAddress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What connected chargers are sent, and what their answers mean. */
class StationProfilesTest extends InMemoryStations {
  private static final Offset<Double> EXACTLY = within(1e-9);

  @BeforeEach
  void goLive() {
    policy(FUSE);
  }

  private static boolean isOfKind(Map<String, Object> payload, String kind) {
    return FakeCharger.profileOf(payload).get("chargingProfileKind").equals(kind);
  }

  @ParameterizedTest
  @CsvSource({"V1_6, A", "V2_0_1, A", "V2_1, W"})
  void newCarWaitsUnderTheDefaultProfileUntilItHasItsOwn(OcppVersion version, String unit) {
    FakeCharger charger = charger("a", WALLBOX, version);
    String transaction = charger.start(1, version == OcppVersion.V1_6 ? null : "tx-1", 0);
    assertThat(charger.kw(1)).isZero();

    settle();

    assertThat(charger.kw(1)).isCloseTo(11.04, EXACTLY);
    assertThat(FakeCharger.profileOf(charger.last()).get("transactionId")).hasToString(transaction);
    assertThat(FakeCharger.scheduleOf(charger.last()).get("chargingRateUnit")).isEqualTo(unit);
    assertThat(conditionOf("a:1:1")).isEqualTo("ok");
    assertThat(charger.received).hasSize(2);
  }

  @Test
  void fallbackIsTheDefaultProfileAndCountsUntilALowerOneIsAccepted() {
    FakeCharger charger =
        charger("a", "{'max_power_kw':11,'phases':3,'fallback_kw':5}", OcppVersion.V1_6);
    assertThat(charger.kw(1)).isCloseTo(7.2 * 0.69, EXACTLY);

    charger.answers = payload -> ChargerLink.Answer.NO_ANSWER;
    register("a", "{'max_power_kw':11,'phases':3,'fallback_kw':2}");
    settle();
    assertThat(station("a").forPlans().fallbackKw()).isEqualTo(5);

    charger.answers = payload -> ChargerLink.Answer.ACCEPTED;
    passSeconds(1);
    assertThat(charger.kw(1)).as("less than 6 A").isZero();
    assertThat(station("a").forPlans().fallbackKw()).isEqualTo(2);
  }

  @Test
  void profileFitsWhatTheChargerSaysUnlessTheOperatorOverrides() {
    policy(
        "{"
            + hourly(0.3, 0.1, 0.3, 0.1, 0.3, 0.1, 0.3, 0.1, 0.3)
            + ",'limit':22,'hard_limit':true}");
    FakeCharger charger = wallbox("a");
    charger.service.accepts(new Abilities(ProfileRequest.Unit.W, 5, null));
    charger.start(1, 0);
    drivers.set(linkOf("a", 1), 1, time("21:00"), 44.16);
    settle();
    assertThat(FakeCharger.scheduleOf(charger.last()).get("chargingRateUnit")).isEqualTo("W");
    assertThat((List<?>) FakeCharger.scheduleOf(charger.last()).get("chargingSchedulePeriod"))
        .hasSize(5);

    register("a", "{'max_power_kw':11.04,'phases':3,'unit':'A','max_periods':24,'relative':true}");
    settle();
    assertThat(FakeCharger.scheduleOf(charger.last()).get("chargingRateUnit")).isEqualTo("A");
    assertThat((List<?>) FakeCharger.scheduleOf(charger.last()).get("chargingSchedulePeriod"))
        .hasSize(9);
    assertThat(isOfKind(charger.last(), "Relative")).isTrue();
  }

  @Test
  void chargerThatRejectsAbsoluteProfilesGetsRelativeOnesThatChangeOnTime() {
    policy("{" + hourly(0.3, 0.1) + ",'limit':22,'hard_limit':true}");
    FakeCharger charger = wallbox("a");
    charger.answers =
        payload ->
            isOfKind(payload, "Relative")
                ? ChargerLink.Answer.ACCEPTED
                : ChargerLink.Answer.REJECTED;
    charger.start(1, 0);
    settle();
    passSeconds(1);
    assertThat(station("a").shape().isRelative()).isTrue();
    passSeconds(1799);
    drivers.set(linkOf("a", 1), 1, time("14:00"), 11.04);
    settle();

    clock.pass(Duration.ofSeconds(1799));
    assertThat(charger.kw(1)).isZero();
    clock.pass(Duration.ofSeconds(1));
    assertThat(charger.kw(1)).isCloseTo(11.04, EXACTLY);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void callsThatFailAtFirstTeachNothingWrong(int failures) {
    FakeCharger charger = wallbox("a");
    ProfileShape usual = station("a").shape();
    charger.answers =
        payload ->
            charger.received.size() <= 1 + failures
                ? ChargerLink.Answer.REJECTED
                : ChargerLink.Answer.ACCEPTED;
    charger.start(1, 0);
    settle();
    passSeconds(1);

    assertThat(station("a").shape()).isEqualTo(usual);
    assertThat(isOfKind(charger.last(), "Absolute")).isTrue();
    assertThat(conditionOf("a:1:1")).isEqualTo("ok");
  }

  @Test
  void refusingChargerIsBookedAtItsFullPowerUntilItAccepts() {
    FakeCharger refusing = wallbox("a");
    FakeCharger other = wallbox("b");
    refusing.answers = payload -> ChargerLink.Answer.REJECTED;
    refusing.start(1, 0);
    startInAHurry(other, "b");
    settle();
    passSeconds(1);

    assertThat(conditionOf("a:1:1")).isEqualTo("refusing");
    assertThat(station("a").lastError().text()).contains("rejects the profile for connector 1");
    assertThat(other.kw(1)).isCloseTo(4.14, EXACTLY);

    refusing.answers = payload -> ChargerLink.Answer.ACCEPTED;
    passSeconds(30);
    assertThat(conditionOf("a:1:1")).isEqualTo("ok");
    assertThat(other.kw(1)).isCloseTo(11.04, EXACTLY);
  }

  @Test
  void chargerThatNeverAnswersDelaysNoOtherAndFreesNoRoom() {
    FakeCharger dead = wallbox("a");
    FakeCharger other = wallbox("b");
    dead.start(1, 0);
    settle();
    dead.answers = payload -> null;

    startInAHurry(other, "b");
    settle();

    assertThat(dead.kw(1)).isCloseTo(11.04, EXACTLY);
    assertThat(other.kw(1)).isCloseTo(4.14, EXACTLY);
    assertThat(dead.received).as("one open call").hasSize(3);
  }

  @Test
  void chargerThatAcceptsButDrawsMoreIsBookedAtThat() {
    FakeCharger greedy = wallbox("a");
    FakeCharger other = wallbox("b");
    String transaction = greedy.start(1, 0);
    startInAHurry(other, "b");
    settle();
    assertThat(greedy.kw(1)).isLessThan(5);

    for (int reading = 1; reading <= 2; reading++) {
      passSeconds(30);
      greedy.read(1, transaction, 0.075 * reading, 9.0);
    }
    settle();

    assertThat(conditionOf("a:1:1")).isEqualTo("overdrawing");
    assertThat(other.kw(1)).isBetween(5.5, 15.2 - 9);
  }

  @Test
  void carsThatTurnOutToUseOnePhaseShareAFuseByTheirLines() {
    policy("{'prices':0.25,'limit_a':16,'hard_limit':true}");
    List<FakeCharger> both =
        List.of(
            charger("a", "{'max_power_kw':11.04,'phases':3,'rotation':'RST'}", OcppVersion.V1_6),
            charger("b", "{'max_power_kw':11.04,'phases':3,'rotation':'STR'}", OcppVersion.V1_6));
    startInAHurry(both.get(0), "a");
    startInAHurry(both.get(1), "b");
    settle();
    assertThat(both.get(0).kw(1) + both.get(1).kw(1)).isLessThanOrEqualTo(11.04 + 1e-9);

    for (int reading = 1; reading <= 5; reading++) {
      passSeconds(30);
      for (FakeCharger charger : both) {
        double amps =
            charger.kw(1)
                / (0.23
                    * number(
                        FakeCharger.scheduleOf(charger.last()),
                        "chargingSchedulePeriod",
                        0,
                        "numberPhases"));
        charger.read(1, "1", 0, 0.23 * amps, amps, 0.0, 0.0);
      }
    }
    settle();

    assertThat(both).allSatisfy(charger -> assertThat(charger.kw(1)).isCloseTo(3.68, EXACTLY));
  }

  @Test
  void carsOfADeadReplicaGoOfflineAndGetTheirProfilesAgainFromAnother() {
    FakeCharger charger = wallbox("a");
    String transaction = charger.start(1, 0);
    passSeconds(60);
    charger.read(1, transaction, 0.125, 11.0);
    hubs.set(0, newHub());
    passSeconds(9);
    assertThat(conditionOf("a:1:1")).isEqualTo("ok");
    passSeconds(1);
    assertThat(conditionOf("a:1:1")).isEqualTo("offline");
    assertThat(station("a").isConnected()).isFalse();

    FakeCharger rebooted = new FakeCharger(clock);
    connect(rebooted, "a", OcppVersion.V1_6);
    settle();

    assertThat(conditionOf("a:1:1")).isEqualTo("ok");
    assertThat(chargedKwh("a:1:1")).isEqualTo(0.125);
    assertThat(rebooted.kw(1)).isCloseTo(11.04, EXACTLY);
    assertThat(rebooted.kw(2)).isZero();
  }

  @Test
  void carsOfAReplicaThatStopsAreOfflineAtOnce() {
    FakeCharger charger = wallbox("a");
    charger.start(1, 0);
    settle();

    hubs.set(0, newHub()).stop();
    charger.service.closed();
    settle();

    assertThat(conditionOf("a:1:1")).isEqualTo("offline");
  }

  @Test
  void newConnectionOnAnotherReplicaClosesTheOldOneAndIsNotOffline() {
    FakeCharger old = wallbox("a");
    old.start(1, 0);
    settle();
    hubs.add(0, newHub());
    FakeCharger fresh = new FakeCharger(clock);
    connect(fresh, "a", OcppVersion.V1_6);
    settle();

    assertThat(old.closedFor).isNotNull();
    assertThat(fresh.closedFor).isNull();
    assertThat(conditionOf("a:1:1")).isEqualTo("ok");
    assertThat(fresh.kw(1)).isCloseTo(11.04, EXACTLY);
  }

  @ParameterizedTest
  @CsvSource({"300, false", "-300, false", "7200, false", "300, true"})
  void chargerWithAWrongClockStillChangesOnTime(int lagSeconds, boolean relative) {
    policy("{" + hourly(0.1, 0.3) + ",'limit':22,'hard_limit':true}");
    FakeCharger charger =
        charger(
            "a", "{'max_power_kw':11.04,'phases':3,'relative':" + relative + "}", OcppVersion.V1_6);
    charger.lag = Duration.ofSeconds(lagSeconds);
    String transaction = charger.start(1, 0);
    drivers.set(linkOf("a", 1), 1, time("13:00"), 20.0);
    settle();
    passSeconds(30);
    charger.read(1, transaction, 0.092, 11.04);
    settle();

    assertThat(station("a").shape().lagSeconds()).isEqualTo(lagSeconds);
    clock.now = time("13:00").minusSeconds(1);
    assertThat(charger.kw(1)).isCloseTo(11.04, EXACTLY);
    clock.now = time("13:00");
    assertThat(charger.kw(1)).isZero();
  }

  @Test
  void onlyTheChargerThatSpeaksVersion21Discharges() {
    policy("{" + hourly(0.9, 0.1) + ",'base_load':30,'limit':60,'hard_limit':true}");
    FakeCharger modern = charger("a", WALLBOX, OcppVersion.V2_1);
    FakeCharger older = charger("b", WALLBOX, OcppVersion.V2_0_1);
    for (FakeCharger charger : List.of(modern, older)) {
      charger.start(1, "t", 0);
      charger.service.needs(
          new StayAddress(1, null),
          new CarNeeds(time("20:00"), 5.0, 11.0, null, null, 60.0, 60.0, 10.0, 20.0));
    }
    settle();

    assertThat(modern.kw(1)).isCloseTo(-10, within(1e-3));
    assertThat(older.kw(1)).isZero();

    passSeconds(360);
    modern.service.read(
        new StayAddress(1, "t"),
        List.of(
            new Reading(time("12:00"), 0.0, 40.0, null, List.of(), null),
            new Reading(modern.now(), 0.0, 41.0, -10.0, List.of(), null)));
    settle();
    assertThat(chargedKwh("a:1:1")).isEqualTo(-1);
  }
}
