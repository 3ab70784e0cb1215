package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.flexhedra.service.stations.Admission;
import org.flexhedra.service.stations.Connector;
import org.flexhedra.service.stations.ConnectorState;
import org.flexhedra.service.stations.Hardware;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationMessage;
import org.flexhedra.service.stations.Stations;
import org.flexhedra.service.stations.StayAddress;
import org.junit.jupiter.api.Test;

/** Registering chargers, and letting them in. */
class StationsTest extends InMemoryStations {
  @Test
  void passwordIsShownOnceIsStoredAsAHashAndComesAsTextOrAsItsBytes() {
    String password = stations.put(tenant, fleet, "bay 1", settings(WALLBOX)).password();

    assertThat(stations.put(tenant, fleet, "bay 1", settings("{'max_power_kw':22}")).password())
        .isNull();
    assertThat(station("bay 1").settings().maxPowerKw()).isEqualTo(22);
    assertThat(station("bay 1").toString()).doesNotContain(password);
    assertThat(admit("bay 1", password)).isInstanceOf(Admission.Admitted.class);
    assertThat(hubs.get(0).admit(fleet, "bay 1", HexFormat.of().parseHex(password)))
        .isInstanceOf(Admission.Admitted.class);
    assertThat(List.of(admit("bay 1", ""), admit("bay 1", password + "0")))
        .containsOnly(Admission.Refused.WRONG_PASSWORD);
    assertThat(
            List.of(
                admit("bay 2", password),
                admit("bay 1\0", password),
                hubs.get(0).admit("no id", "bay 1", new byte[0])))
        .containsOnly(Admission.Refused.UNKNOWN_STATION);
  }

  @Test
  void newPasswordOrRemovalClosesTheConnectionOnAnyReplica() {
    policy(FUSE);
    FakeCharger renewed = wallbox("a");
    FakeCharger removed = wallbox("b");
    renewed.start(1, 0);
    removed.start(1, 0);
    settle();

    String password = stations.renewPassword(tenant, fleet, "a").password();
    removed.service.stopped(new StayAddress(1, "1"), 0.0, removed.now());
    stations.remove(tenant, fleet, "b", false);
    settle();

    assertThat(List.of(renewed.closedFor, removed.closedFor)).doesNotContainNull();
    assertThat(admit("a", passwords.get("a"))).isEqualTo(Admission.Refused.WRONG_PASSWORD);
    assertThat(admit("a", password)).isInstanceOf(Admission.Admitted.class);
    assertThat(presentCars()).containsExactly("a:1:1");
    assertThat(conditionOf("a:1:1")).isEqualTo("offline");
  }

  @Test
  void badSettingsAreRefusedByName() {
    Map.of(
            "{}",
            "max_power_kw is missing",
            "{'max_power_kw':11000}",
            "max_power_kw: \"11000\" is out of range",
            "{'max_power_kw':11,'fallback_kw':12}",
            "fallback_kw",
            "{'max_power_kw':11,'rotation':'L4'}",
            "rotation: \"L4\"",
            "{'max_power_kw':11,'phases':3,'rotation':'L2'}",
            "too few lines",
            "{'max_power_kw':11,'unit':'kW'}",
            "Give A or W",
            "{'max_power_kw':11,'max_periods':1}",
            "max_periods",
            "{'max_power_kw':11,'power':1}",
            "power")
        .forEach(
            (json, words) -> assertThatThrownBy(() -> settings(json)).hasMessageContaining(words));
    for (String id : List.of("", "a:b", "a/b", " a", "..", "x".repeat(49))) {
      assertThatThrownBy(() -> register(id, WALLBOX))
          .hasMessageContaining("cannot be a station's id");
    }
  }

  @Test
  void manyAreRegisteredAllOrNoneAndWithinTheTenantsLimit() {
    Tenant small = tenant(new TenantLimits(10, 1, 1, 60, null, 2));
    String own = fleets.create(small, "Small").toString();
    List<Stations.Entry> entries =
        Stream.of("a", "b", "c").map(id -> new Stations.Entry(id, settings(WALLBOX), "")).toList();

    assertRefused(
        ErrorKind.TOO_LARGE, "max_stations is 2", () -> stations.putAll(small, own, entries));
    assertThatThrownBy(() -> stations.putAll(small, own, List.of(entries.get(0), entries.get(0))))
        .hasMessageContaining("twice");
    assertThat(stations.list(small, own, new ListPage(0, 9))).isEmpty();
    assertThat(stations.putAll(small, own, entries.subList(0, 2)))
        .extracting(Stations.Registered::password)
        .doesNotContainNull()
        .doesNotHaveDuplicates();
    assertThat(stations.putAll(small, own, entries.subList(0, 2)))
        .extracting(Stations.Registered::password)
        .containsOnlyNulls();
    assertRefused(ErrorKind.NOT_FOUND, "fleet", () -> stations.find(tenant, own, "a"));
  }

