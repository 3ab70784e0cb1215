package org.flexhedra.service.live;

import java.time.Clock;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Alert;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;

/**
 * Answers the API's read-only requests about a live fleet: its status, one car's schedule, and
 * which schedules have changed. Each change to a fleet's schedules has a revision number. A client
 * that polls gives the last number that it saw, and gets the cars that changed since, with the
 * payloads for their chargers.
 */
public final class LiveQueries {
  private static final int REVISIONS_AT_ONCE = 20;
  private static final int MOST_TRIES = 5;

  private final Fleets fleets;
  private final LiveStore store;
  private final PolicyCache policies;
  private final Clock clock;
  private final LiveDocuments documents;

  public LiveQueries(
      Fleets fleets, LiveStore store, PolicyCache policies, LiveDocuments documents, Clock clock) {
    this.documents = documents;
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
        ? status.withoutLimitsEndedBy(clock.instant())
        : status.notLive();
  }

  /** The number of alerts that all tenants' live fleets list, for each kind that has any. */
  public Map<Alert.Kind, Long> alertCounts() {
    return store.alertCounts();
  }

  /**
   * The cars whose schedules changed after one revision and up to another, in the order in which to
   * send them. If the earlier revision has been pruned, every car counts as changed.
   */
  public List<String> changed(Tenant tenant, String id, long since, long until) {
    return changed(fleets.find(tenant, id).id(), since, until);
  }

  /**
   * A status, and the cars that changed up to it.
   *
   * @param payloads a JSON object with the fields {@code clear} and {@code cars}
   */
  public record Changes(LiveStatus status, List<String> ids, String payloads) {}

  /**
   * The changed cars with their payloads, all of one revision. Payloads from two revisions could
   * together overload a circuit.
   */
  public Changes changes(Tenant tenant, String id, long since, String version) {
    LiveFleet fleet = store.get(fleets.find(tenant, id).id()).orElseThrow(LiveFleet::notLive);
    Policy policy = policies.of(fleet);
    for (int tries = 1; ; tries++) {
      LiveStatus status = status(fleet.id());
      // If revisions keep overtaking this loop, fall back on all the cars, which are read in one
      // query.
      Optional<Touched> touched =
          tries > MOST_TRIES ? Optional.empty() : touched(fleet.id(), since, status.revision());
      ChargerOrders orders =
          touched
              .map(
                  ids ->
                      new ChargerOrders(
                          since, inOrder(fleet.id(), ids.changed), inOrder(fleet.id(), ids.gone)))
              .orElseGet(() -> ofAllCars(fleet.id(), since));
      if (touched.isEmpty()
          || store.latest(List.of(fleet.id())).getOrDefault(fleet.id(), 0L) == status.revision()) {
        return new Changes(
            status,
            orders.changed().stream().map(LiveCar::id).toList(),
            documents.updates(policy, orders.shown(policy), version));
      }
    }
  }

  private List<LiveCar> inOrder(UUID fleet, List<String> ids) {
    Map<String, LiveCar> byId =
        store.cars(fleet, ids).stream().collect(Collectors.toMap(LiveCar::id, car -> car));
    return ids.stream().flatMap(id -> Stream.ofNullable(byId.get(id))).toList();
  }

  List<String> changed(UUID fleet, long since, long until) {
    return touched(fleet, since, until)
        .map(Touched::changed)
        .orElseGet(() -> ofAllCars(fleet, since).changed().stream().map(LiveCar::id).toList());
  }

  /**
   * The ids of the cars that some revisions touched.
   *
   * @param changed in the order in which to send them
   * @param gone the cars that lost their schedules
   */
  private record Touched(List<String> changed, List<String> gone) {}

  /** Empty if the revisions after {@code since} are not all kept, or if it is 0. */
  private Optional<Touched> touched(UUID fleet, long since, long until) {
    if (since == 0) {
      return Optional.empty();
    }
    Map<String, Revision.Change> changes = new LinkedHashMap<>();
    Set<String> gone = new LinkedHashSet<>();
    for (long seen = since; seen < until; ) {
      List<Revision> next =
          store.revisions(fleet, seen, (int) Math.min(REVISIONS_AT_ONCE, until - seen));
      if (next.isEmpty() || next.get(0).number() != seen + 1) {
        return Optional.empty();
      }
      for (Revision revision : next) {
        gone.addAll(revision.gone());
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
    List<String> changed =
        Revision.inSendingOrder(changes.values(), clock.instant().getEpochSecond()).stream()
            .map(Revision.Change::id)
            .toList();
    return Optional.of(new Touched(changed, List.copyOf(gone)));
  }

  /**
   * Every car that has a schedule, and the profiles to clear since a revision. Nobody knows what
   * the chargers hold, so the cars that are to draw least come first.
   */
  ChargerOrders ofAllCars(UUID fleet, long since) {
    long now = clock.instant().getEpochSecond();
    List<LiveCar> cars = store.cars(fleet, null);
    List<LiveCar> scheduled =
        cars.stream()
            .filter(car -> car.schedule() != null)
            .sorted(
                Comparator.comparingDouble(
                        (LiveCar car) ->
                            PowerSpan.kwAt(Objects.requireNonNull(car.schedule()).runs(), now))
                    .thenComparing(LiveCar::id))
            .toList();
    return new ChargerOrders(
        since, scheduled, cars.stream().filter(car -> car.schedule() == null).toList());
  }

  /** A car's schedule as JSON, with its payload if a version of OCPP is given. */
  public String car(Tenant tenant, String id, String car, Optional<String> version) {
    LiveFleet fleet = store.get(fleets.find(tenant, id).id()).orElseThrow(LiveFleet::notLive);
    Policy policy = policies.of(fleet);
    return store.cars(fleet.id(), List.of(car)).stream()
        .findFirst()
        .flatMap(
            found ->
                found
                    .shown(policy)
                    .map(
                        shown ->
                            documents.car(
                                policy, shown, found.charger(), clock.instant(), version)))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    ErrorKind.NOT_FOUND,
                    "The fleet has no schedule for "
                        + UserText.quote(car)
                        + ". It has left, or is not planned yet. Check the id."));
  }
}
