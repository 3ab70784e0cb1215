package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.StreamSupport;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.model.aggregate.SiteWiring;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.service.ReadingNote;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.RemainingSessions;
import org.flexhedra.service.fleets.SessionFollower;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.Upload;
import org.flexhedra.service.fleets.UploadFacts;

/**
 * Keeps two views of a live fleet in step: the cars that events have reported, and the list of
 * sessions that users upload, download and plan by hand. A change to the sessions becomes events at
 * once. The other direction is called settling: the present cars are written to the sessions, and
 * the departed cars to the fleet's history of past sessions. As that writing takes a while, it is
 * done only when the sessions or the history are asked for, and once an hour.
 */
public final class LiveSessions implements SessionFollower {
  private static final System.Logger LOG = System.getLogger(LiveSessions.class.getName());
  private static final Duration SETTLED_EVERY = Duration.ofHours(1);
  private static final int MOST_SETTLED_AT_ONCE = 20;

  // A history keeps this many sessions, or as many as were uploaded. Beyond that the oldest are
  // dropped.
  private static final int MOST_HISTORY = 100_000;

  private static final ReadingNote FROM_EVENTS =
      new ReadingNote("The live fleet", "events", List.of());

  private final LiveStore store;
  private final FleetStore fleets;
  private final PolicyCache policies;
  private final Transactions transactions;
  private final MemoryBudget memory;
  private final Clock clock;

  public LiveSessions(
      LiveStore store,
      FleetStore fleets,
      PolicyCache policies,
      Transactions transactions,
      MemoryBudget memory,
      Clock clock) {
    this.store = store;
    this.fleets = fleets;
    this.policies = policies;
    this.transactions = transactions;
    this.memory = memory;
    this.clock = clock;
  }

  private Optional<LiveFleet> live(UUID id) {
    return store.get(id).filter(LiveFleet::isLive);
  }

  @Override
  public void uploaded(UUID id, Iterable<Session> sessions, boolean replacesAll) {
    live(id)
        .ifPresent(
            fleet -> store.addEvents(id, eventsFor(id, policies.of(fleet), sessions, replacesAll)));
  }

  /**
   * The events that make a fleet's cars those of some sessions. A session that is already over
   * stays out of the live fleet.
   */
  List<Event> eventsFor(UUID id, Policy policy, Iterable<Session> sessions, boolean replacesAll) {
    Instant now = clock.instant();
    List<String> ids =
        StreamSupport.stream(sessions.spliterator(), false).map(Session::id).toList();
    KnownCars known = new KnownCars(store, id, replacesAll ? null : ids, now);
    List<Event> events = new ArrayList<>();
    NewStays stays = new NewStays();
    Map<String, Double> assumedSocs = socsAfterPastStays(sessions, policy, now);
    for (Session session : sessions) {
      boolean isPresent = known.isPresent(session.id());
      Session planned = policy.sessions.withDefaults(session);
      if (isPresent || session.departure().isAfter(now)) {
        String place = "Session " + UserText.quote(session.id()) + ", ";
        Double assumedSoc = isPresent ? null : assumedSocs.get(session.id());
        policy.check(planned, place);
        stays.add(planned, assumedSoc != null || planned.detail(Detail.SOC).isPresent(), place);
        if (!isPresent || !known.car(session.id()).session(policy).equals(Optional.of(planned))) {
          Event upload = Event.uploaded(session, now);
          events.add(assumedSoc == null ? upload : upload.assumingSoc(assumedSoc));
        }
      }
    }
    stays.check(store, id, policy.zone, now);
    if (replacesAll) {
      Set<String> kept = Set.copyOf(ids);
      known
          .present()
          .map(LiveCar::id)
          .filter(car -> !kept.contains(car))
          .forEach(car -> events.add(Event.removed(car, now)));
    }
    return events;
  }

