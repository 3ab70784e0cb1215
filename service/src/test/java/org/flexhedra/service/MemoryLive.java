package org.flexhedra.service;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.flexhedra.application.Load;
import org.flexhedra.application.Outcome;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.SiteStation;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.live.LiveFeedStore;
import org.flexhedra.service.live.LiveFleet;
import org.flexhedra.service.live.LiveQueue;
import org.flexhedra.service.live.LiveStatus;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.live.LoadStep;
import org.flexhedra.service.live.Overview;
import org.flexhedra.service.live.PlannedLoad;
import org.flexhedra.service.live.Webhook;
import org.flexhedra.service.live.WebhookStore;
import org.flexhedra.service.prices.Feed;
import org.flexhedra.service.stations.Station;
import org.flexhedra.service.stations.StationStore;

/** The ports of live fleets in memory. The contracts hold it to what PostgreSQL does. */
final class MemoryLive {
  private final Map<UUID, Row> rows = new LinkedHashMap<>();
  private final Map<String, FeedRow> feeds = new HashMap<>();
  private final Function<UUID, Optional<Tenant>> ownerOf;
  private final StationStore stations;
  private long numbers;

  private static final class Row {
    LiveStore.StoredPolicy policy;
    long policies;
    LiveFeedStore.Demand demand;
    long calls;
    long answered;
    Instant dueAt = Instant.EPOCH;
    UUID holder;
    Instant heldUntil = Instant.EPOCH;
    long rounds;
    SiteReports reports = SiteReports.NONE;
    long revision;
    Instant plannedAt;
    int present;
    PastLoad past = PastLoad.NONE;
    PlannedLoad load = PlannedLoad.NONE;
    final List<LoadStep> finishedLoad = new ArrayList<>();
    Overview overview;
    Alerts alerts = Alerts.NONE;
    String summary;
    String problem;
    long settledRevision;
    Instant settledAt = Instant.EPOCH;
    Webhook webhook;
    Instant nextTry;
    final List<LiveStore.Pending> events = new ArrayList<>();
    final Map<String, Activation> activations = new HashMap<>();
    final Map<String, LiveCar> cars = new HashMap<>();
    final NavigableMap<Long, LiveQueue.Outcome> revisions = new TreeMap<>();
    final List<Session> departed = new ArrayList<>();
  }

  private record FeedRow(Instant next, int failures, String problem) {}

  /** {@code ownerOf} gives a fleet's tenant, as long as the fleet exists. */
  MemoryLive(Function<UUID, Optional<Tenant>> ownerOf, StationStore stations) {
    this.stations = stations;
    this.ownerOf = ownerOf;
  }

  private Map<UUID, Row> rows() {
    rows.keySet().removeIf(id -> ownerOf.apply(id).isEmpty());
    return rows;
  }

  private Row row(UUID id) {
    return rows().getOrDefault(id, new Row());
  }

  final class StorePort implements LiveStore {
    @Override
    public Optional<LiveFleet> get(UUID id) {
      return Optional.ofNullable(rows().get(id))
          .map(
              row ->
                  new LiveFleet(
                      id,
                      ownerOf.apply(id).orElseThrow().id(),
                      row.policy == null ? 0 : row.policies,
                      row.calls,
                      row.rounds,
                      row.revision,
                      row.present,
                      row.webhook != null,
                      row.settledRevision,
                      row.settledAt));
    }

    @Override
    public void setPolicy(UUID id, String json, Instant now, Feed feed, Duration horizon) {
      Row row = rows.computeIfAbsent(id, same -> new Row());
      row.settledAt = row.policies == 0 ? now : row.settledAt;
      row.policy = new StoredPolicy(++row.policies, json, now);
      row.demand = feed == null ? null : new LiveFeedStore.Demand(feed, horizon);
      row.calls++;
    }

    @Override
    public void removePolicy(UUID id) {
      row(id).policy = null;
      row(id).demand = null;
    }

    @Override
    public Optional<StoredPolicy> policy(UUID id) {
      return Optional.ofNullable(row(id).policy);
    }

    @Override
    public List<SiteStation> stations(UUID id) {
      return stations.list(id, new ListPage(0, Integer.MAX_VALUE)).stream()
          .map(Station::forPlans)
          .toList();
    }

    @Override
    public void stationsChanged(UUID id) {
      Row row = row(id);
      row.calls++;
      row.policies++;
      row.policy =
          row.policy == null
              ? null
              : new StoredPolicy(row.policies, row.policy.json(), row.policy.setAt());
    }

    @Override
    public boolean addEvents(UUID id, List<Event> events) {
      Row row = row(id);
      if (row.policy != null) {
        events.forEach(event -> row.events.add(new Pending(++numbers, event)));
      }
      return row.policy != null || events.isEmpty();
    }

    @Override
    public List<Pending> events(UUID id, Collection<String> cars) {
      return row(id).events.stream()
          .filter(pending -> cars == null || cars.contains(pending.event().id()))
          .toList();
    }

