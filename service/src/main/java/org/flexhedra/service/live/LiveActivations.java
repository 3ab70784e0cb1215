package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.internal.control.CallTerms;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;

/**
 * Answers the API's questions about the calls on a live fleet to change its load: how much a new
 * call will get, and what an earlier one was delivered.
 */
public final class LiveActivations {
  private final Fleets fleets;
  private final LiveStore store;
  private final Clock clock;

  public LiveActivations(Fleets fleets, LiveStore store, Clock clock) {
    this.fleets = fleets;
    this.store = store;
    this.clock = clock;
  }

  /** A call with its record, also in a fleet that is no longer live. */
  public Activation get(Tenant tenant, String id, String call) {
    return kept(store, fleets.find(tenant, id).id(), call, clock.instant())
        .orElseThrow(
            () ->
                new InvalidInputException(
                    ErrorKind.NOT_FOUND,
                    "The fleet has no call "
                        + UserText.quote(call)
                        + ". It is not planned yet, or ended over "
                        + Activation.KEPT_FOR.toDays()
                        + " days ago. Check the id."));
  }

  private static Optional<Activation> kept(LiveStore store, UUID fleet, String call, Instant now) {
    return store
        .activation(fleet, call)
        .filter(found -> found.terms().end() > now.minus(Activation.KEPT_FOR).getEpochSecond());
  }

  /**
   * Some calls with their promises, or empty while one still waits for its plan. A call that the
   * controller has ignored is left out.
   */
  public Optional<List<Activation>> answered(UUID fleet, List<String> calls) {
    if (store.events(fleet, calls).stream()
        .anyMatch(waiting -> waiting.event().type() == Event.Type.ACTIVATE)) {
      return Optional.empty();
    }
    return Optional.of(
            calls.stream().flatMap(call -> store.activation(fleet, call).stream()).toList())
        .filter(found -> found.stream().allMatch(Activation::isAnswered));
  }

  /** Refuses a request's events if the controller would not take one of their calls. */
  static void check(LiveStore store, UUID fleet, Policy policy, List<Event> events, Instant now) {
    if (events.stream().noneMatch(event -> event.type() == Event.Type.ACTIVATE)) {
      return;
    }
    // An event that a round takes up between these two reads is seen twice, and is never missed.
    List<Event> all =
        new ArrayList<>(store.events(fleet, null).stream().map(LiveStore.Pending::event).toList());
    Map<String, Activation.Terms> known = new HashMap<>();
    store.reports(fleet).activations().forEach(call -> known.put(call.id(), call.terms()));
    int waiting = all.size();
    all.addAll(events);
    for (int index = 0; index < all.size(); index++) {
      Event event = all.get(index);
      if (event.type() != Event.Type.ACTIVATE) {
        continue;
      }
      Activation.Terms old =
          Optional.ofNullable(known.get(event.id()))
              .or(() -> kept(store, fleet, event.id(), now).map(Activation::terms))
              .orElse(null);
      CallTerms call = new CallTerms(event, old, policy, now);
      if (call.isRepeat() || call.isOutdated()) {
        continue;
      }
      Optional<String> objection = call.objection(known.values());
      if (objection.isEmpty()) {
        known.put(event.id(), call.terms);
      } else if (index >= waiting) {
        throw new InvalidInputException(Event.placeOf(index - waiting) + "." + objection.get());
      }
    }
  }
}
