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

/** Some cars of a live fleet as they will be once the events that wait have been taken up. */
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
