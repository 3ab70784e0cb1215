package org.flexhedra.service.live;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.PastLoad;
import org.flexhedra.domain.internal.control.SiteReports;
import org.jspecify.annotations.Nullable;

/**
 * The shared work queue through which the running instances of the service (replicas) divide the
 * live fleets between them. It lists the fleets that need planning, lets one replica hold a fleet
 * for a while, and stores the outcome of a round (one planning of a fleet) in one transaction. A
 * replica keeps a busy fleet, so that the fleet's cars stay in memory there. The module {@code
 * persistence} implements this interface.
 */
public interface LiveQueue {
  /** This many revisions are kept for each fleet, for at most {@link #KEPT_FOR}. */
  int KEPT_REVISIONS = 1000;

  Duration KEPT_FOR = Duration.ofDays(1);

  /** A fleet that is to be planned, with the number that its tenant may have planned at once. */
  record Due(UUID id, UUID tenantId, int mostAtOnce) {}

  /**
   * All that one round stores.
   *
   * @param from the fleet as the round found it
   * @param revision it is stored only if its number is new
   * @param events the numbers of the events that the round took up
   * @param cars the cars that the round changed
   * @param forgotten the ids of the cars that are no longer kept
   * @param planned or null if the round made no plan, to keep what the last plan left
   * @param load or null if the planned load has not changed
   * @param message the body for the webhook, if the fleet has one
   */
  record Outcome(
      LiveFleet from,
      Revision revision,
      List<Long> events,
      List<LiveCar> cars,
      List<String> forgotten,
      int present,
      List<Session> departed,
      SiteReports reports,
      Alerts alerts,
      @Nullable Planned planned,
      @Nullable Load load,
      @Nullable String message,
      Instant dueAt) {
    public boolean isNewRevision() {
      return revision.number() > from.revision();
    }
  }

  /**
   * What a round stores only if it has planned.
   *
   * @param summary or null if planning failed, to keep the last one
   */
  record Planned(
      PastLoad past, Overview overview, @Nullable String summary, @Nullable String problem) {}

  /**
   * The site's planned load after a round, and the steps that have finished since the round before.
   */
  record Load(PlannedLoad planned, List<LoadStep> finished) {}

  /**
   * The live fleets that need a round, and that no other replica holds. A fleet needs a round for
   * waiting events, for a change such as a new policy or new prices, or because its next time has
   * come. The fleets planned longest ago come first.
   */
  List<Due> due(UUID replica, Instant now);

  /** Holds a fleet until a time, unless another replica does. */
  boolean hold(UUID id, UUID replica, Instant now, Instant until);

  /** Lets go of all that a replica holds. */
  void release(UUID replica);

  /**
   * Stores all of an outcome, and prunes old revisions and old steps of load. It stores nothing,
   * and says so, if the fleet has had another round by now, or has no policy.
   */
  boolean commit(Outcome outcome);

  /** Notes why a round could not be finished. Its events go on waiting. */
  void fail(UUID id, String problem);
}
