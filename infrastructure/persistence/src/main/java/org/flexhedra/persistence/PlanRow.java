package org.flexhedra.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanState;
import org.jspecify.annotations.Nullable;

/** A plan that was asked for, and how far it has got. */
@Entity
@Table(name = "plan")
@SuppressWarnings("NullAway.Init")
class PlanRow {

  @Id UUID id;

  @Enumerated(EnumType.STRING)
  JobKind kind;

  UUID tenantId;
  @Nullable UUID fleetId;
  @Nullable UUID uploadId;
  String solver;
  boolean small;
  String requestId;

  @Enumerated(EnumType.STRING)
  PlanState state;

  int attempt;

  int crashes;
  @Nullable String progress;
  @Nullable String summary;
  @Nullable String error;
  Instant createdAt;
  @Nullable Instant finishedAt;

  static PlanRow of(PlanJob plan) {
    PlanRow row = new PlanRow();
    row.id = plan.id();
    row.kind = plan.kind();
    row.tenantId = plan.tenantId();
    row.fleetId = plan.soleFleetId();
    row.uploadId = plan.uploadId();
    row.solver = plan.solver();
    row.small = plan.small();
    row.requestId = plan.requestId();
    row.state = plan.state();
    row.createdAt = plan.createdAt();
    return row;
  }

  PlanJob toRecord() {
    return new PlanJob(
        id,
        kind,
        tenantId,
        fleetId,
        uploadId,
        solver,
        small,
        requestId,
        state,
        attempt,
        progress,
        summary,
        error,
        createdAt,
        finishedAt);
  }
}
