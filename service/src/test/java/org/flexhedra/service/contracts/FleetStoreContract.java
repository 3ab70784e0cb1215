package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.KeptLog;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.plans.PlanJob;
import org.junit.jupiter.api.Test;

public interface FleetStoreContract extends HasStorage {
  @Test
  default void fleetsAreTheirTenantsAloneNewestFirst() {
    Tenant tenant = storage().tenant(1);
    StoredFleet first = storage().fleet(tenant);
    StoredFleet second = storage().fleet(tenant);
    StoredFleet foreign = storage().fleet(storage().tenant(1));
    assertThat(storage().fleets().list(tenant.id(), Storage.ALL)).containsExactly(second, first);
    assertThat(storage().fleets().get(tenant.id(), first.id()).orElseThrow().facts())
        .isEqualTo(Storage.FACTS);
    assertThat(storage().fleets().get(tenant.id(), foreign.id())).isEmpty();
  }

  @Test
  default void uploadKeepsEveryDigitLineAndColumn() {
    Session.Builder full = Storage.van("Łódź\n1").line(7).minEnergyKwh(0.1).minPowerKw(0);
    Stream.of(Detail.values())
        .forEach(
            detail ->
                full.detail(
                    detail,
                    detail
                        .type()
                        .parse(
                            switch (detail.type()) {
                              case TIME -> "2030-01-01T00:00:00Z";
                              case CURVE -> "0:150 80.5:150 100:15";
                              case ROTATION -> "L2";
                              default -> "2";
                            })));
    Upload upload =
        new Upload(
            Fleet.of(full.build(), Storage.van("plain").build()),
            List.of(new Problem(4, "", Problem.Action.SKIPPED, "there is no arrival")),
            List.of(new ReadingNote("log", "CSV", List.of("A warning."))));
    Upload read =
        storage()
            .fleets()
            .upload(storage().upload(storage().fleet(storage().tenant(1)), upload).uploadId())
            .orElseThrow();
    assertThat(read.fleet()).containsExactlyElementsOf(upload.fleet());
    assertThat(read.fleet().session(0).statedDeparture())
        .contains(Instant.parse("2030-01-01T00:00:00Z"));
    assertThat(read.fleet())
        .map(session -> session.line() + " " + session.statedMinPowerKw())
        .containsExactly("7 0.0", "0 NaN");
    assertThat(List.of(read.skipped(), read.readings()))
        .containsExactly(upload.skipped(), upload.readings());
  }

  @Test
  default void refusedChangeLeavesTheFleetAndARemovedOneTakesItsPlans() {
    Tenant tenant = storage().tenant(1);
    StoredFleet fleet = storage().fleet(tenant);
    PlanJob plan = storage().plan(tenant, fleet);
    assertThatThrownBy(
            () ->
                storage()
                    .fleets()
                    .change(
                        fleet.id(),
                        old -> {
                          throw new InvalidInputException("No.");
                        }))
        .hasMessage("No.");
    assertThat(storage().fleets().get(tenant.id(), fleet.id())).hasValue(fleet);
    storage().fleets().remove(fleet.id());
    assertThat(storage().plans().get(tenant.id(), plan.id())).isEmpty();
    assertThatThrownBy(() -> storage().plan(tenant, fleet))
        .isInstanceOfSatisfying(
            InvalidInputException.class,
            refused -> assertThat(refused.kind()).isEqualTo(ErrorKind.CONFLICT));
  }

  @Test
  default void largeUploadStreamsAgainAndAgain() {
    Fleet many =
        Fleet.of(
            IntStream.range(0, 50_000).mapToObj(car -> Storage.van("van " + car).build()).toList());
    Iterable<Session> streamed =
        storage()
            .fleets()
            .sessions(
                storage()
                    .upload(
                        storage().fleet(storage().tenant(1)),
                        new Upload(many, List.of(), List.of()))
                    .uploadId());
    org.junit.jupiter.api.Assertions.assertIterableEquals(many, streamed);
    org.junit.jupiter.api.Assertions.assertIterableEquals(many, streamed);
  }

  @Test
  default void historyIsReplacedAndGoesWithItsFleet() {
    FleetStore store = storage().fleets();
    UUID id = storage().fleet(storage().tenant(1)).id();
    assertThat(store.historyFacts(id)).isEmpty();
    for (String name : List.of("first", "second")) {
      store.setHistory(
          id,
          new FleetStore.Change(
              new Upload(Fleet.of(Storage.van(name).build()), List.of(), List.of()),
              Storage.FACTS));
      assertThat(store.history(id, session -> session).orElseThrow().fleet())
          .containsExactly(Storage.van(name).build());
    }
    assertThat(store.historyFacts(id)).contains(Storage.FACTS);
    store.remove(id);
    assertThat(store.history(id, session -> session)).isEmpty();
  }

  @Test
  default void logsAreKeptInOrderAndGoWithTheirFleet() throws IOException {
    FleetStore store = storage().fleets();
    UUID id = storage().fleet(storage().tenant(1)).id();
    byte[] content = new byte[5 << 20];
    new Random(1).nextBytes(content);
    List<KeptLog> logs =
        Stream.of("c", "a", "b")
            .map(name -> new KeptLog(UUID.randomUUID(), false, name, 1, 2, Storage.FACTS.answers()))
            .toList();
    logs.forEach(log -> store.addLog(id, log, log.name().equals("a") ? content : new byte[1]));
    assertThat(store.logs(id)).isEqualTo(logs);
    assertThat(store.openLog(logs.get(1).id()).readAllBytes()).isEqualTo(content);
    store.removeLog(logs.get(1).id());
    assertThat(store.logs(id)).map(KeptLog::name).containsExactly("c", "b");
    store.remove(id);
    store.addLog(id, logs.get(1), new byte[1]);
    assertThat(store.logs(id)).isEmpty();
  }
}
