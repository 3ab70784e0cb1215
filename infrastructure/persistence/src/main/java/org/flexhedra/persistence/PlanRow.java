package org.flexhedra.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A plan that was asked for, and how far it has got. */
@Entity
@Table(name = "plan")
@SuppressWarnings("NullAway.Init")
public class PlanRow {
  /** Where a plan stands. */
  public enum State {
    QUEUED,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED
  }

  @Id public UUID id;
  public UUID tenantId;
  public UUID fleetId;
  public UUID uploadId;
  public String solver;

  @Enumerated(EnumType.STRING)
  public State state;

  /** Counts the starts. Only the latest may finish the plan. */
  public int attempt;

  public int crashes;
  public @Nullable String progress;
  public @Nullable String summary;
  public @Nullable String error;
  public Instant createdAt;
  public @Nullable Instant finishedAt;
}
