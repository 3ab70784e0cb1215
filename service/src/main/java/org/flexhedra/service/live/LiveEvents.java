package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.CarFacts;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.MeterReading;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.SiteEvents;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.Ids;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;

/**
 * Receives what clients report about a live fleet, such as arrivals, departures, meter readings and
 * temporary limits. It checks each event against what is known of its car and against the tenant's
 * quotas, and stores it for {@link LivePlanner} to plan later. The events of one request are stored
 * all together, or if one is bad, not at all.
 */
public final class LiveEvents {

  // Cars that have left, or have not arrived, are remembered too: at most this many for each
  // session that a fleet may have.
  private static final long REMEMBERED_FOR_A_SESSION = 10;

  private final Fleets fleets;
  private final LiveStore store;
  private final PolicyCache policies;
  private final Clock clock;

  public LiveEvents(Fleets fleets, LiveStore store, PolicyCache policies, Clock clock) {
    this.fleets = fleets;
    this.store = store;
    this.policies = policies;
    this.clock = clock;
  }

  /** Events that can be decoded only once their fleet is known. */
  @FunctionalInterface
  public interface Undecoded {
    /**
     * The events. Times that name no zone are in {@code zone}, and {@code now} is when the events
     * came.
     */
    List<Event> decode(ZoneId zone, Instant now);
  }

  /** Stores events, and returns the fleet's id. */
  public UUID accept(Tenant tenant, String id, List<Event> events) {
    return accept(tenant, id, (zone, now) -> events);
  }

