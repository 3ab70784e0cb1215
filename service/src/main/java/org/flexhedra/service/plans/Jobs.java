package org.flexhedra.service.plans;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.jspecify.annotations.Nullable;

/**
 * Queues, finds, lists, cancels and deletes a customer's jobs of one kind. A job of another kind is
 * not found here. A subclass checks the requests of its kind.
 */
public abstract class Jobs {
  private static final int MOST_SMALL_SESSIONS = 10_000;
  private static final int MOST_SMALL_STEPS = 3000;

  final PlanStore store;
  final Fleets fleets;

  private final JobKind kind;
  private final Clock clock;

  Jobs(JobKind kind, PlanStore store, Fleets fleets, Clock clock) {
    this.kind = kind;
    this.store = store;
    this.fleets = fleets;

    this.clock = clock;
  }

  public final JobKind kind() {
    return kind;
  }

  /** Stores a job with its request. A dispatch has no fleet. */
  final UUID queue(
      Tenant tenant, @Nullable StoredFleet fleet, byte[] request, boolean small, String requestId) {
    PlanJob job = PlanJob.queued(kind, tenant, fleet, small, requestId, clock.instant());
    if (!store.add(job, request, tenant.limits().maxQueuedPlans())) {
      throw new InvalidInputException(
          ErrorKind.BUSY,
          "This tenant already has "
              + tenant.limits().maxQueuedPlans()
              + " plans waiting. Try again when some are done.");
    }
    return job.id();
  }

  /** Whether a job may start on an extra thread while all workers are busy. */
  static boolean isSmall(int sessions, Horizon horizon) {
    return sessions <= MOST_SMALL_SESSIONS && horizon.steps() <= MOST_SMALL_STEPS;
  }

  /** Refuses a goal whose series do not cover a horizon. */
  static void requireCovered(Goal goal, Horizon horizon) {
    Stream.of(goal.prices(), goal.priceSlope(), goal.signalKw(), goal.baseLoadKw(), goal.limitKw())
        .flatMap(Optional::stream)
        .forEach(series -> series.meanPerStep(horizon));
  }

  public PlanJob find(Tenant tenant, String id) {
    return Ids.find(
        kind.noun(),
        id,
        wanted -> store.get(tenant.id(), wanted).filter(job -> job.kind() == kind));
  }

  /** The tenant's jobs, or one fleet's, the newest first. */
  public List<PlanJob> list(Tenant tenant, Optional<String> fleetId, ListPage slice) {
    return store.list(
        kind, tenant.id(), fleetId.map(id -> fleets.find(tenant, id).id()).orElse(null), slice);
  }

  /** Cancels a job, unless it has ended. */
  public PlanJob cancel(Tenant tenant, String id) {
    store.cancel(find(tenant, id).id());
    return find(tenant, id);
  }

  public void remove(Tenant tenant, String id) {
    store.remove(find(tenant, id).id());
  }
}
