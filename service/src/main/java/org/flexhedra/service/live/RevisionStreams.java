package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;

/**
 * Feeds the API's event streams, through which clients hear at once that a live fleet's schedules
 * have changed. Each such change is a numbered revision. This class polls the store, so a listener
 * hears of every revision, whichever instance of the service made it.
 */
public final class RevisionStreams {
  private static final int MOST_FOR_A_TENANT = 2000;
  private static final int REVISIONS_AT_ONCE = 20;

  private final Fleets fleets;
  private final LiveStore store;
  private final LiveQueries questions;
  private final Set<Subscription> open = ConcurrentHashMap.newKeySet();

  /** One listener's place among a fleet's revisions. */
  public final class Subscription {
    private final StoredFleet fleet;
    private long seen;
    private Consumer<Revision> listener = revision -> {};

    private Subscription(StoredFleet fleet, long seen) {
      this.fleet = fleet;
      this.seen = seen;
    }

    /** Starts passing revisions to a listener. The listener must not block. */
    public void start(Consumer<Revision> own) {
      listener = own;
      open.add(this);
    }

    public void end() {
      open.remove(this);
    }

    private void catchUp(long latest) {
      List<Revision> next = store.revisions(fleet.id(), seen, REVISIONS_AT_ONCE);
      if (next.isEmpty() || next.get(0).number() != seen + 1) {
        // The revisions that the listener missed have been pruned, so every car counts as changed.
        next =
            List.of(
                new Revision(
                    latest,
                    store
                        .status(fleet.id())
                        .map(LiveStatus::plannedAt)
                        .map(Instant::getEpochSecond)
                        .orElse(0L),
                    questions.ofAllCars(fleet.id(), seen).changed().stream()
                        .map(car -> new Revision.Change(car.id(), List.of(), List.of()))
                        .toList(),
                    List.of()));
      }
      seen = next.get(next.size() - 1).number();
      next.forEach(listener);
    }
  }

  public RevisionStreams(Fleets fleets, LiveStore store, LiveQueries questions) {
    this.questions = questions;
    this.fleets = fleets;
    this.store = store;
  }

  /** A subscription to the revisions after a given revision, or by default to future revisions. */
  public Subscription after(Tenant tenant, String id, Optional<Long> revision) {
    StoredFleet fleet = fleets.find(tenant, id);
    if (open.stream().filter(other -> other.fleet.tenantId().equals(tenant.id())).count()
        >= MOST_FOR_A_TENANT) {
      throw new InvalidInputException(
          ErrorKind.BUSY,
          "This tenant already has "
              + MOST_FOR_A_TENANT
              + " streams open. Close some, or use webhooks.");
    }
    long latest = store.get(fleet.id()).map(LiveFleet::revision).orElse(0L);
    return new Subscription(fleet, Math.min(latest, revision.orElse(latest)));
  }

  /** Passes on what is new. Call it several times a second, from one thread. */
  public void tick() {
    if (!open.isEmpty()) {
      Map<UUID, Long> latest =
          store.latest(open.stream().map(own -> own.fleet.id()).collect(Collectors.toSet()));
      for (Subscription own : open) {
        long revision = latest.getOrDefault(own.fleet.id(), 0L);
        if (revision > own.seen) {
          own.catchUp(revision);
        }
      }
    }
  }
}
