package org.flexhedra.service.plans;

import java.time.Instant;
import java.util.Objects;
import java.util.UUID;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.StoredFleet;
import org.jspecify.annotations.Nullable;

/**
 * The stored record of a job: a plan, or another {@link JobKind kind} of work that a user has asked
 * the service for. Jobs run in the background, so this record follows one from the queue to its
 * end: its state, its progress, and at last its summary or its error. Its results are in the {@link
 * PlanFileStore}.
 *
 * @param soleFleetId the fleet that it belongs to, or null for a dispatch, which works on several
 * @param uploadId the sessions as they were when it was asked for, or null for an offer, and where
 *     there were none
 * @param small whether the plan is small enough to start on an extra thread when all workers are
 *     busy
 * @param requestId the request that asked for it, for the log
 * @param attempt counts the starts. Only the latest may finish the plan
 * @param summary as JSON, once it is done
 */
public record PlanJob(
    UUID id,
    JobKind kind,
    UUID tenantId,
    @Nullable UUID soleFleetId,
    @Nullable UUID uploadId,
    String solver,
    boolean small,
    String requestId,
    PlanState state,
    int attempt,
    @Nullable String progress,
    @Nullable String summary,
    @Nullable String error,
    Instant createdAt,
    @Nullable Instant finishedAt) {
  /** A new job, on the fleet's sessions as they are now. A dispatch has no fleet. */
  public static PlanJob queued(
      JobKind kind,
      Tenant tenant,
      @Nullable StoredFleet fleet,
      boolean small,
      String requestId,
      Instant now) {
    return new PlanJob(
        UUID.randomUUID(),
        kind,
        tenant.id(),
        fleet == null ? null : fleet.id(),
        fleet == null || kind == JobKind.OFFER ? null : fleet.uploadId(),
        tenant.solver(),
        small,
        requestId,
        PlanState.QUEUED,
        0,
        null,
        null,
        null,
        now,
        null);
  }

  /** The fleet of a job that belongs to one. */
  public UUID fleetId() {
    return Objects.requireNonNull(soleFleetId);
  }
}