  /** Stores events whose times may be in the fleet's zone. */
  public UUID accept(Tenant tenant, String id, Undecoded sent) {
    LiveFleet fleet = find(tenant, id);
    Policy policy = policies.of(fleet);
    Instant now = clock.instant();
    List<Event> events = sent.decode(policy.zone, now);
    KnownCars known =
        new KnownCars(
            store,
            fleet.id(),
            events.stream()
                .filter(event -> !event.type().isOfTheSite())
                .map(Event::id)
                .collect(Collectors.toSet()),
            now);
    long more = -known.present().count();
    long unheardOf = -known.byId.size();
    boolean hasMeter = events.stream().anyMatch(event -> event.type() == Event.Type.METER);
    for (int index = 0; index < events.size(); index++) {
      check(events.get(index), known, policy, Event.placeOf(index) + ".", hasMeter);
      requireKnownRevision(events.get(index), fleet, Event.placeOf(index) + ".");
    }
    newStaysIn(events, known, policy).check(store, fleet.id(), policy.zone, now);
    requireRoomForLimits(events, fleet, now);
    LiveActivations.check(store, fleet.id(), policy, events, now);
    more += known.present().count();
    if (more > 0) {
      tenant.requireRoom(fleet.cars() + store.pendingArrivals(fleet.id()) + more);
    }
    unheardOf += known.byId.size();
    long most = REMEMBERED_FOR_A_SESSION * tenant.limits().maxSessions();
    if (unheardOf > Math.max(0, more) && store.remembered(fleet.id()) + unheardOf > most) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "The fleet remembers at most "
              + Numbers.count(most)
              + " ids, and these events name cars that have not arrived. Check their ids.");
    }
    if (!store.addEvents(fleet.id(), events)) {
      throw LiveFleet.notLive();
    }
    return fleet.id();
  }

  /** Stores an operator's change as an event. */
  public void change(Tenant tenant, String id, CarChange change) {
    LiveFleet fleet = find(tenant, id);
    Instant now = clock.instant();
    KnownCars known = new KnownCars(store, fleet.id(), List.of(change.id()), now);
    if (!known.isPresent(change.id())) {
      throw new InvalidInputException(
          ErrorKind.CONFLICT,
          UserText.quote(change.id()) + " is no longer plugged in, so nothing was changed.");
    }
    Policy policy = policies.of(fleet);
    change.requireRoom(known.car(change.id()), policy);
    Event event = change.toEvent(known.car(change.id()).facts(), now);
    check(event, known, policy, "", false);
    if (!store.addEvents(fleet.id(), List.of(event))) {
      throw LiveFleet.notLive();
    }
  }

  private LiveFleet find(Tenant tenant, String id) {
    return Ids.parse(id)
        .flatMap(store::get)
        .filter(found -> found.tenantId().equals(tenant.id()))
        .orElseThrow(
            () -> {
              fleets.find(tenant, id);
              return LiveFleet.notLive();
            });
  }

  private static NewStays newStaysIn(List<Event> events, KnownCars known, Policy policy) {
    NewStays stays = new NewStays();
    for (int index = 0; index < events.size(); index++) {
      Event event = events.get(index);
      if (event.fields().containsKey(Detail.TRIP_KWH.column()) && known.isPresent(event.id())) {
        LiveCar car = known.car(event.id());
        boolean hasLevel =
            !Collections.disjoint(
                car.facts().texts().keySet(), Set.of(Detail.SOC.column(), EventField.SOC_NOW));
        String place = Event.placeOf(index) + ".";
        car.session(policy).ifPresent(session -> stays.add(session, hasLevel, place));
      }
    }
    return stays;
  }

  /**
   * Checks an event together with all that is known of its car. One charger's wild power must not
   * keep a meter's reading out, so {@code besideMeter} leaves that to an alert.
   */
  static void check(
      Event event, KnownCars known, Policy policy, String place, boolean besideMeter) {
    if (event.type().isOfTheSite()) {
      policy.circuitNamed(event.fields().getOrDefault(EventField.CIRCUIT, ""), place);
    } else if (policy.battery(event.id()).isPresent()) {
      Set<String> names = event.fields().keySet();
      if (event.type() != Event.Type.UPDATE
          || !(names.equals(Set.of(Detail.SOC.column()))
              || names.equals(Set.of(EventField.SOC_NOW)))) {
        throw new InvalidInputException(
            place
                + "id: "
                + UserText.quote(event.id())
                + " is one of the site's own batteries. Send it only updates with its soc.");
      }
    } else if (known.apply(event)) {
      CarFacts facts = known.car(event.id()).facts();
      if (facts.hasArrived() && facts.goneAt() == 0) {
        Session session = policy.sessions.session(event.id(), facts.texts(), place);
        policy.check(session, place);
        Optional.ofNullable(event.fields().get(EventField.CHARGED))
            .ifPresent(
                kwh -> MeterReading.requirePlausible(Double.parseDouble(kwh), session, place));
        Optional.ofNullable(event.fields().get(EventField.POWER))
            .filter(kw -> !besideMeter)
            .ifPresent(
                kw -> MeterReading.requirePlausiblePower(Double.parseDouble(kw), session, place));
      }
    }
  }

  /** A confirmation of a revision that is still to come would free room that is not free. */
  private static void requireKnownRevision(Event event, LiveFleet fleet, String place) {
    long applied = Long.parseLong(event.fields().getOrDefault(EventField.APPLIED, "0"));
    if (applied > fleet.revision()) {
      throw new InvalidInputException(
          place
              + EventField.APPLIED
              + ": "
              + applied
              + " is after the fleet's latest revision, "
              + fleet.revision()
              + ". Give the revision that came with the profile.");
    }
  }

  private void requireRoomForLimits(List<Event> events, LiveFleet fleet, Instant now) {
    if (events.stream().noneMatch(event -> event.type() == Event.Type.LIMIT)) {
      return;
    }
    List<Event> waiting =
        store.events(fleet.id(), null).stream().map(LiveStore.Pending::event).toList();
    Set<String> ids =
        store.reports(fleet.id()).limitsAfter(now.getEpochSecond()).stream()
            .map(TemporaryLimit::id)
            .collect(Collectors.toCollection(HashSet::new));
    Stream.concat(waiting.stream(), events.stream())
        .filter(event -> event.type() == Event.Type.LIMIT)
        .forEach(event -> ids.add(event.id()));
    if (ids.size() > SiteEvents.MOST_LIMITS) {
      throw new InvalidInputException(
          ErrorKind.TOO_LARGE,
          "A fleet has at most "
              + SiteEvents.MOST_LIMITS
              + " temporary limits at once, and these events would make "
              + ids.size()
              + ". Replace one by its id, or give the policy's "
              + Option.LIMIT
              + " as a series.");
    }
  }
}
