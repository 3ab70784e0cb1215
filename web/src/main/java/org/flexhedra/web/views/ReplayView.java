package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.description.Documents;
import org.jspecify.annotations.Nullable;

/** A replay of a fleet's log, with its summary when it is done. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Replay")
public record ReplayView(
    UUID id,
    Instant createdAt,
    UUID fleetId,
    @Schema(enumeration = {"queued", "running", "done", "failed", "cancelled"}) String state,
    int attempts,
    @Nullable String progress,
    @Nullable Instant finishedAt,
    @Schema(description = "Why it failed.") @Nullable String error,
    @Schema(implementation = Documents.ReplaySummary.class) @Nullable JsonNode summary) {
  public static ReplayView of(PlanJob replay) {
    PlanView job = PlanView.of(replay);
    return new ReplayView(
        job.id(),
        job.createdAt(),
        replay.fleetId(),
        job.state(),
        job.attempts(),
        job.progress(),
        job.finishedAt(),
        job.error(),
        job.summary());
  }
}
