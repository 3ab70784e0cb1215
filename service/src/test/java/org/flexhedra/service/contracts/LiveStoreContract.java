package org.flexhedra.service.contracts;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.CarFacts;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.TightLimit;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Meter;
import org.flexhedra.domain.internal.control.MonthCosts;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.control.SiteStep;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.service.live.LiveFeedStore;
import org.flexhedra.service.live.LiveFleet;
import org.flexhedra.service.live.LiveQueue;
import org.flexhedra.service.live.LiveStatus;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.live.LoadStep;
import org.flexhedra.service.live.MonthCharge;
import org.flexhedra.service.live.Overview;
import org.flexhedra.service.live.PlannedLoad;
import org.flexhedra.service.live.Webhook;
import org.flexhedra.service.live.WebhookStore;
import org.flexhedra.service.prices.Feed;
import org.junit.jupiter.api.Test;

public interface LiveStoreContract extends HasStorage {
  Instant NOON = Instant.parse("2026-01-15T12:00:00Z");
  Feed FEED = new Feed("awattar", "DE", "", "EUR");
  Alerts ALERTS =
      new Alerts(
          List.of(
              new Alert(Alert.Kind.METER, "a\0", "topic", "It fell.", 1),
              new Alert(Alert.Kind.METER, null, "", "And more.", 1)));

  private UUID liveFleet() {
    UUID id = storage().fleet(storage().tenant(3)).id();
    storage().live().setPolicy(id, "{}", NOON, FEED, Duration.ofHours(24));
    return id;
  }

  private static Event event(Event.Type type, String id) {
    return new Event(
        type, id, NOON.toEpochMilli(), true, Map.of("energy_kwh", "0.30000000000000004"));
  }

  private static LiveCar car(String id) {
    List<PowerSpan> runs = List.of(new PowerSpan(1, 2, 0.1 + 0.2));
    return new LiveCar(
        id,
        CarFacts.NONE.after(event(Event.Type.UPDATE, id), NOON),
        new CarUsage(runs, 3, 4, 5),
        new Schedule(6, 7, 8, runs, 600, "terms", 9),
        9,
        true);
  }

  private LiveQueue.Outcome next(
      UUID id, Instant time, List<LiveCar> cars, List<String> forgotten, List<Session> departed) {
    LiveFleet fleet = storage().live().get(id).orElseThrow();
    SiteStep step = new SiteStep(1, 2, 3, 4, 5, Double.POSITIVE_INFINITY, 6, 7, 8);
    return new LiveQueue.Outcome(
        fleet,
        new Revision(
            fleet.revision() + 1,
            time.getEpochSecond(),
            List.of(new Revision.Change("a", List.of(), List.of(new PowerSpan(1, 2, 3)))),
            List.of("b")),
        storage().live().events(id, null).stream().map(LiveStore.Pending::number).toList(),
        cars,
        forgotten,
        cars.size(),
        departed,
        SiteReports.NONE,
        ALERTS,
        new LiveQueue.Planned(
            new PastLoad(List.of(step), step),
            new Overview(
                1,
                2,
                new Overview.Month(
                    3,
                    4,
                    true,
                    "EUR",
                    5,
                    6,
                    7,
                    List.of(),
                    List.of(new MonthCharge("day", 8, 9, 10))),
                MonthCosts.startingAt(8),
                List.of(new TightLimit("row", 1, 2, 3, true, 4))),
            fleet.revision() == 0 ? "{}" : null,
            "why"),
        null,
        "message " + (fleet.revision() + 1),
        time.plusSeconds(900));
  }

  private void advance(UUID id, Instant time) {
    assertThat(storage().liveQueue().commit(next(id, time, List.of(), List.of(), List.of())))
        .isTrue();
  }

