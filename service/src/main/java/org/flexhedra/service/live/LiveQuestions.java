package org.flexhedra.service.live;

import java.time.Clock;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.formats.internal.live.CarsJson;
import org.flexhedra.formats.internal.live.Policy;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;

/** What can be asked of a live fleet. */
public final class LiveQuestions {
  private static final int REVISIONS_AT_ONCE = 20;
  private static final int MOST_TRIES = 5;

  private final Fleets fleets;
  private final LiveStore store;
  private final Policies policies;
  private final Clock clock;

  public LiveQuestions(Fleets fleets, LiveStore store, Policies policies, Clock clock) {
    this.fleets = fleets;
    this.store = store;
    this.policies = policies;
    this.clock = clock;
  }

  public LiveStatus status(Tenant tenant, String id) {
    return status(fleets.find(tenant, id).id());
  }

  private LiveStatus status(UUID fleet) {
    LiveStatus status = store.status(fleet).orElse(LiveStatus.NONE);
    return store.get(fleet).filter(LiveFleet::isLive).isPresent()
        ? status
        : new LiveStatus(
            status.revision(),
            status.plannedAt(),
            status.pending(),
            null,
            LiveFleet.notLive().getMessage());
  }

  /**
   * The cars whose schedules changed after one revision and up to another, in the order in which to
   * send them. If the first has been pruned, they are all the cars.
   */
  public List<String> changed(Tenant tenant, String id, long since, long until) {
    return changed(fleets.find(tenant, id).id(), since, until);
  }

  /**
   * A status, and the cars that changed up to it.
   *
   * @param cars as a JSON object's field {@code cars}
   */
  public record Changes(LiveStatus status, List<String> ids, String cars) {}

  /** The changed cars with their payloads, all of one revision. A mix of two could break a fuse. */
  public Changes changes(Tenant tenant, String id, long since, String version) {
    LiveFleet fleet = store.get(fleets.find(tenant, id).id()).orElseThrow(LiveFleet::notLive);
    Policy policy = policies.of(fleet);
    for (int tries = 1; ; tries++) {
      LiveStatus status = status(fleet.id());
      // All the cars are of one moment however fast revisions come, as they are read at once.
      boolean isAll = since == 0 || tries > MOST_TRIES;
      List<LiveCar> cars =
          isAll
              ? scheduled(fleet.id())
              : inOrder(fleet.id(), changed(fleet.id(), since, status.revision()));
      if (isAll
          || store.latest(List.of(fleet.id())).getOrDefault(fleet.id(), 0L) == status.revision()) {
        return new Changes(
            status,
            cars.stream().map(LiveCar::id).toList(),
            new CarsJson(policy)
                .list(cars.stream().flatMap(car -> car.shown(policy).stream()).toList(), version));
      }
    }
  }

  private List<LiveCar> inOrder(UUID fleet, List<String> ids) {
    Map<String, LiveCar> byId =
        store.cars(fleet, ids).stream().collect(Collectors.toMap(LiveCar::id, car -> car));
    return ids.stream().flatMap(id -> Stream.ofNullable(byId.get(id))).toList();
  }

  List<String> changed(UUID fleet, long since, long until) {
    Map<String, Revision.Change> changes = new LinkedHashMap<>();
    for (long seen = since; seen < until; ) {
      List<Revision> next =
          since == 0
              ? List.of()
              : store.revisions(fleet, seen, (int) Math.min(REVISIONS_AT_ONCE, until - seen));
      if (next.isEmpty() || next.get(0).number() != seen + 1) {
        return scheduled(fleet).stream().map(LiveCar::id).toList();
      }
      for (Revision revision : next) {
        revision.gone().forEach(changes::remove);
        revision
            .changes()
            .forEach(
                change ->
                    changes.merge(
                        change.id(),
                        change,
                        (first, last) ->
                            new Revision.Change(first.id(), first.before(), last.after())));
        seen = revision.number();
      }
    }
    return Revision.inSendingOrder(changes.values(), clock.instant().getEpochSecond()).stream()
        .map(Revision.Change::id)
        .toList();
  }

  /**
   * Every car that has a schedule. Nobody knows what their chargers hold, so those that are to draw
   * least come first.
   */
  List<LiveCar> scheduled(UUID fleet) {
    long now = clock.instant().getEpochSecond();
    return store.cars(fleet, null).stream()
        .filter(car -> car.schedule() != null)
        .sorted(
            Comparator.comparingDouble(
                    (LiveCar car) -> Piece.kwAt(Objects.requireNonNull(car.schedule()).runs(), now))
                .thenComparing(LiveCar::id))
        .toList();
  }

  /** A car's schedule as JSON, with its payload if a version of OCPP is given. */
  public String car(Tenant tenant, String id, String car, Optional<String> version) {
    LiveFleet fleet = store.get(fleets.find(tenant, id).id()).orElseThrow(LiveFleet::notLive);
    Policy policy = policies.of(fleet);
    return store.cars(fleet.id(), List.of(car)).stream()
        .flatMap(found -> found.shown(policy).stream())
        .findFirst()
        .map(found -> new CarsJson(policy).car(found, version))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    ErrorKind.NOT_FOUND,
                    "The fleet has no schedule for "
                        + Cells.quote(car)
                        + ". It has left, or is not planned yet. Check the id."));
  }
}