  /**
   * By id, the state of charge of each vehicle's first stay that is not over, if earlier ones are.
   * As in a plan, those are taken to have got just what they needed.
   */
  private static Map<String, Double> socsAfterPastStays(
      Iterable<Session> sessions, Policy policy, Instant now) {
    Map<String, Double> socs = new HashMap<>();
    Map<String, Double> returnKwh = new HashMap<>();
    for (Session stay :
        StreamSupport.stream(sessions.spliterator(), false)
            .filter(BatteryLevels::hasTrip)
            .map(policy.sessions::withDefaults)
            .sorted(Comparator.comparing(Session::arrival))
            .toList()) {
      String vehicle = stay.vehicle().orElseThrow();
      Battery battery = stay.battery().orElseThrow();
      Double kwh = returnKwh.remove(vehicle);
      if (!stay.departure().isAfter(now)) {
        double carriedKwh =
            kwh == null
                ? 0
                : (StateOfCharge.of(battery, kwh) - battery.soc()) * battery.kwhPerPercent();
        returnKwh.put(vehicle, BatteryLevels.kwhAfterTrip(battery, carriedKwh));
      } else if (kwh != null && stay.detail(Detail.SOC).isEmpty()) {
        socs.put(stay.id(), StateOfCharge.of(battery, kwh));
      }
    }
    return socs;
  }

  @Override
  public boolean removed(UUID id, String car) {
    Instant now = clock.instant();
    return live(id).isPresent()
        && new KnownCars(store, id, List.of(car), now).isPresent(car)
        && store.addEvents(id, List.of(Event.removed(car, now)));
  }

  @Override
  public boolean isAhead(UUID id) {
    return live(id)
        .filter(
            fleet ->
                fleet.revision() != fleet.settledRevision()
                    || store.status(id).filter(status -> status.pending() > 0).isPresent())
        .isPresent();
  }

  @Override
  public void settle(UUID id) {
    live(id).ifPresent(fleet -> settle(fleet, policies.of(fleet), () -> {}));
  }

  @Override
  public RemainingSessions remaining(UUID id) {
    return live(id)
        .map(fleet -> withSite(fleet, (site, policy) -> remainingOf(site, policy, Instant.EPOCH)))
        .orElse(RemainingSessions.ALL);
  }

  @Override
  public Optional<OptionValues> policy(UUID id) {
    return live(id).map(fleet -> policies.documentOf(fleet).options());
  }

  @Override
  public Outlook outlook(UUID id, Horizon horizon) {
    return withSite(
        live(id).orElseThrow(LiveFleet::notLive),
        (site, policy) -> {
          Goal stated = SiteWiring.limitsOf(policy.settings.goal(), horizon).goal;
          return new Outlook(
              remainingOf(site, policy, horizon.openTime().start()),
              new ReportedGoal(stated, site.reports(), horizon, clock.instant().getEpochSecond())
                  .less(policy.keptFree));
        });
  }

  /**
   * What is made of a fleet's site, once the site has the events about its cars that still wait.
   */
  private <T> T withSite(LiveFleet fleet, BiFunction<Site, Policy, T> use) {
    return memory.with(
        LivePlanner.BYTES_PER_CAR * fleet.cars(),
        () -> {
          Policy policy = policies.of(fleet);
          // Read the events before the cars, so that an event which a round takes up in between is
          // not missed.
          List<LiveStore.Pending> events = store.events(fleet.id(), null);
          Site site = StoredSites.read(store, fleet);
          Instant moment = clock.instant();
          events.forEach(pending -> site.apply(pending.event(), policy, moment));
          return use.apply(site, policy);
        });
  }

  /**
   * What remains at a time, or now if that is past. Until then, the cars follow their schedules and
   * leave on time.
   */
  private RemainingSessions remainingOf(Site site, Policy policy, Instant time) {
    long now = clock.instant().getEpochSecond();
    long then = Math.max(now, time.getEpochSecond());
    Map<String, RemainingSessions.Car> present = new HashMap<>();
    Set<String> gone = new HashSet<>();
    for (LiveCar car : site.cars()) {
      if (car.facts().isPresent(now)) {
        car.session(policy)
            .ifPresent(
                session -> {
                  long departure = session.departure().getEpochSecond();
                  if (now < departure && departure <= then) {
                    gone.add(car.id());
                  } else {
                    present.put(
                        car.id(),
                        new RemainingSessions.Car(
                            session, car.usage().keptKwh(then, CarUsage.efficiencyOf(session))));
                  }
                });
      } else if (car.facts().hasArrived()) {
        gone.add(car.id());
      }
    }
    return new RemainingSessions(Instant.ofEpochSecond(then), present, gone);
  }

