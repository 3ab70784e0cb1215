package org.flexhedra.service.stations;

import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.ProfileShape;
import org.flexhedra.application.internal.control.ScheduledCar;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.control.SentProfiles;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.service.Ids;

/**
 * A station whose connection this replica holds: its latest state, and the profiles that its
 * charger should have. Every change to the station goes through here, so that those profiles follow
 * it.
 */
final class HeldStation {
  private static final String DEFAULT_PROFILE = "";
  private static final int TRIES_TO_CLEAR = 3;

  final UUID connection = UUID.randomUUID();
  final Station.Registration registration;
  final ChargerLink link;
  final Outbox outbox;
  final RecentMessages messages = new RecentMessages();

  /** Whether the store has this connection. */
  volatile boolean isStored;

  private final StationChanges changes;
  private final StationDocuments documents;
  private final Clock clock;
  // Held while the store is written, so that an older state never replaces a newer one here.
  private final Object changing = new Object();
  private final Map<String, Planned> planned = new HashMap<>();
  private final AtomicBoolean lacksSchedules = new AtomicBoolean(true);
  private volatile Station station;
  private volatile double volts = SiteLimits.USUAL_VOLTS;
  private boolean isFallbackWithheld;
  // Default profiles that another central system left could outrank the station's own.
  private final AtomicInteger clearingsLeft = new AtomicInteger();

  /** A car's schedule, and the revision by which its charger confirms it. */
  private record Planned(Policy policy, ScheduledCar car, long revision) {}

  HeldStation(
      Station station,
      ChargerLink link,
      StationChanges changes,
      StationDocuments documents,
      Executor threads,
      Clock clock) {
    this.station = station;
    this.link = link;
    this.changes = changes;
    this.documents = documents;
    this.clock = clock;
    registration = station.registration();
    clearingsLeft.set(station.hardware().defaultKw() == null ? TRIES_TO_CLEAR : 0);

    outbox = new Outbox(threads, clock, this::adopt);
  }

  Station station() {
    return station;
  }

  /** The site's voltage from a line to neutral. */
  double volts() {
    return volts;
  }

  /** Stores a boot. The charger may be another one now, or have been reset. */
  void booted(Hardware.Make make) {
    outbox.close();
    clearingsLeft.set(TRIES_TO_CLEAR);
    change(old -> old.with(old.hardware().bootedAs(make)));
  }

  /** Stores a change. If the station has been removed, it throws. */
  Station change(UnaryOperator<Station> change) {
    return change(change, Map.of());
  }

  private Station change(UnaryOperator<Station> change, Map<Integer, Map<String, String>> answers) {
    int connectorsBefore = station.connectors().size();
    StationChanges.Changed changed;
    synchronized (changing) {
      changed =
          changes
              .apply(registration.key(), change, answers)
              .orElseThrow(() -> Ids.notFound("station"));
      follow(changed);
    }
    if (changed.station().connectors().size() > connectorsBefore
        && changed.station().settings().fallbackKw() > 0) {
      // Only now does the policy count the fallback of the new connectors.
      return change(same -> same);
    }
    outbox.sendNext();
    return changed.station();
  }

  private synchronized void follow(StationChanges.Changed changed) {
    Set<String> before = carIds();
    station = changed.station();
    changed
        .policy()
        .ifPresent(
            policy -> {
              volts = policy.chargers.limits().supply().volts();
              isFallbackWithheld = policy.fallbacks.areTooHighFor(station.settings().circuit());
            });
    if (!before.containsAll(carIds())) {
      lacksSchedules.set(true);
    }
    offerProfiles();
  }

  /** The cars that are to have profiles. */
  Set<String> carIds() {
    Station present = station;
    return present.stays().all().stream()
        .filter(Stay::isManaged)
        .map(present::carId)
        .collect(Collectors.toSet());
  }

  /**
   * Whether the station has cars whose schedules have never been looked for. Asking takes that as
   * done.
   */
  boolean takeLackOfSchedules() {
    return lacksSchedules.getAndSet(false);
  }

  /** Takes up a car as it was last planned. */
  synchronized void plan(Policy policy, LiveCar car) {
    List<SentProfiles.Profile> sent = car.charger().profiles().profiles();
    planned.compute(
        car.id(),
        (id, old) ->
            car.shown(policy)
                .map(
                    shown ->
                        new Planned(
                            policy,
                            shown,
                            sent.isEmpty() ? 0 : sent.get(sent.size() - 1).revision()))
                .orElse(null));
    offerProfiles();
  }