  @Test
  default void roundIsStoredWholeAndOnlyOnce() {
    LiveStore live = storage().live();
    UUID id = liveFleet();
    String odd = "\0'\"{,}" + "ü".repeat(5000);
    List<Event> events =
        List.of(
            event(Event.Type.ARRIVE, odd),
            event(Event.Type.UPDATE, "b"),
            event(Event.Type.ARRIVE, odd));
    assertThat(live.addEvents(id, events)).isTrue();
    assertThat(live.events(id, null)).extracting(LiveStore.Pending::event).isEqualTo(events);
    assertThat(live.events(id, List.of("b"))).hasSize(1);
    assertThat(live.pendingArrivals(id)).isEqualTo(1);
    assertThat(live.status(id).orElseThrow().alerts()).isEqualTo(Alerts.NONE);
    List<Session> twoStays =
        List.of(Storage.van("a").build(), Storage.van("a").maxPowerKw(3).build());
    LiveQueue.Outcome outcome = next(id, NOON, List.of(car(odd), car("b")), List.of(), twoStays);
    live.addEvents(id, List.of(event(Event.Type.LEAVE, "late")));

    assertThat(storage().liveQueue().commit(outcome)).isTrue();
    assertThat(storage().liveQueue().commit(outcome)).isFalse();

    assertThat(live.status(id))
        .hasValue(new LiveStatus(1, NOON, 1, "{}", "why", ALERTS, List.of()));
    assertThat(live.cars(id, List.of(odd, "none"))).containsExactly(car(odd));
    assertThat(live.remembered(id)).isEqualTo(2);
    assertThat(live.past(id)).isEqualTo(outcome.planned().past());
    assertThat(live.overview(id)).hasValue(outcome.planned().overview());
    assertThat(live.revisions(id, 0, 5)).containsExactly(outcome.revision());
    assertThat(live.unsettled(NOON.plusSeconds(1), 5))
        .extracting(LiveFleet::id)
        .containsExactly(id);
    assertThat(live.settle(id, 1, NOON.plusSeconds(1))).isEqualTo(twoStays);
    assertThat(live.settle(id, 1, NOON.plusSeconds(1))).isEmpty();
    assertThat(live.unsettled(NOON.plusSeconds(1), 5)).isEmpty();
    storage().liveQueue().commit(next(id, NOON, List.of(), List.of(odd), List.of()));
    assertThat(live.cars(id, null)).containsExactly(car("b"));
    assertThat(live.status(id).orElseThrow().summary()).isEqualTo("{}");
    storage().fleets().remove(id);
    assertThat(live.get(id)).isEmpty();
    assertThat(live.cars(id, null)).isEmpty();
  }

  @Test
  default void revisionsOutliveTheirPolicyAndOldOnesArePruned() {
    LiveStore live = storage().live();
    UUID id = liveFleet();
    advance(id, NOON);
    LiveQueue.Outcome late = next(id, NOON, List.of(), List.of(), List.of());
    live.removePolicy(id);
    assertThat(storage().liveQueue().commit(late)).isFalse();
    assertThat(live.addEvents(id, List.of(event(Event.Type.LEAVE, "a")))).isFalse();
    assertThat(live.policy(id)).isEmpty();
    live.setPolicy(id, "{\"limit\":1}", NOON, null, Duration.ofHours(1));
    assertThat(live.policy(id)).hasValue(new LiveStore.StoredPolicy(2, "{\"limit\":1}", NOON));
    advance(id, NOON.plusSeconds(1));
    advance(id, NOON.plus(LiveQueue.KEPT_FOR).plusSeconds(1));
    assertThat(live.revisions(id, 0, 5)).extracting(Revision::number).containsExactly(2L, 3L);
    assertThat(live.latest(List.of(id, UUID.randomUUID()))).isEqualTo(Map.of(id, 3L));
  }

  /** A round that makes no plan and no revision. */
  private LiveQueue.Outcome quiet(
      UUID id, Instant time, SiteReports reports, Alerts alerts, LiveQueue.Load load) {
    LiveFleet fleet = storage().live().get(id).orElseThrow();
    return new LiveQueue.Outcome(
        fleet,
        new Revision(fleet.revision(), time.getEpochSecond(), List.of(), List.of()),
        storage().live().events(id, null).stream().map(LiveStore.Pending::number).toList(),
        List.of(),
        List.of(),
        0,
        List.of(),
        reports,
        alerts,
        null,
        load,
        null,
        time.plusSeconds(120));
  }

  @Test
  default void callOutlivesTheReportsUntilALaterCallFindsItTooOld() {
    LiveStore live = storage().live();
    UUID id = liveFleet();
    long noon = NOON.getEpochSecond();
    Activation.Baseline baseline =
        new Activation.Baseline(
            noon, noon + 60, List.of(new PowerSpan(noon, noon + 60, 0.1 + 0.2)), false);
    Activation call =
        Activation.of(new Activation.Terms("Grid 1/2 'ü'", noon, noon + 60, -3, null, 1), baseline);
    BiConsumer<Instant, SiteReports> round =
        (time, reports) ->
            storage().liveQueue().commit(quiet(id, time, reports, Alerts.NONE, null));
    round.accept(NOON, SiteReports.NONE.with(call));
    round.accept(NOON, SiteReports.NONE.with(call.metered(noon, 5)));
    round.accept(NOON, SiteReports.NONE);

    assertThat(live.activation(id, call.id())).hasValue(call.metered(noon, 5));
    assertThat(live.activation(liveFleet(), call.id())).isEmpty();

    Instant later = NOON.plus(Activation.KEPT_FOR).plusSeconds(60);
    round.accept(
        later,
        SiteReports.NONE.with(
            Activation.of(
                new Activation.Terms("next", noon, later.getEpochSecond(), 3, 1.0, 2), baseline)));
    assertThat(live.activation(id, call.id())).isEmpty();
    assertThat(live.activation(id, "next")).isPresent();
  }

