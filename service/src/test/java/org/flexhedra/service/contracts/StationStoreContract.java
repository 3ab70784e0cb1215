package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.live.LiveFleet;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationMessage;
import org.flexhedra.service.stations.StationSettings;
import org.flexhedra.service.stations.StationStore;
import org.junit.jupiter.api.Test;

public interface StationStoreContract extends HasStorage {
  private Station added(StoredFleet fleet, String id) {
    Station station =
        Station.registered(
            new Station.Registration(UUID.randomUUID(), fleet.tenantId(), fleet.id(), id, "hash"),
            StationSettings.read(
                Map.of(
                    "max_power_kw",
                    "11",
                    "phases",
                    "1",
                    "rotation",
                    "L2",
                    "circuit",
                    "Röw",
                    "connectors",
                    "2",
                    "unit",
                    "W"),
                ""));
    storage().stations().add(station);
    return station;
  }

  private Station connect(Station station, UUID replica) {
    Station connected =
        new Station(
            station.registration(),
            station.settings(),
            3,
            new Station.Contact(UUID.randomUUID(), replica, 1),
            station.hardware(),
            station.connectors(),
            station.stays(),
            new Station.Fault(2, "A \0 fault"));
    storage()
        .transactions()
        .atomically(
            () -> {
              assertThat(storage().stations().lock(station.key())).isPresent();
              storage().stations().save(connected);
              return connected;
            });
    return connected;
  }

  @Test
  default void stationsAreKeptByFleetAndGoWithIt() {
    StationStore stations = storage().stations();
    Tenant tenant = storage().tenant(1);
    StoredFleet fleet = storage().fleet(tenant);
    StoredFleet other = storage().fleet(tenant);
    Station lower = added(fleet, "a");
    Station upper = added(fleet, "B");
    Station elsewhere = added(other, "a");
    added(storage().fleet(storage().tenant(1)), "a");

    assertThat(stations.find(fleet.id(), "a")).contains(lower);
    assertThat(stations.find(fleet.id(), "b")).isEmpty();
    assertThat(stations.list(fleet.id(), Storage.ALL)).containsExactly(upper, lower);
    assertThat(stations.list(fleet.id(), new ListPage(1, 1))).containsExactly(lower);
    assertThat(storage().live().stations(fleet.id()))
        .containsExactly(upper.forPlans(), lower.forPlans());
    assertThat(stations.count(tenant.id())).isEqualTo(3);

    stations.remove(upper.key());
    assertThat(stations.get(upper.key())).isEmpty();
    storage().fleets().remove(fleet.id());
    assertThat(stations.get(lower.key())).isEmpty();
    assertThat(stations.lock(lower.key())).isEmpty();
    assertThat(stations.get(elsewhere.key())).contains(elsewhere);
  }

  @Test
  default void changedStationsGiveThePolicyANewVersionAndCallForAPlan() {
    LiveStore live = storage().live();
    UUID id = storage().fleet(storage().tenant(1)).id();
    Instant setAt = Storage.nextTime();
    live.stationsChanged(id);
    assertThat(live.get(id)).isEmpty();
    live.setPolicy(id, "{}", setAt, null, Duration.ofHours(1));
    LiveFleet before = live.get(id).orElseThrow();

    live.stationsChanged(id);

    LiveFleet after = live.get(id).orElseThrow();
    assertThat(after.policyVersion()).isGreaterThan(before.policyVersion());
    assertThat(after.calls()).isGreaterThan(before.calls());
    assertThat(live.policy(id))
        .contains(new LiveStore.StoredPolicy(after.policyVersion(), "{}", setAt));
  }

  @Test
  default void connectionsAreAbandonedOnceTheirReplicaIsNoLongerKeptAlive() {
    StationStore stations = storage().stations();
    StoredFleet fleet = storage().fleet(storage().tenant(1));
    UUID replica = UUID.randomUUID();
    Instant now = Storage.nextTime();
    added(fleet, "idle");
    Station connected = connect(added(fleet, "a"), replica);
    StationStore.Held held =
        new StationStore.Held(connected.key(), connected.contact().connection(), 3);

    assertThat(stations.get(connected.key())).contains(connected);
    assertThat(stations.heldBy(replica)).containsExactly(held);
    assertThat(stations.heldBy(UUID.randomUUID())).isEmpty();
    assertThat(stations.abandoned(now, 10)).containsExactly(held);
    stations.keepAlive(replica, now.plusSeconds(1));
    stations.keepAlive(replica, now.plusSeconds(10));
    assertThat(stations.abandoned(now.plusSeconds(9), 10)).isEmpty();
    assertThat(stations.abandoned(now.plusSeconds(10), 10)).containsExactly(held);
  }

  @Test
  default void onlyTheLatestMessagesOfEachStationAreKept() {
    StationStore stations = storage().stations();
    StoredFleet fleet = storage().fleet(storage().tenant(1));
    UUID busy = added(fleet, "busy").key();
    UUID quiet = added(fleet, "quiet").key();
    List<StationMessage> all =
        IntStream.range(0, 130)
            .mapToObj(
                index ->
                    new StationMessage(
                        index,
                        StationMessage.Direction.FROM_CHARGER,
                        "Heartbeat",
                        "[\"\0\\" + index))
            .toList();

    stations.addMessages(
        Map.of(busy, all.subList(0, 70), quiet, all.subList(0, 1), UUID.randomUUID(), all));
    stations.addMessages(Map.of(busy, all.subList(70, 130)));

    assertThat(stations.messages(busy))
        .isEqualTo(
            IntStream.range(0, StationStore.KEPT_MESSAGES)
                .mapToObj(back -> all.get(129 - back))
                .toList());
    assertThat(stations.messages(quiet)).containsExactly(all.get(0));
    stations.remove(busy);
    assertThat(stations.messages(busy)).isEmpty();
  }
}
