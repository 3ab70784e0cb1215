package org.flexhedra.service.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Spelling;

/**
 * One live fleet at one revision, as its stations see it: they tell it of their cars, and fetch
 * those cars' schedules.
 */
public final class LiveSite {
  private static final int MOST_REVISIONS_TO_READ = 20;

  private final LiveStore store;
  private final LiveFleet fleet;
  private final PolicyDocument document;

  LiveSite(LiveStore store, LiveFleet fleet, PolicyDocument document) {
    this.store = store;
    this.fleet = fleet;
    this.document = document;
  }

  public Policy policy() {
    return document.policy();
  }

  Tags tags() {
    return document.tags();
  }

  public long revision() {
    return fleet.revision();
  }

  /**
   * The cars that have gained, changed or lost a schedule since a revision. It is empty if that is
   * too long ago to tell.
   */
  public Optional<Set<String>> carsChangedSince(long since) {
    long count = revision() - since;
    if (since < 0 || count < 0 || count > MOST_REVISIONS_TO_READ) {
      return Optional.empty();
    }
    List<Revision> revisions =
        count == 0 ? List.of() : store.revisions(fleet.id(), since, (int) count);
    boolean isWhole =
        count == 0 || (revisions.size() == count && revisions.get(0).number() == since + 1);
    return isWhole
        ? Optional.of(
            revisions.stream()
                .flatMap(
                    revision ->
                        Stream.concat(revision.changed().stream(), revision.gone().stream()))
                .collect(Collectors.toSet()))
        : Optional.empty();
  }

  /** Some cars as they were last planned. */
  public List<LiveCar> plannedCars(Collection<String> ids) {
    return ids.isEmpty() ? List.of() : store.cars(fleet.id(), ids);
  }

  /** Some cars with all that has been said of them, to which more events can be added. */
  public Cars cars(Collection<String> ids, Instant now) {
    return new Cars(new KnownCars(store, fleet.id(), ids, now));
  }

  /** Collects events about some cars. Each is checked as those of the API are. */
  public final class Cars {
    private final KnownCars known;
    private final List<Event> events = new ArrayList<>();

    private Cars(KnownCars known) {
      this.known = known;
    }

    public LiveCar car(String id) {
      return known.car(id);
    }

    public boolean isPresent(String id) {
      return known.isPresent(id);
    }

    /** Adds an event, or says why it does not fit its car. */
    public Optional<String> offer(Event event) {
      LiveCar before = known.car(event.id());
      try {
        LiveEvents.check(event, known, policy(), "", false);
        events.add(event);
        return Optional.empty();
      } catch (InvalidInputException unfit) {
        known.byId.put(event.id(), before);
        return Optional.of(unfit.message(Spelling.FIELDS));
      }
    }

    /** Stores the events that were added. */
    public void store() {
      if (!events.isEmpty()) {
        store.addEvents(fleet.id(), events);
      }
    }
  }
}