  @Test
  default void quietRoundStoresItsReportsOnceAndKeepsThePlanAndItsRevision() {
    LiveStore live = storage().live();
    UUID id = liveFleet();
    assertThat(live.reports(id)).isEqualTo(SiteReports.NONE);
    advance(id, NOON);
    PastLoad past = live.past(id);
    Optional<Overview> overview = live.overview(id);
    Meter.Reading reading =
        new Meter.Reading(
            1,
            2,
            0.1 + 0.2,
            List.of(1.0, 2.0, 3.0),
            4,
            5,
            Map.of("a\0", new Meter.Doubt(0, 6)),
            7,
            8);
    TemporaryLimit limit = new TemporaryLimit("grid\0", "row", 1, 2, 0, 3);
    SiteReports reports =
        SiteReports.NONE
            .with(Meter.startingWith("", reading).after(reading, 0))
            .with(limit)
            .withUnplanned(2);
    live.addEvents(id, List.of(event(Event.Type.METER, "")));
    LiveQueue.Outcome round = quiet(id, NOON.plusSeconds(1), reports, Alerts.NONE, null);
    LiveQueue.Outcome overtaken = next(id, NOON.plusSeconds(1), List.of(), List.of(), List.of());

    assertThat(storage().liveQueue().commit(round)).isTrue();
    assertThat(storage().liveQueue().commit(round)).isFalse();
    assertThat(storage().liveQueue().commit(overtaken)).isFalse();

    assertThat(live.reports(id)).isEqualTo(reports);
    assertThat(live.events(id, null)).isEmpty();
    assertThat(live.status(id))
        .hasValue(new LiveStatus(1, NOON, 2, "{}", "why", Alerts.NONE, List.of(limit)));
    assertThat(live.get(id).orElseThrow().rounds()).isEqualTo(2);
    assertThat(live.past(id)).isEqualTo(past);
    assertThat(live.overview(id)).isEqualTo(overview);
    assertThat(live.revisions(id, 0, 5)).hasSize(1);
    assertThat(storage().liveQueue().due(UUID.randomUUID(), NOON.plusSeconds(120))).isEmpty();
    assertThat(storage().liveQueue().due(UUID.randomUUID(), NOON.plusSeconds(121))).hasSize(1);
  }

  @Test
  default void loadIsKeptStepByStepFor90Days() {
    LiveStore live = storage().live();
    UUID id = liveFleet();
    assertThat(live.plannedLoad(id)).isEqualTo(PlannedLoad.NONE);
    PlannedLoad planned =
        new PlannedLoad(
            1,
            2,
            3,
            List.of(new PowerSpan(1, 2, 0.1 + 0.2)),
            List.of(new PowerSpan(1, 2, 0)),
            List.of());
    LoadStep first =
        new LoadStep(NOON.minusSeconds(120), NOON.minusSeconds(60), 0.1 + 0.2, null, -2, null);
    LoadStep second = new LoadStep(first.end(), NOON, 3, 0.0, 4, 0.0);
    storage()
        .liveQueue()
        .commit(
            quiet(
                id,
                NOON,
                SiteReports.NONE,
                ALERTS,
                new LiveQueue.Load(planned, List.of(first, second))));
    advance(id, NOON);

    assertThat(live.plannedLoad(id)).isEqualTo(planned);
    assertThat(live.finishedLoad(id, first.end().minusSeconds(1), first.end().plusSeconds(1), 5))
        .containsExactly(first, second);
    assertThat(live.finishedLoad(id, Instant.EPOCH, NOON, 1)).containsExactly(first);
    assertThat(live.finishedLoad(id, first.end(), NOON, 5)).containsExactly(second);
    assertThat(live.finishedLoad(id, Instant.EPOCH, second.start(), 5)).containsExactly(first);
    assertThat(live.finishedLoad(liveFleet(), Instant.EPOCH, NOON, 5)).isEmpty();

    Instant later = first.end().plus(Duration.ofDays(90));
    LoadStep third = new LoadStep(later.minusSeconds(60), later, 5, 6.0, 7, 8.0);
    storage()
        .liveQueue()
        .commit(
            quiet(
                id, later, SiteReports.NONE, ALERTS, new LiveQueue.Load(planned, List.of(third))));
    assertThat(live.finishedLoad(id, Instant.EPOCH, later, 5)).containsExactly(second, third);
    storage().fleets().remove(id);
    assertThat(live.finishedLoad(id, Instant.EPOCH, later, 5)).isEmpty();
  }