  /** Updates the stored sessions and history of some fleets that have waited longest for that. */
  public void settleOld() {
    for (LiveFleet fleet :
        store.unsettled(clock.instant().minus(SETTLED_EVERY), MOST_SETTLED_AT_ONCE)) {
      try {
        settle(fleet, policies.of(fleet), () -> {});
      } catch (RuntimeException failure) {
        LOG.log(
            System.Logger.Level.WARNING,
            "Live fleet " + fleet.id() + " could not be settled.",
            failure);
      }
    }
  }

  /**
   * Updates a fleet's stored sessions and history from its cars. {@code first} runs in the same
   * transaction.
   */
  void settle(LiveFleet fleet, Policy policy, Runnable first) {
    long sessions =
        4L * fleet.cars()
            + fleets.get(fleet.tenantId(), fleet.id()).map(StoredFleet::sessions).orElse(0)
            + fleets.historyFacts(fleet.id()).map(UploadFacts::sessions).orElse(0);
    memory.with(
        MemoryNeeds.ofSessions(sessions),
        () ->
            transactions.atomically(
                () -> {
                  fleets
                      .lock(fleet.id())
                      .ifPresent(
                          stored -> {
                            first.run();
                            Instant now = clock.instant();
                            storeSessions(
                                stored, policy, new KnownCars(store, fleet.id(), null, now));
                            addToHistory(stored, store.settle(fleet.id(), fleet.revision(), now));
                          });
                  return fleet;
                }));
  }

  private void storeSessions(StoredFleet fleet, Policy policy, KnownCars known) {
    Upload old =
        Optional.ofNullable(fleet.uploadId())
            .flatMap(fleets::upload)
            .orElse(new Upload(Fleet.of(), List.of(), List.of(FROM_EVENTS)));
    Map<String, Session> sessions = new LinkedHashMap<>();
    old.fleet().forEach(session -> sessions.put(session.id(), session));
    boolean differs = false;
    for (LiveCar car : known.byId.values()) {
      Session stored = sessions.get(car.id());
      if (known.isPresent(car.id())) {
        // An unchanged session keeps its line, and takes no default of this policy with it.
        Optional<Session> fresh =
            car.session(policy)
                .filter(
                    session ->
                        stored == null || !session.equals(policy.sessions.withDefaults(stored)));
        fresh.ifPresent(session -> sessions.put(car.id(), session));
        differs |= fresh.isPresent();
      } else if (car.facts().hasArrived()) {
        differs |= sessions.remove(car.id()) != null;
      }
    }
    if (differs) {
      fleets.change(
          fleet.id(),
          same -> FleetStore.Change.of(old, sessions.values(), fleet.facts(), policy.zone));
    }
  }

  private void addToHistory(StoredFleet fleet, List<Session> departed) {
    if (departed.isEmpty()) {
      return;
    }
    Upload old =
        fleets
            .history(fleet.id(), session -> session)
            .orElse(new Upload(Fleet.of(), List.of(), List.of(FROM_EVENTS)));
    Map<String, Session> sessions = new LinkedHashMap<>();
    old.fleet().forEach(session -> sessions.put(session.id(), session));
    for (Session session : departed) {
      // An id may have been used for an earlier stay.
      boolean isTaken =
          !sessions.getOrDefault(session.id(), session).arrival().equals(session.arrival());
      String id = isTaken ? session.id() + " " + session.arrival() : session.id();
      sessions.put(id, session.toBuilder().id(id).build());
    }
    int excess = Math.max(0, sessions.size() - Math.max(MOST_HISTORY, old.fleet().size()));
    List<Session> kept =
        sessions.values().stream()
            .sorted(Comparator.comparing(Session::departure))
            .skip(excess)
            .toList();
    fleets.setHistory(
        fleet.id(),
        FleetStore.Change.of(
            old, kept, fleets.historyFacts(fleet.id()).orElse(null), fleet.zone()));
  }
}
