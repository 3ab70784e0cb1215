package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.stations.CarNeeds;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Reading;
import org.flexhedra.service.stations.StayAddress;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What chargers' messages, with the habits of real ones, do to a live fleet's cars. */
class StationStaysTest extends InMemoryStations {
  private static final String CAR = "a:1:1";
  private FakeCharger charger;

  @BeforeEach
  void connectACharger() {
    policy(FUSE);
    charger = wallbox("a");
  }

  private void stop(String transaction, Double registerKwh) {
    charger.service.stopped(new StayAddress(null, transaction), registerKwh, charger.now());
    settle();
  }

  @Test
  void stayBecomesACarWithItsStationsWiringAndThenAPastSession() {
    register("a", "{'max_power_kw':7.36,'phases':1,'rotation':'L2','circuit':'row'}");
    String transaction = charger.start(1, 1000);
    settle();
    assertThat(liveCar(CAR).facts().texts())
        .containsAllEntriesOf(
            Map.of(
                "max_power_kw",
                "7.36",
                "phases",
                "1",
                "rotation",
                "L2",
                "circuit",
                "row",
                "transaction",
                transaction,
                "guessed_energy_kwh",
                "20.0",
                "guessed_departure",
                time("16:00").toString()));

    passSeconds(600);
    charger.read(1, transaction, 1001.25, 7.3);
    passSeconds(600);
    stop(transaction, 1002.5);

    assertThat(presentCars()).isEmpty();
    assertThat(alerts()).isEmpty();
    Session past = storage.live().settle(UUID.fromString(fleet), 0, clock.instant()).get(0);
    assertThat(List.of(past.arrival(), past.departure()))
        .containsExactly(time("12:00"), time("12:20"));
    assertThat(past.energyKwh()).isCloseTo(2.5, within(1e-9));
  }

  /** The car takes 1 kWh between readings. */
  @ParameterizedTest
  @CsvSource({
    "1000, 1001 1002 1003 1004, 4",
    "1000, 1 2 3 4, 4",
    "0, 5001 5002 5003 5004, 3",
    "1000, 1001 0 1003 1004, 4",
    "1000, 1001 1000.9 1003 1004, 4",
    "1000, 1001 0 0 1004, 4",
    "0, 1 2 0 4, 4",
    "1000, 1001 1002 1 2, 4",
    "1000, 1001 99999 1003 1004, 4"
  })
  void registerMayCountFromAnywhereDipAndRestart(
      double atStart, String readings, double expectedKwh) {
    String transaction = charger.start(1, atStart);
    for (String kwh : readings.split(" ", -1)) {
      passSeconds(360);
      charger.read(1, transaction, Double.parseDouble(kwh), null);
    }
    settle();

    assertThat(chargedKwh(CAR)).isCloseTo(expectedKwh, within(1e-9));
    assertThat(alerts()).isEmpty();
  }

  @Test
  void readingsMayComeOutOfOrderShareATimeOrFollowTheStop() {
    String first = charger.start(1, 100);
    passSeconds(1800);
    BiConsumer<String, Double> readAt =
        (clockTime, kwh) ->
            charger.service.read(
                new StayAddress(1, first),
                List.of(new Reading(time(clockTime), kwh, null, 11.0, List.of(), null)));
    readAt.accept("12:20", 103.0);
    readAt.accept("12:05", 101.0);
    readAt.accept("12:10", 102.0);
    readAt.accept("12:20", 102.9);
    settle();
    assertThat(chargedKwh(CAR)).isEqualTo(3);

    stop(first, null);
    charger.start(1, 105);
    readAt.accept("12:30", 105.0);
    settle();

    assertThat(chargedKwh(CAR)).isEqualTo(5);
    assertThat(presentCars()).containsExactly("a:1:2");
    assertThat(fact("a:1:2", "charged_kwh")).isNull();
    assertThat(alerts()).isEmpty();
  }

