package org.flexhedra.service.plans;

import java.time.Duration;
import java.util.Optional;

/**
 * The queue of requested plans, from which the workers of all running instances of the service take
 * their work. A worker holds its plan by a lease: it must keep renewing the hold, or else the plan
 * is queued again. Each start of a plan is a numbered attempt, and only the latest attempt can
 * finish the plan. The module {@code persistence} implements this interface.
 */
public interface PlanQueue {
  /** After this many lapsed leases, a plan fails. */
  int MOST_CRASHES = 3;

  /**
   * Starts the oldest plan of the tenant that was served longest ago, among those below their
   * limit.
   */
  Optional<PlanJob> claim();

  /**
   * Starts a plan as {@link #claim} does, but only a small plan of a tenant that has no small plan
   * running.
   */
  Optional<PlanJob> claimSmall();

  /** Renews the lease. False if the plan was cancelled, deleted or given to another worker. */
  boolean renew(PlanJob plan, String progress);

  /** Makes this attempt's files the plan's result, if it still holds the plan. */
  boolean finish(PlanJob plan, String summary);

  /** Ends a plan with a reason, if this attempt still holds it. */
  boolean fail(PlanJob plan, String error);

  /** Puts a plan back, for another worker. */
  void release(PlanJob plan);

  /** The number of plans that wait. */
  long waiting();

  /**
   * Puts back the plans whose worker has gone quiet. A plan that keeps crashing its workers fails.
   */
  void recover(Duration lease);

  /** Deletes plans that ended longer ago than this, and all that nothing points to any more. */
  void expire(Duration keep);
}