    @Override
    public long pendingArrivals(UUID id) {
      return row(id).events.stream()
          .map(Pending::event)
          .filter(event -> event.type() == Event.Type.ARRIVE || event.type() == Event.Type.UPLOAD)
          .map(Event::id)
          .distinct()
          .count();
    }

    @Override
    public List<LiveCar> cars(UUID id, Collection<String> cars) {
      return row(id).cars.values().stream()
          .filter(car -> cars == null || cars.contains(car.id()))
          .toList();
    }

    @Override
    public long remembered(UUID id) {
      return row(id).cars.size();
    }

    @Override
    public Optional<Activation> activation(UUID id, String call) {
      return Optional.ofNullable(row(id).activations.get(call));
    }

    @Override
    public PastLoad past(UUID id) {
      return row(id).past;
    }

    @Override
    public SiteReports reports(UUID id) {
      return row(id).reports;
    }

    @Override
    public PlannedLoad plannedLoad(UUID id) {
      return row(id).load;
    }

    @Override
    public List<LoadStep> finishedLoad(UUID id, Instant from, Instant to, int most) {
      return row(id).finishedLoad.stream()
          .filter(step -> step.end().isAfter(from) && step.start().isBefore(to))
          .limit(most)
          .toList();
    }

    @Override
    public Map<Alert.Kind, Long> alertCounts() {
      return rows().values().stream()
          .filter(row -> row.policy != null)
          .flatMap(row -> row.alerts.items().stream())
          .filter(alert -> alert.id() != null)
          .collect(Collectors.groupingBy(Alert::kind, Collectors.counting()));
    }

    @Override
    public Optional<Overview> overview(UUID id) {
      return Optional.ofNullable(row(id).overview);
    }

    @Override
    public Optional<LiveStatus> status(UUID id) {
      return Optional.ofNullable(rows().get(id))
          .map(
              row ->
                  new LiveStatus(
                      row.revision,
                      row.plannedAt,
                      row.events.size() + row.reports.unplanned(),
                      row.summary,
                      row.problem,
                      row.alerts,
                      row.reports.limits()));
    }

    @Override
    public List<Revision> revisions(UUID id, long after, int most) {
      return row(id).revisions.tailMap(after, false).values().stream()
          .limit(most)
          .map(LiveQueue.Outcome::revision)
          .toList();
    }

    @Override
    public Map<UUID, Long> latest(Collection<UUID> ids) {
      return ids.stream()
          .filter(rows()::containsKey)
          .collect(Collectors.toMap(id -> id, id -> row(id).revision));
    }

    @Override
    public List<Session> settle(UUID id, long revision, Instant now) {
      Row row = row(id);
      List<Session> departed = List.copyOf(row.departed);
      row.departed.clear();
      row.settledRevision = revision;
      row.settledAt = now;
      return departed;
    }

    @Override
    public List<LiveFleet> unsettled(Instant before, int most) {
      return List.copyOf(rows().keySet()).stream()
          .flatMap(id -> get(id).stream())
          .filter(fleet -> fleet.isLive() && fleet.settledAt().isBefore(before))
          .sorted(Comparator.comparing(LiveFleet::settledAt))
          .limit(most)
          .toList();
    }
  }

  final class LiveQueuePort implements LiveQueue {
    private boolean isFree(Row row, UUID replica, Instant now) {
      return replica.equals(row.holder) || !row.heldUntil.isAfter(now);
    }

    @Override
    public List<Due> due(UUID replica, Instant now) {
      return rows().entrySet().stream()
          .filter(
              entry -> {
                Row row = entry.getValue();
                return row.policy != null
                    && isFree(row, replica, now)
                    && (row.calls > row.answered
                        || !row.dueAt.isAfter(now)
                        || !row.events.isEmpty());
              })
          .sorted(
              Comparator.comparing(
                  entry -> Objects.requireNonNullElse(entry.getValue().plannedAt, Instant.EPOCH)))
          .map(
              entry ->
                  ownerOf
                      .apply(entry.getKey())
                      .map(
                          tenant ->
                              new Due(
                                  entry.getKey(), tenant.id(), tenant.limits().maxRunningPlans()))
                      .orElseThrow())
          .toList();
    }

    @Override
    public boolean hold(UUID id, UUID replica, Instant now, Instant until) {
      Row row = row(id);
      boolean isFree = isFree(row, replica, now);
      if (isFree) {
        row.holder = replica;
        row.heldUntil = until;
      }
      return isFree;
    }

    @Override
    public void release(UUID replica) {
      rows.values().stream()
          .filter(row -> replica.equals(row.holder))
          .forEach(row -> row.heldUntil = Instant.EPOCH);
    }