  private void offerProfiles() {
    Station present = station;
    ProfileShape shape = present.shape();
    List<ProfileShape> shapes =
        Stream.concat(Stream.of(shape), present.otherShapes().stream()).toList();
    DefaultOrder fallback =
        new DefaultOrder(
            isFallbackWithheld ? 0 : present.settings().fallbackKw(), present.phases(), volts);
    outbox.offer(
        DEFAULT_PROFILE,
        List.of(fallback.kw, fallback.phases, volts, shape.inAmps(), shape.isRelative()),
        shapes,
        fallback);
    planned.keySet().retainAll(carIds());
    for (Stay stay : present.stays().all()) {
      Planned own = planned.get(present.carId(stay));
      if (own != null) {
        Stay.Start start = stay.start();
        // A start that was taken at its word is as wrong as the clock has turned out to be.
        long startedAt =
            start.at() == start.statedAt()
                ? start.at() + 1000 * Math.max(0, shape.lagSeconds())
                : start.at();
        outbox.offer(
            present.carId(stay),
            List.of(own.revision, own.car.schedule().since(), shape, stay.transaction().isNamed()),
            shapes,
            new CarOrder(stay, own, Instant.ofEpochMilli(startedAt)));
      }
    }
    outbox.keepOnly(
        Stream.concat(Stream.of(DEFAULT_PROFILE), planned.keySet().stream())
            .collect(Collectors.toSet()));
  }

  private void adopt(ProfileShape shape) {
    change(
        old ->
            old.with(
                old.hardware()
                    .foundToAccept(
                        new Abilities(
                            shape.inAmps() == old.shape().inAmps()
                                ? null
                                : shape.inAmps() ? ProfileRequest.Unit.A : ProfileRequest.Unit.W,
                            null,
                            shape.isRelative()))));
  }

  private final class DefaultOrder implements Outbox.Order {
    final double kw;
    final Phases phases;
    private final double lineVolts;

    DefaultOrder(double kw, Phases phases, double lineVolts) {
      this.kw = kw;
      this.phases = phases;
      this.lineVolts = lineVolts;
    }

    @Override
    public CompletionStage<ChargerLink.Answer> send(ProfileShape shape) {
      String payload = documents.defaultProfile(kw, phases, lineVolts, shape);
      if (clearingsLeft.getAndUpdate(left -> Math.max(0, left - 1)) == 0) {
        return link.setProfile(payload);
      }
      return link.clearProfile(documents.clearingOfDefaults(shape.version()))
          .thenCompose(
              cleared -> {
                if (cleared != ChargerLink.Answer.NO_ANSWER) {
                  clearingsLeft.set(0);
                }
                // While the clearing is in doubt, both calls are made again.
                return link.setProfile(payload)
                    .thenApply(
                        answer -> clearingsLeft.get() > 0 ? ChargerLink.Answer.NO_ANSWER : answer);
              });
    }

    @Override
    public void accepted() {
      if (!Objects.equals(station.hardware().defaultKw(), kw)) {
        change(old -> old.with(old.hardware().holdingDefault(kw)));
      }
    }

    @Override
    public void refused() {
      change(
          old ->
              old.with(old.hardware().holdingDefault(null))
                  .withError(
                      "The charger rejects its default profile, so its full power is kept free for"
                          + " a new car. Check that smart charging is switched on.",
                      clock.millis()));
    }
  }

  private final class CarOrder implements Outbox.Order {
    private final Stay stay;
    private final Planned plan;
    private final Instant startedAt;

    CarOrder(Stay stay, Planned plan, Instant startedAt) {
      this.stay = stay;
      this.plan = plan;
      this.startedAt = startedAt;
    }

    @Override
    public CompletionStage<ChargerLink.Answer> send(ProfileShape shape) {
      return documents
          .carProfile(plan.policy, plan.car, shape, startedAt, stay.transaction().isNamed())
          .map(link::setProfile)
          .orElseGet(() -> CompletableFuture.completedFuture(ChargerLink.Answer.REJECTED));
    }

    @Override
    public void accepted() {
      change(
          same -> same,
          Map.of(stay.number(), Map.of(EventField.APPLIED, Long.toString(plan.revision))));
    }

    @Override
    public void refused() {
      change(
          old ->
              old.stays().numbered(stay.number()).filter(Stay::isOpen).isEmpty()
                  ? old
                  : old.withError(
                      "The charger rejects the profile for connector "
                          + stay.connector()
                          + ". Check its unit, max_periods and relative.",
                      clock.millis()),
          Map.of(
              stay.number(),
              Map.of(EventField.STATUS, Names.ofChoice(ChargerState.Status.REFUSING))));
    }
  }
}
