package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.formats.internal.live.Event;
import org.flexhedra.formats.internal.live.EventReader;
import org.flexhedra.formats.internal.live.Policy;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.service.Ids;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;

/** Takes a live fleet's events. They are stored all together, or if one is bad, not at all. */
public final class LiveEvents {
  private final Fleets fleets;
  private final LiveStore store;
  private final Policies policies;
  private final Clock clock;

  public LiveEvents(Fleets fleets, LiveStore store, Policies policies, Clock clock) {
    this.fleets = fleets;
    this.store = store;
    this.policies = policies;
    this.clock = clock;
  }

  /** Stores a JSON array of events, and returns the fleet's id. */
  public UUID accept(Tenant tenant, String id, byte[] body) {
    LiveFleet fleet =
        Ids.parse(id)
            .flatMap(store::get)
            .filter(found -> found.tenantId().equals(tenant.id()))
            .orElseThrow(
                () -> {
                  fleets.find(tenant, id);
                  return LiveFleet.notLive();
                });
    Policy policy = policies.of(fleet);
    Instant now = clock.instant();
    List<Event> events = EventReader.read(body, policy.zone, now);
    KnownCars known =
        new KnownCars(
            store, fleet.id(), events.stream().map(Event::id).collect(Collectors.toSet()), now);
    long more = -known.present().count();
    for (int index = 0; index < events.size(); index++) {
      check(events.get(index), known, policy, EventReader.placeOf(index) + ".");
    }
    more += known.present().count();
    if (more > 0) {
      tenant.requireRoom(fleet.cars() + store.pendingArrivals(fleet.id()) + more);
    }
    if (!store.addEvents(fleet.id(), events)) {
      throw LiveFleet.notLive();
    }
    return fleet.id();
  }

  /** Checks an event together with all that is known of its car. */
  private static void check(Event event, KnownCars known, Policy policy, String place) {
    if (policy.battery(event.id()).isPresent()) {
      if (event.type() != Event.Type.UPDATE
          || !event.fields().keySet().equals(Set.of(Detail.SOC.column()))) {
        throw new InvalidInputException(
            place
                + "id: "
                + Cells.quote(event.id())
                + " is one of the site's own batteries. Send it only updates with its soc.");
      }
    } else if (known.apply(event)) {
      CarFacts facts = known.car(event.id()).facts();
      if (facts.hasArrived() && facts.goneAt() == 0) {
        policy.check(policy.sessions.session(event.id(), facts.texts(), place), place);
      }
    }
  }
}