    @Override
    public boolean commit(Outcome outcome) {
      Row row = row(outcome.from().id());
      if (row.policy == null || row.rounds != outcome.from().rounds()) {
        return false;
      }
      row.revision = outcome.revision().number();
      row.rounds++;
      row.answered = outcome.from().calls();
      row.dueAt = outcome.dueAt();
      row.present = outcome.present();
      row.reports = outcome.reports();
      row.reports.activations().forEach(call -> row.activations.put(call.id(), call));
      long keptFrom = outcome.revision().plannedAt() - Activation.KEPT_FOR.toSeconds();
      row.activations
          .values()
          .removeIf(call -> !row.reports.activations().isEmpty() && call.terms().end() <= keptFrom);
      row.alerts = outcome.alerts();
      Planned planned = outcome.planned();
      if (planned != null) {
        row.past = planned.past();
        row.overview = planned.overview();
        row.summary = planned.summary() == null ? row.summary : planned.summary();
        row.problem = planned.problem();
      }
      Load load = outcome.load();
      if (load != null) {
        row.load = load.planned();
        row.finishedLoad.addAll(load.finished());
        Instant oldest =
            Instant.ofEpochSecond(outcome.revision().plannedAt()).minus(LoadStep.KEPT_FOR);
        row.finishedLoad.removeIf(
            step -> !load.finished().isEmpty() && !step.end().isAfter(oldest));
      }
      Set<Long> taken = Set.copyOf(outcome.events());
      row.events.removeIf(pending -> taken.contains(pending.number()));
      outcome.cars().forEach(car -> row.cars.put(car.id(), car));
      outcome.forgotten().forEach(row.cars::remove);
      row.departed.addAll(outcome.departed());
      if (outcome.isNewRevision()) {
        row.plannedAt = Instant.ofEpochSecond(outcome.revision().plannedAt());
        row.revisions.put(row.revision, outcome);
      }
      row.revisions
          .values()
          .removeIf(
              old ->
                  old.revision().number() <= row.revision - KEPT_REVISIONS
                      || old.revision().plannedAt()
                          < outcome.revision().plannedAt() - KEPT_FOR.toSeconds());
      return true;
    }

    @Override
    public void fail(UUID id, String problem) {
      row(id).problem = problem;
    }
  }

  final class FeedPort implements LiveFeedStore {
    @Override
    public List<Demand> demands() {
      return List.copyOf(
          rows().values().stream()
              .map(row -> row.demand)
              .filter(Objects::nonNull)
              .collect(
                  Collectors.toMap(
                      Demand::feed,
                      demand -> demand,
                      (one, other) -> one.horizon().compareTo(other.horizon()) > 0 ? one : other))
              .values());
    }

    @Override
    public OptionalInt claim(Feed feed, Instant now, Instant until) {
      FeedRow row = feeds.getOrDefault(feed.name(), new FeedRow(now, 0, null));
      if (row.next.isAfter(now)) {
        return OptionalInt.empty();
      }
      feeds.put(feed.name(), new FeedRow(until, row.failures, row.problem));
      return OptionalInt.of(row.failures);
    }

    @Override
    public void tried(Feed feed, int failures, String problem, Instant next, boolean hasNews) {
      feeds.put(feed.name(), new FeedRow(next, failures, problem));
      rows.values().stream()
          .filter(row -> hasNews && row.demand != null && row.demand.feed().equals(feed))
          .forEach(row -> row.calls++);
    }

    @Override
    public Optional<String> problem(Feed feed) {
      return Optional.ofNullable(feeds.get(feed.name())).map(FeedRow::problem);
    }
  }

  final class WebhookPort implements WebhookStore {
    @Override
    public void set(UUID fleetId, String url, String secret, Instant now) {
      Row row = rows.computeIfAbsent(fleetId, same -> new Row());
      row.webhook =
          new Webhook(
              fleetId,
              url,
              secret,
              row.webhook == null ? row.revision : row.webhook.delivered(),
              0,
              null);
      row.nextTry = now;
    }

    @Override
    public void remove(UUID fleetId) {
      row(fleetId).webhook = null;
    }

    @Override
    public Optional<Webhook> get(UUID fleetId) {
      return Optional.ofNullable(row(fleetId).webhook);
    }

    @Override
    public List<Webhook> claim(Instant now, Instant until) {
      List<Row> due =
          rows().values().stream()
              .filter(
                  row ->
                      row.webhook != null
                          && row.webhook.delivered() < row.revision
                          && !row.nextTry.isAfter(now))
              .toList();
      due.forEach(row -> row.nextTry = until);
      return due.stream().map(row -> row.webhook).toList();
    }

    @Override
    public Optional<String> message(UUID fleetId, long revision) {
      return Optional.ofNullable(row(fleetId).revisions.get(revision))
          .map(LiveQueue.Outcome::message);
    }

    @Override
    public void tried(Webhook webhook, Instant next) {
      Row row = row(webhook.fleetId());
      if (row.webhook != null && row.webhook.secret().equals(webhook.secret())) {
        row.webhook = webhook;
        row.nextTry = next;
      }
    }
  }
}
