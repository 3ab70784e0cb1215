package org.flexhedra.service.live;

import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.CarFacts;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.LiveCar;
import org.jspecify.annotations.Nullable;

/**
 * The most recent view of a live fleet's cars: the stored cars, with the events applied that have
 * been received but not yet planned. The stored cars alone lag behind until the next plan. This
 * view is used wherever that lag would matter, as when a new event is checked against its car. It
 * changes nothing in the store.
 */
final class KnownCars {
  final Map<String, LiveCar> byId = new LinkedHashMap<>();
  private final Instant now;

  /** All the cars, or those of some ids. */
  KnownCars(LiveStore store, UUID fleet, @Nullable Collection<String> ids, Instant now) {
    this.now = now;
    // Read the events before the cars. An event that a round takes up in between is then seen
    // twice, which is harmless, and is never missed.
    List<LiveStore.Pending> events = store.events(fleet, ids);
    store.cars(fleet, ids).forEach(car -> byId.put(car.id(), car));
    events.stream()
        .map(LiveStore.Pending::event)
        .filter(event -> !event.type().isOfTheSite())
        .forEach(this::apply);
  }

  LiveCar car(String id) {
    return byId.getOrDefault(id, LiveCar.unknown(id));
  }

  boolean isPresent(String id) {
    return car(id).facts().isPresent(now.getEpochSecond());
  }

  /** Returns whether the event changed anything. */
  boolean apply(Event event) {
    LiveCar car = car(event.id());
    CarFacts facts = car.facts().after(event, now);
    byId.put(event.id(), car.with(facts));
    return !facts.equals(car.facts());
  }

  Stream<LiveCar> present() {
    return byId.values().stream().filter(car -> isPresent(car.id()));
  }
}
