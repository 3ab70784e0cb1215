package org.flexhedra.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventBuilder;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.junit.jupiter.api.Test;

class LiveEventsTest extends InMemoryLive {
  private static final String PRICES = hourly(0.3, 0.1, 0.2, 0.4);

  @Test
  void eventsThatComeTogetherShareOnePlanAndRepeatsChangeNothing() {
    assertRefused(ErrorKind.CONFLICT, "not live", () -> accept(leave("a", "")));
    assertThat(status().revision()).isZero();
    policy("{" + PRICES + ",'limit':10}");
    String first = arrive("a", "16:00", 10, "");
    accept(first);
    accept(arrive("b", "14:00", 10, ""));
    assertThat(status().pending()).isEqualTo(2);
    assertThat(send()).containsExactlyInAnyOrder("a", "b");
    assertThat(status().revision()).isEqualTo(2);
    assertThat(runs("a")).containsExactly(run("14:00", "15:00", 10));
    assertThat(runs("b")).containsExactly(run("13:00", "14:00", 10));
    assertThat(number(summary(), "cost")).isEqualTo(3);

    clock.pass(Duration.ofMinutes(7));
    assertThat(send(update("a", "'energy_kwh':5"))).containsExactly("a");
    assertThat(send(first, update("b", "'energy_kwh':10,'charged_kwh':0"), leave("never-came", "")))
        .isEmpty();
    assertThat(runs("a")).containsExactly(run("14:00", "15:00", 5));
    assertThat(send(leave("a", ""), first)).isEmpty();
    assertRefused(ErrorKind.NOT_FOUND, "has left", () -> runs("a"));
  }

  @Test
  void anyOrderOfEventsWithRepeatsEndsTheSame() {
    clock.pass(Duration.ofMinutes(30));
    List<String> story =
        List.of(
            arrive("a", "14:00", 3, dated("12:00")),
            update("a", "'energy_kwh':20" + dated("12:05")),
            update("a", "'departure':'2026-01-15T16:00Z','energy_kwh':14" + dated("12:10")),
            update("a", "'charged_kwh':1" + dated("12:15")),
            update("a", "'charged_kwh':4" + dated("12:20")),
            arrive("b", "15:00", 5, dated("12:01")),
            leave("b", dated("12:02")),
            update("b", "'charged_kwh':2" + dated("12:03")),
            arrive("c", "18:00", 9, ",'min_energy_kwh':5" + dated("12:01")),
            update("c", "'charged_kwh':1" + dated("12:09")),
            leave("c", dated("12:10")),
            arrive("c", "14:00", 10, dated("12:20")));
    for (int seed = 0; seed < 60; seed++) {
      fleet = fleets.create(tenant, "Depot").toString();
      policy("{" + PRICES + "}");
      List<String> shuffled = new ArrayList<>(story);
      shuffled.addAll(story.subList(seed % story.size(), story.size()));
      Collections.shuffle(shuffled, new Random(seed));
      shuffled.forEach(this::send);
      assertThat(List.of(runs("a"), runs("c")))
          .as("seed " + seed)
          .allMatch(List.of(run("13:00", "14:00", 10))::equals);
      assertRefused(ErrorKind.NOT_FOUND, "has left", () -> runs("b"));
    }
  }