  @Test
  default void alertsOfAllLiveFleetsAreCountedByKind() {
    UUID stopped = liveFleet();
    advance(stopped, NOON);
    storage().live().removePolicy(stopped);
    advance(liveFleet(), NOON);
    String lookalike = "{\"kind\":\"CLOCK\",\"id\":\"a\"}";
    Alerts alerts =
        new Alerts(
            List.of(
                new Alert(Alert.Kind.SILENT_METER, "", "", lookalike, 1),
                new Alert(Alert.Kind.METER, lookalike, "", "It fell.", 1)));
    storage().liveQueue().commit(quiet(liveFleet(), NOON, SiteReports.NONE, alerts, null));

    assertThat(storage().live().alertCounts())
        .isEqualTo(Map.of(Alert.Kind.METER, 2L, Alert.Kind.SILENT_METER, 1L));
  }

  @Test
  default void fleetIsDueForItsHolderOnEventsCallsAndTime() {
    LiveQueue queue = storage().liveQueue();
    UUID id = liveFleet();
    UUID one = UUID.randomUUID();
    UUID other = UUID.randomUUID();
    assertThat(queue.due(one, NOON)).extracting(LiveQueue.Due::mostAtOnce).containsExactly(3);
    assertThat(queue.hold(id, one, NOON, NOON.plusSeconds(5))).isTrue();
    assertThat(queue.hold(id, other, NOON, NOON.plusSeconds(5))).isFalse();
    assertThat(queue.due(other, NOON)).isEmpty();
    assertThat(queue.due(other, NOON.plusSeconds(5))).hasSize(1);
    advance(id, NOON);
    assertThat(queue.due(one, NOON.plusSeconds(899))).isEmpty();
    assertThat(queue.due(one, NOON.plusSeconds(900))).hasSize(1);
    storage().live().addEvents(id, List.of(event(Event.Type.LEAVE, "a")));
    queue.release(one);
    assertThat(queue.due(other, NOON)).hasSize(1);
    advance(id, NOON);

    LiveFeedStore feeds = storage().liveFeeds();
    assertThat(feeds.demands())
        .containsExactly(new LiveFeedStore.Demand(FEED, Duration.ofHours(24)));
    assertThat(feeds.claim(FEED, NOON, NOON.plusSeconds(9))).hasValue(0);
    assertThat(feeds.claim(FEED, NOON, NOON.plusSeconds(9))).isEmpty();
    feeds.tried(FEED, 2, "down", NOON, false);
    assertThat(queue.due(one, NOON)).isEmpty();
    assertThat(feeds.problem(FEED)).hasValue("down");
    assertThat(feeds.claim(FEED, NOON, NOON)).hasValue(2);
    feeds.tried(FEED, 0, null, NOON, true);
    assertThat(queue.due(one, NOON)).hasSize(1);
  }

  @Test
  default void webhookIsClaimedOnceAndKeepsItsPlaceWhenReplaced() {
    WebhookStore webhooks = storage().webhooks();
    UUID id = liveFleet();
    advance(id, NOON);
    webhooks.set(id, "first", "one", NOON);
    assertThat(webhooks.claim(NOON, NOON)).isEmpty();
    advance(id, NOON);
    assertThat(webhooks.claim(NOON, NOON.plusSeconds(9)))
        .containsExactly(new Webhook(id, "first", "one", 1, 0, null));
    assertThat(webhooks.claim(NOON, NOON.plusSeconds(9))).isEmpty();
    assertThat(webhooks.message(id, 2)).hasValue("message 2");
    webhooks.set(id, "second", "two", NOON);
    webhooks.tried(new Webhook(id, "first", "one", 2, 0, null), NOON);
    assertThat(webhooks.get(id)).hasValue(new Webhook(id, "second", "two", 1, 0, null));
    webhooks.tried(new Webhook(id, "second", "two", 1, 1, "no"), NOON.plusSeconds(1));
    assertThat(webhooks.claim(NOON.plusSeconds(1), NOON.plusSeconds(9)))
        .extracting(Webhook::problem)
        .containsExactly("no");
    webhooks.tried(new Webhook(id, "second", "two", 1, 2, "gone"), WebhookStore.NEVER);
    assertThat(webhooks.claim(Instant.parse("2999-01-01T00:00:00Z"), NOON)).isEmpty();
    webhooks.set(id, "third", "three", NOON);
    assertThat(webhooks.claim(NOON, NOON))
        .containsExactly(new Webhook(id, "third", "three", 1, 0, null));
    webhooks.remove(id);
    assertThat(storage().live().get(id).orElseThrow().hasWebhook()).isFalse();
  }
}