  @Test
  void repeatedStartGetsTheSameTransactionAlsoAfterARestartOrItsStop() {
    Instant start = charger.now();
    String transaction = charger.start(1, 100);
    passSeconds(60);
    charger.read(1, transaction, 100.1, 11.0);
    hubs.set(0, newHub());
    connect(charger, "a", OcppVersion.V1_6);

    assertThat(charger.service.started(1, null, "CARD", 100.0, start).transaction())
        .isEqualTo(transaction);
    settle();
    assertThat(presentCars()).containsExactly(CAR);
    stop(transaction, 100.2);
    assertThat(charger.service.started(1, null, "CARD", 100.0, start).transaction())
        .isEqualTo(transaction);
    settle();
    assertThat(presentCars()).isEmpty();
  }

  @Test
  void stayWithNoStopEndsAtTheNextStartOrWhenItsConnectorIsFree() {
    charger.start(1, 100);
    passSeconds(600);
    charger.start(1, 102);
    passSeconds(600);
    assertThat(presentCars()).containsExactly("a:1:2");

    charger.service.connectorIs(1, ConnectorState.AVAILABLE, null, time("12:09"));
    settle();
    assertThat(presentCars())
        .as("a late state of the time between the cars")
        .containsExactly("a:1:2");
    charger.service.connectorIs(1, ConnectorState.AVAILABLE, null, charger.now());
    settle();
    assertThat(presentCars()).isEmpty();
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"0", "-1"})
  void messagesWithNoUsableTransactionFindTheirStayAtEitherOutlet(String id) {
    charger.start(1, 100);
    charger.start(2, 700);
    passSeconds(600);
    charger.read(1, id, 101, null);
    charger.read(2, id, 700.5, null);
    settle();
    assertThat(List.of(chargedKwh(CAR), chargedKwh("a:2:2"))).containsExactly(1.0, 0.5);
    assertThat(FakeCharger.profileOf(charger.last()).containsKey("transactionId"))
        .isEqualTo(id == null);

    stop(id, 700.75);
    stop(id, 700.75);

    assertThat(presentCars()).containsExactly(CAR);
    assertThat(chargedKwh("a:2:2")).isEqualTo(0.75);
  }

  @Test
  void carThatWasChargingBeforeItsChargerConnectedIsAdopted() {
    charger.read(2, null, 50, 0.0);
    charger.read(1, "77", 500, 11.0);
    settle();

    assertThat(presentCars()).containsExactly(CAR);
    assertThat(number(FakeCharger.profileOf(charger.last()), "transactionId")).isEqualTo(77);
    passSeconds(60);
    stop("77", 500.25);
    charger.read(1, "-1", 500.25, 11.0);
    settle();
    assertThat(presentCars()).isEmpty();
    assertThat(chargedKwh(CAR)).isEqualTo(0.25);
  }

  @Test
  void transactionThatGoesOnAfterAFalseEndIsPlannedAgain() {
    String transaction = charger.start(1, 100);
    passSeconds(60);
    charger.service.connectorIs(1, ConnectorState.AVAILABLE, null, charger.now());
    passSeconds(30);
    charger.read(1, transaction, 100.25, 11.0);
    settle();
    assertThat(presentCars()).containsExactly("a:1:2");
    assertThat(FakeCharger.profileOf(charger.last()).get("transactionId")).hasToString(transaction);

    stop(transaction, 100.5);
    passSeconds(60);
    charger.read(1, transaction, 100.5, 0.0);
    settle();
    assertThat(presentCars()).isEmpty();
  }

  @Test
  void carOnOnePhaseIsPlannedSoOnlyIfItsPowerAgrees() {
    String transaction = charger.start(1, 0);
    for (double kw : new double[] {11, 11, 3.68}) {
      passSeconds(30);
      charger.read(1, transaction, 0, kw, 16.0, 0.0, 0.1);
    }
    passSeconds(30);
    assertThat(fact(CAR, "phases")).isEqualTo("3");

    charger.read(1, transaction, 0.1, 3.68, 16.0, 0.0, 0.1);
    passSeconds(30);
    assertThat(fact(CAR, "phases")).isEqualTo("1");
    assertThat(charger.kw(1)).isCloseTo(3.68, within(1e-9));

    charger.read(1, transaction, 0.2, 11.0, 16.0, 16.0, 16.0);
    settle();
    assertThat(fact(CAR, "phases")).isEqualTo("3");
  }

  @Test
  void carsOwnNeedsCountAlsoBeforeItsTransactionAndARepeatUndoesNoDriversChange() {
    FakeCharger modern = charger("b", "{'max_power_kw':22.08,'phases':3}", OcppVersion.V2_0_1);
    CarNeeds needs =
        new CarNeeds(time("20:00"), 30.0, null, 16.0, Phases.THREE, 60.0, 20.0, null, null);
    modern.service.needs(new StayAddress(1, null), needs);
    modern.start(1, "t", 0);
    settle();
    assertThat(liveCar("b:1:1").facts().texts())
        .containsAllEntriesOf(
            Map.of(
                "departure",
                time("20:00").toString(),
                "energy_kwh",
                "30.0",
                "battery_kwh",
                "60.0",
                "soc",
                "20.0"));
    assertThat(Double.parseDouble(fact("b:1:1", "max_power_kw"))).isCloseTo(11.04, within(1e-9));

    drivers.set(linkOf("b", 1), 1, time("18:00"), null);
    modern.service.needs(new StayAddress(1, null), needs);
    settle();
    assertThat(fact("b:1:1", "departure")).isEqualTo(time("18:00").toString());
  }

  @Test
  void valueThatNoCarCouldMeanIsLeftOutAndTheRestCounts() {
    String transaction = charger.start(1, 0);
    passSeconds(360);
    charger.read(1, transaction, 1, 11_000.0);
    charger.read(1, transaction, Double.NaN, Double.POSITIVE_INFINITY);
    assertThat(
            charger.service.started(Integer.MAX_VALUE, null, null, null, Instant.MAX).isAllowed())
        .isFalse();
    charger.read(1, transaction, 1, 12_000.0);
    settle();

    assertThat(chargedKwh(CAR)).isEqualTo(1);
    assertThat(fact(CAR, "power_kw")).isNull();
    assertThat(station("a").lastError().text()).contains("Give kW, not watts");
  }

  @Test
  void carsAreToldOfOnceTheFleetIsLiveAndComeBackIfDeleted() {
    String gone = charger.start(2, 0);
    settle();
    livePolicies.remove(tenant, fleet);
    passSeconds(60);
    stop(gone, 0.1);
    charger.start(1, 0);
    passSeconds(60);

    policy(FUSE);
    settle();
    assertThat(presentCars()).containsExactly("a:1:2");

    fleets.removeSession(tenant, fleet, "a:1:2");
    passSeconds(1);
    assertThat(presentCars()).containsExactly("a:1:2");
    assertThat(charger.kw(1)).isCloseTo(11.04, within(1e-9));
  }

  @Test
  void queuedMessagesCountWithTheirOwnTimesButNotAsPresentPower() {
    charger.service.closed();
    passSeconds(3600);
    connect(charger, "a", OcppVersion.V1_6);
    String transaction =
        charger.service.started(1, null, "CARD", 10.0, time("12:10")).transaction();
    for (int minute = 11; minute < 50; minute++) {
      charger.service.read(
          new StayAddress(1, transaction),
          List.of(new Reading(time("12:" + minute), (double) minute, null, 11.0, List.of(), null)));
      clock.pass(Duration.ofMillis(300));
    }
    settle();

    assertThat(fact(CAR, "arrival")).isEqualTo(time("12:10").toString());
    assertThat(chargedKwh(CAR)).isEqualTo(39);
    assertThat(fact(CAR, "power_kw")).isNull();
    assertThat(station("a").shape().lagSeconds()).isZero();
  }
}