  @Test
  void badEventRefusesItsRequestWithItsIndexAndField() {
    policy(
        "{'circuits':[{'circuit':'row','limit_kw':5}],'ocpp':{'version':'1.6'},'batteries':[{'id':'store','battery_kwh':9,'soc':50,'max_power_kw':3}]}");
    send(arrive("a", "16:00", 10, ""));
    Map.ofEntries(
            Map.entry("{'id':'b'}", "type"),
            Map.entry("{'type':'upload','id':'b'}", "type"),
            Map.entry("{'type':'leave'}", "id"),
            Map.entry(leave("store", ""), "id"),
            Map.entry(leave("a", ",'energy_kwh':1"), "energy_kwh"),
            Map.entry(leave("a", ",'time':'2026-03-01T00:00Z'"), "time"),
            Map.entry("{'type':'arrive','id':'b','energy_kwh':1,'max_power_kw':1}", "departure"),
            Map.entry(
                "{'type':'arrive','id':'b','departure':'2026-01-16','max_power_kw':1}",
                "energy_kwh"),
            Map.entry(
                "{'type':'arrive','id':'b','departure':'2026-01-16','energy_kwh':1}",
                "max_power_kw"),
            Map.entry(arrive("b", "11:00", 1, ""), "departure"),
            Map.entry(arrive("b", "16:00", -1, ""), "energy_kwh"),
            Map.entry(arrive("b", "16:00", 1, ",'circuit':'rwo'"), "circuit"),
            Map.entry(arrive("b", "16:00", 1, ",'transaction':'T-1'"), "transaction"),
            Map.entry(update("a", "'departure':'2026-01-15T11:00Z'"), "departure"),
            Map.entry(update("a", "'departure':'tomorrow'"), "departure"),
            Map.entry(update("a", "'min_energy_kwh':11"), "min_energy_kwh"),
            Map.entry(update("a", "'max_discharge_kw':11"), "max_discharge_kw"),
            Map.entry(update("a", "'soc':101"), "soc"),
            Map.entry(update("a", "'phases':4"), "phases"),
            Map.entry(update("a", "'charge_now':'yes'"), "charge_now"),
            Map.entry(update("a", "'charged_kwh':'3 kWh'"), "charged_kwh"),
            Map.entry(update("a", "'charged_kwh':1500"), "charged_kwh"),
            Map.entry(update("a", "'charged_kwh':-2"), "charged_kwh"),
            Map.entry(update("a", "'energy':3"), "energy"))
        .forEach(
            (event, field) ->
                assertRefused(
                    ErrorKind.INVALID_INPUT,
                    "events[1]." + field,
                    () -> accept(arrive("good", "16:00", 1, ""), event)));
    assertThat(status().pending()).isZero();
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "\"a\", id",
        () -> policy("{'batteries':[{'id':'a','battery_kwh':9,'soc':50,'max_power_kw':3}]}"));
    assertRefused(ErrorKind.INVALID_INPUT, "`horizon`", () -> policy("{'horizon':'30d'}"));
    assertRefused(ErrorKind.INVALID_INPUT, "`hard_limit`", () -> policy("{'hard_limit':true}"));
    assertRefused(
        ErrorKind.INVALID_INPUT,
        "ocpp.units",
        () -> policy("{'ocpp':{'version':'1.6','units':'A'}}"));
  }

  @Test
  void tenantsLimitCountsCarsThatWait() {
    Tenant small = tenant(new TenantLimits(2, 1, 1, 60, null));
    String own = fleets.create(small, "Two").toString();
    livePolicies.set(small, own, options("{}"));
    Consumer<String> arrival =
        id -> events.accept(small, own, eventsIn("[" + arrive(id, "16:00", 1, "") + "]"));
    Stream.of("a", "b", "b").forEach(arrival);
    assertRefused(ErrorKind.TOO_LARGE, "at most 2", () -> arrival.accept("c"));
    String strays =
        IntStream.range(0, 21)
            .mapToObj(car -> leave("stray " + car, "").replace('\'', '"'))
            .collect(Collectors.joining(",", "[", "]"));
    assertRefused(
        ErrorKind.TOO_LARGE, "at most 20 ids", () -> events.accept(small, own, eventsIn(strays)));
  }

  @Test
  void uploadsAndEventsAreOneSetOfSessionsAndThoseThatLeaveAreTheHistory() {
    fleets.replaceSessions(
        tenant,
        fleet,
        file(
            ONE_CAR
                + "old,2026-01-01T18:00,2026-01-01T22:00,5,10\n"
                + "bus,2026-01-15T10:00,2026-01-15T15:00,10,10\n"),
        options("{}"));
    policy("{" + PRICES + "}");
    assertThat(runs("bus")).containsExactly(run("13:00", "14:00", 10));
    send(arrive("a", "16:00", 10, ""), arrive("b", "16:00", 10, ""));
    assertThat(changedBy(() -> fleets.updateSessions(tenant, fleet, file(ONE_CAR), options("{}"))))
        .isEmpty();
    assertThat(
            changedBy(
                () ->
                    fleets.updateSessions(
                        tenant, fleet, file(ONE_CAR.replace(",10,10", ",12,10")), options("{}"))))
        .containsExactly("van");
    fleets.removeSession(tenant, fleet, "b");
    assertRefused(ErrorKind.NOT_FOUND, "session", () -> fleets.removeSession(tenant, fleet, "b"));
    pass(Duration.ofHours(3));
    send(leave("a", ""));
    assertThat(storage.fleets().sessions(fleets.current(tenant, fleet).uploadId()))
        .extracting(Session::id)
        .containsExactlyInAnyOrder("old", "van");
    Fleet history =
        storage.fleets().history(UUID.fromString(fleet), session -> session).orElseThrow().fleet();
    assertThat(history)
        .extracting(
            session ->
                session.id()
                    + " "
                    + session.departure()
                    + " "
                    + session.statedDeparture().orElse(null))
        .containsExactlyInAnyOrder(
            "a 2026-01-15T15:00:00Z 2026-01-15T16:00:00Z", "bus 2026-01-15T15:00:00Z null");

    long revision = status().revision();
    livePolicies.remove(tenant, fleet);
    fleets.removeSession(tenant, fleet, "old");
    assertThat(changedBy(() -> policy("{" + PRICES + "}"))).isEmpty();
    assertThat(status().revision()).isEqualTo(revision + 1);
    fleets.replaceSessions(tenant, fleet, file(ONE_CAR.replace("van", "next")), options("{}"));
    assertThat(send()).containsExactly("next");
    assertRefused(ErrorKind.NOT_FOUND, "has left", () -> runs("van"));

    for (int day = 0; day < 4; day++) {
      pass(Duration.ofDays(1));
      liveSessions.settleOld();
    }
    assertThat(storage.live().cars(UUID.fromString(fleet), null)).isEmpty();
    assertThat(fleets.current(tenant, fleet).sessions()).isZero();
    assertThat(fleets.history(tenant, fleet).sessions()).isEqualTo(3);
  }

  @Test
  void clockThatIsAheadIsToldOfAndShutsOutNoEventWithoutATime() {
    policy("{" + PRICES + "}");
    send(arrive("a", "18:00", 10, dated("13:00")));
    assertThat(summary().get("warnings").toString()).contains("still to come");
    send(leave("a", ""));
    assertRefused(ErrorKind.NOT_FOUND, "has left", () -> runs("a"));
  }

  @Test
  void typedUpdateActsAsItsJsonDoes() {
    Event typed =
        Event.update("a", clock.instant())
            .at(time("11:59"))
            .departure(time("18:00").plusMillis(400))
            .energyKwh(8)
            .minEnergyKwh(6)
            .maxPowerKw(4)
            .chargedKwh(1)
            .soc(50)
            .chargeNow(true)
            .build();
    String json =
        update(
            "a",
            "'departure':'"
                + time("18:00")
                + "','energy_kwh':8,'min_energy_kwh':6,'max_power_kw':4,'charged_kwh':1,'soc':50,'charge_now':true"
                + dated("11:59"));
    assertThat(eventsIn("[" + json + "]").decode(ZoneOffset.UTC, clock.instant()))
        .containsExactly(typed);

    policy("{'prices':0.2}");
    send(arrive("b", "16:00", 20, ""));
    Event atOnce = Event.update("b", clock.instant()).energyKwh(5).chargeNow(true).build();
    assertThat(changedBy(() -> events.accept(tenant, fleet, List.of(atOnce)))).containsExactly("b");
    assertThat(runs("b")).containsExactly(run("12:00", "12:30", 10));
  }

  @Test
  void typedValuesAreChecked() {
    EventBuilder update = Event.update("a", clock.instant());
    ErrorKind invalid = ErrorKind.INVALID_INPUT;
    assertRefused(invalid, "energy_kwh: -1 is not from 0", () -> update.energyKwh(-1));
    assertRefused(invalid, "charged_kwh: NaN is not a number", () -> update.chargedKwh(Double.NaN));
    assertRefused(invalid, "soc: ", () -> update.soc(101));
    assertRefused(invalid, "is years away", () -> update.departure(Instant.EPOCH));
    assertRefused(
        invalid,
        "more than a day ahead",
        () -> update.at(clock.instant().plus(Duration.ofDays(2))));
    assertRefused(invalid, "cannot be an id", () -> Event.update("a\nb", clock.instant()));
    assertThat(update.build().fields()).isEmpty();
  }
}
