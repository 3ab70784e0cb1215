package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.Event;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class LiveAlertsTest extends InMemoryLive {
  @BeforeEach
  void goLive() {
    policy("{'prices':0.2,'batteries':[{'id':'store','battery_kwh':9,'soc':50,'max_power_kw':3}]}");
  }

  /** Sends events one by one. Only the last is ignored, for a reason that has some words. */
  private void assertIgnored(String id, String words, String... each) {
    List.of(each).subList(0, each.length - 1).forEach(this::send);
    assertThat(alerts()).doesNotContain("ignored_event " + id);
    send(each[each.length - 1]);
    assertThat(status().alerts().items())
        .filteredOn(alert -> id.equals(alert.id()) && alert.kind() == Alert.Kind.IGNORED_EVENT)
        .singleElement()
        .satisfies(alert -> assertThat(alert.message()).contains('"' + id + '"', words));
  }

  private static String arrival(String id, String clockTime) {
    return arrive(id, "18:00", 5, dated(clockTime));
  }

  @Test
  void eachEventThatHasNoEffectIsReported() {
    String older = "older than the car's latest stay";
    assertIgnored("a", older, arrival("a", "11:00"), leave("a", dated("10:00")));
    assertIgnored("b", older, arrival("b", "11:00"), arrive("b", "18:00", 9, dated("10:00")));
    assertIgnored(
        "c", older, arrival("c", "11:00"), update("c", "'charge_now':true" + dated("10:00")));
    assertIgnored(
        "d",
        "did not set energy_kwh",
        arrival("d", "11:00"),
        update("d", "'energy_kwh':7" + dated("11:30")),
        update("d", "'energy_kwh':6" + dated("11:20")));
    assertIgnored(
        "e",
        "stay is over",
        arrival("e", "11:00"),
        leave("e", ""),
        update("e", "'charge_now':true"));
    assertIgnored(
        "f",
        "stay is over",
        arrival("f", "10:00"),
        leave("f", dated("11:00")),
        update("f", "'charged_kwh':3"));
    assertIgnored(
        "g",
        "taken for a repeat",
        arrive("g", "18:00", 5, ""),
        leave("g", ""),
        arrive("g", "18:00", 5, ""));
    assertIgnored("h", "taken for a repeat", arrival("h", "10:00"), arrival("h", "11:00"));
    assertIgnored("i", "before the car's leave", leave("i", dated("11:00")), arrival("i", "10:00"));
    assertIgnored(
        "j",
        "left already",
        arrival("j", "10:00"),
        leave("j", dated("10:30")),
        leave("j", dated("11:30")));
    assertIgnored(
        "k",
        "update that gave charge_now",
        update("k", "'charge_now':true" + dated("10:00")),
        arrival("k", "11:00"));
    assertIgnored(
        "l",
        "departure is long past",
        "{'type':'arrive','id':'l','time':'2026-01-13T08:00Z','departure':'2026-01-13T18:00Z','energy_kwh':5,'max_power_kw':10}");
    assertIgnored("m", "describes a battery", arrival("m", "11:00"), update("m", "'soc':40"));
    assertIgnored(
        "store",
        "a later reading",
        update("store", "'soc':60" + dated("11:00")),
        update("store", "'soc':70" + dated("10:00")));
  }

  /** Each was right when it was checked, before another request or a new policy was stored. */
  @Test
  void eventsThatNoLongerFitAreReported() {
    send(arrival("a", "11:00"));
    Map<String, String> unfit =
        Map.of(
            "departure",
            time("18:00").toString(),
            "energy_kwh",
            "5.0",
            "max_power_kw",
            "10.0",
            "min_energy_kwh",
            "6.0");
    long now = clock.now.toEpochMilli();
    storage
        .live()
        .addEvents(
            UUID.fromString(fleet),
            List.of(
                new Event(Event.Type.UPDATE, "a", now, false, Map.of("min_energy_kwh", "6.0")),
                new Event(Event.Type.ARRIVE, "b", now, false, unfit)));
    send();
    assertThat(alerts()).containsExactly("unplanned b", "ignored_event a");
    send(update("b", "'energy_kwh':6"));
    assertThat(alerts()).containsExactly("ignored_event a");
  }

  @Test
  void ordinaryStayWithRepeatsAndReadingsOutOfOrderRaisesNothing() {
    for (String event :
        List.of(
            update("a", "'energy_kwh':6" + dated("10:01")),
            arrival("a", "10:00"),
            update("a", "'charged_kwh':2" + dated("10:40")),
            update("a", "'charged_kwh':1" + dated("10:20")),
            leave("a", dated("11:00")),
            update("a", "'charged_kwh':3" + dated("11:01")),
            arrival("a", "11:30"),
            leave("a", dated("11:00")),
            arrival("a", "10:00"))) {
      send(event);
      send(event);
    }
    assertThat(runs("a")).isNotEmpty();
    assertThat(alerts()).isEmpty();
  }

  @Test
  void stateIsAnAlertForAsLongAsItLasts() {
    send(update("early", "'energy_kwh':1"), leave("typo", ""), arrive("greedy", "13:00", 25, ""));
    pass(Duration.ofMinutes(30));
    assertThat(alerts())
        .containsExactlyInAnyOrder("at_risk greedy", "no_arrival early", "no_arrival typo");
    assertThat(status().alerts().items().get(0).message())
        .isEqualTo("\"greedy\" will be 15 kWh short when it is to leave.");
    send(arrive("early", "18:00", 1, ""), update("greedy", "'departure':'2026-01-15T18:00Z'"));
    assertThat(alerts()).containsExactly("no_arrival typo");
    pass(Duration.ofDays(1));
    assertThat(alerts()).isEmpty();
  }

  @Test
  void alertsOutlastARestartAndAreBoundedInNumberAndAge() {
    send(arrival("first", "11:00"), update("first", "'energy_kwh':6" + dated("12:20")));
    clock.now = time("13:00");
    send(
        IntStream.range(0, 60)
            .mapToObj(
                car -> arrival("car " + car, "11:00") + "," + leave("car " + car, dated("10:00")))
            .toArray(String[]::new));
    replica = newReplica();
    pass(Duration.ofHours(22));
    assertThat(alerts())
        .hasSize(52)
        .startsWith("ignored_event car 59")
        .endsWith("ignored_event car 10", "ignored_event null", "clock first");
    pass(Duration.ofHours(1));
    assertThat(alerts()).hasSize(51).doesNotContain("clock first");
    pass(Duration.ofHours(1));
    assertThat(alerts()).isEmpty();
  }
}