  @Test
  void stationsAndThePolicyMustAgreeOnTheirCircuits() {
    policy("{'prices':0.25,'circuits':[{'circuit':'row','limit_kw':10}]}");
    assertThatThrownBy(() -> register("a", "{'max_power_kw':11,'circuit':'hall'}"))
        .hasMessageContaining("circuit: \"hall\" is not in");
    register("a", "{'max_power_kw':11,'circuit':'row'}");

    assertThatThrownBy(
            () -> policy("{'prices':0.25,'circuits':[{'circuit':'hall','limit_kw':10}]}"))
        .hasMessageContaining("Station \"a\", circuit: \"row\" is not in");
    assertThat(stations.warnings(tenant, fleet).apply(station("a")).orElseThrow())
        .contains("hard_limit");
  }

  @Test
  void onlyListedCardsMayCharge() {
    policy("{'prices':0.25,'tags':['ab12']}");
    FakeCharger charger = charger("a", "{'max_power_kw':11,'connectors':2}", OcppVersion.V2_0_1);

    assertThat(List.of(charger.service.mayCharge("AB12"), charger.service.mayCharge("other")))
        .containsExactly(true, false);
    assertThat(charger.service.started(1, "t1", "other", 0.0, charger.now()).isAllowed()).isFalse();
    assertThat(charger.service.started(2, "t2", null, 0.0, charger.now()).isAllowed()).isFalse();
    assertThat(station("a").lastError().text()).contains("\"other\" was refused", "tags");
    passSeconds(5);
    assertThat(presentCars()).isEmpty();

    assertThat(charger.service.started(2, "t2", "AB12", null, charger.now()).isAllowed()).isTrue();
    settle();
    assertThat(presentCars()).containsExactly("a:2:2");
    assertThat(fact("a:2:2", "driver")).isEqualTo("AB12");
    assertThat(charger.kw(1)).isZero();
  }

  @Test
  void floodIsRefusedAndHurtsNoOtherCharger() {
    FakeCharger flooding = wallbox("a");
    FakeCharger other = wallbox("b");

    assertThat(IntStream.range(0, 10_000).filter(frame -> flooding.service.mayReceive()).count())
        .isEqualTo(500);
    assertThat(other.service.mayReceive()).isTrue();
    IntStream.range(0, 100).forEach(again -> admit("b", "wrong"));
    assertThat(admit("b", passwords.get("b"))).isInstanceOf(Admission.Admitted.class);
    assertThat(IntStream.range(0, 30).mapToObj(again -> admit("a", passwords.get("a"))))
        .endsWith(Admission.Refused.TOO_MANY);

    passSeconds(2);
    assertThat(flooding.service.mayReceive()).isTrue();
    assertThat(admit("a", passwords.get("a"))).isInstanceOf(Admission.Admitted.class);
  }

  @Test
  void stateFaultsAndMessagesAreShown() {
    FakeCharger charger = wallbox("a");
    charger.service.booted("Acme", "Box\n2", "1.0");
    charger.service.connectorIs(2, ConnectorState.FAULTED, "GroundFailure", charger.now());
    charger.service.log(StationMessage.Direction.FROM_CHARGER, "Heartbeat", "x".repeat(5000));
    settle();

    Station station = station("a");
    assertThat(station.isConnected()).isTrue();
    assertThat(station.hardware().make()).isEqualTo(new Hardware.Make("Acme", "Box 2", "1.0"));
    assertThat(station.connectors())
        .extracting(Connector::state)
        .containsExactly(null, ConnectorState.FAULTED);
    assertThat(station.lastError().text()).isEqualTo("Connector 2 reports a fault: GroundFailure");
    assertThat(stations.messages(tenant, fleet, "a"))
        .singleElement()
        .satisfies(message -> assertThat(message.text()).hasSizeBetween(1000, 1003));
    charger.service.closed();
    assertThat(station("a").isConnected()).isFalse();
  }

  @Test
  void failedSignInIsNotedOnceAMinuteUntilTheChargerConnects() {
    register("a", WALLBOX);
    admit("a", "guess");
    Station.Fault first = station("a").lastError();
    assertThat(first.text()).contains("password").doesNotContain("guess");
    clock.pass(Duration.ofSeconds(59));
    admit("a", "");
    assertThat(station("a").lastError()).isEqualTo(first);
    clock.pass(Duration.ofSeconds(1));
    admit("a", "guess");
    assertThat(station("a").lastError().time()).isEqualTo(clock.millis());

    connect(new FakeCharger(clock), "a", OcppVersion.V1_6);
    admit("a", "guess");
    assertThat(station("a").lastError()).isNull();
  }
}
