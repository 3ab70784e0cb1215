package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.service.live.LiveQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A default profile does not end with its car's stay, so its charger is told to clear it. */
class LiveClearingTest extends InMemoryLive {
  private static final String AT_THE_HALL = ",'station':'hall','connector':1";

  private long arrived;
  private Object profileId;

  @BeforeEach
  void carWithNoTransactionArrives() {
    policy("{'prices':0.2}");
    send(arrive("a", "16:00", 8, AT_THE_HALL));
    arrived = status().revision();
    profileId = at(car("a", "1.6"), "payload", "csChargingProfiles", "chargingProfileId");
  }

  private List<?> listed(String field, long since, String version) {
    String json = questions.changes(tenant, fleet, since, version).payloads();
    return (List<?>) JsonTree.read(json.getBytes(StandardCharsets.UTF_8)).get(field);
  }

  private void assertCleared(long since) {
    assertThat(listed("clear", since, "1.6"))
        .isEqualTo(
            List.of(Map.of("id", "a", "station", "hall", "payload", Map.of("id", profileId))));
  }

  @ParameterizedTest
  @CsvSource({"1.6,id", "2.0.1,chargingProfileId", "2.1,chargingProfileId"})
  void carThatLeavesIsClearedOnceAndIsNotAmongTheChanged(String version, String key) {
    assertThat(listed("clear", 0, version)).isEmpty();
    assertThat(send(leave("a", ""))).isEmpty();
    assertThat(at(listed("clear", arrived, version), 0, "payload"))
        .isEqualTo(Map.of(key, profileId));
    assertThat(listed("cars", arrived, version)).isEmpty();
    long left = status().revision();
    pass(Duration.ofHours(1));
    assertThat(listed("clear", left, version)).isEmpty();
    assertCleared(arrived);
    assertCleared(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'transaction':7", "'connector':2", "'station':'yard'"})
  void carThatGainsATransactionOrMovesIsClearedWhereItWas(String change) {
    // Another replica knows the old place only from the store.
    clock.pass(Duration.ofMinutes(1));
    replica = newReplica();
    assertThat(send(update("a", change))).containsExactly("a");
    assertCleared(arrived);
    assertThat(
            at(
                listed("cars", arrived, "1.6"),
                0,
                "payload",
                "csChargingProfiles",
                "chargingProfileId"))
        .isEqualTo(profileId);
  }

  @Test
  void carThatIsDeletedIsCleared() {
    changedBy(() -> liveSessions.removed(UUID.fromString(fleet), "a"));
    assertCleared(arrived);
  }

  @Test
  void carWhoseLeaveNeverComesIsCleared() {
    pass(Duration.ofHours(29));
    assertCleared(0);
  }

  @Test
  void newStayElsewhereClearsTheLastOne() {
    clock.pass(Duration.ofHours(1));
    send(arrive("a", "18:00", 8, ",'station':'yard','time':'" + time("13:00") + "'"));
    assertCleared(arrived);
  }

  @Test
  void newScheduleAndProfileOfATransactionNeedNoClearing() {
    assertThat(send(update("a", "'energy_kwh':12"), arrive("b", "16:00", 8, ",'transaction':7")))
        .contains("a", "b");
    send(leave("b", ""));
    assertThat(listed("clear", arrived, "1.6")).isEmpty();
  }

  @Test
  void clientThatKeepsNoRevisionDoesNotClearAProfileThatIsInUse() {
    send(update("a", "'transaction':7"));
    assertThat(listed("clear", 0, "1.6")).isEmpty();
  }

  @Test
  void clientThatIsBehindWhatIsKeptIsStillTold() {
    send(leave("a", ""));
    long left = status().revision();
    IntStream.rangeClosed(0, LiveQueue.KEPT_REVISIONS).forEach(again -> send(leave("none", "")));
    assertCleared(arrived);
    assertThat(listed("clear", left, "1.6")).isEmpty();
  }

  /** Stations keep each profile under its id, until it is replaced or cleared. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void stationsEndWithJustTheDefaultProfilesOfTheCarsThatArePresent(int seed) {
    Random random = new Random(seed);
    Map<List<Object>, Object> held = new HashMap<>();
    List<String> present = new ArrayList<>(List.of("a"));
    long seen = 0;
    for (int turn = 0; turn < 120; turn++) {
      clock.pass(Duration.ofSeconds(30));
      send(randomEvent(random, present));
      if (random.nextInt(4) == 0) {
        long since = random.nextInt(5) == 0 ? 0 : seen;
        listed("clear", since, "1.6")
            .forEach(
                entry -> held.remove(List.of(at(entry, "station"), at(entry, "payload", "id"))));
        listed("cars", since, "1.6").forEach(car -> hold(held, car));
        seen = status().revision();
        Map<List<Object>, Object> expected = new HashMap<>();
        present.forEach(id -> hold(expected, car(id, "1.6")));
        // The profile of a transaction ends with the transaction, and nobody clears it.
        assertThat(held).containsAllEntriesOf(expected);
        held.keySet().removeAll(expected.keySet());
        assertThat(held.values()).allMatch(payload -> payload.toString().contains("TxProfile"));
        held.putAll(expected);
      }
    }
  }

  private static void hold(Map<List<Object>, Object> held, Object car) {
    held.put(
        List.of(at(car, "station"), at(car, "payload", "csChargingProfiles", "chargingProfileId")),
        at(car, "payload"));
  }

  private String randomEvent(Random random, List<String> present) {
    String id = List.of("a", "b", "c").get(random.nextInt(3));
    String now = ",'time':'" + clock.instant() + "'";
    String place =
        "'station':'s%d','connector':%d".formatted(random.nextInt(2), 1 + random.nextInt(2));
    if (!present.contains(id)) {
      present.add(id);
      return arrive(id, "20:00", 8, "," + place + now);
    }
    return switch (random.nextInt(4)) {
      case 0 -> update(id, place + now);
      case 1 -> update(id, "'transaction':" + random.nextInt(1000) + now);
      case 2 -> arrive(id, "20:00", 1 + 9 * random.nextDouble(), "," + place + now);
      default -> {
        present.remove(id);
        yield leave(id, now);
      }
    };
  }
}
