package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.description.Documents;
import org.jspecify.annotations.Nullable;

/** The search for a connection's size, with its summary when it is done. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Sizing")
public record SizingView(
    UUID id,
    Instant createdAt,
    UUID fleetId,
    @Schema(enumeration = {"queued", "running", "done", "failed", "cancelled"}) String state,
    int attempts,
    @Nullable String progress,
    @Nullable Instant finishedAt,
    @Schema(description = "Why it failed.") @Nullable String error,
    @Schema(implementation = Documents.SizingSummary.class) @Nullable JsonNode summary) {
  public static SizingView of(PlanJob sizing) {
    PlanView job = PlanView.of(sizing);
    return new SizingView(
        job.id(),
        job.createdAt(),
        sizing.fleetId(),
        job.state(),
        job.attempts(),
        job.progress(),
        job.finishedAt(),
        job.error(),
        job.summary());
  }
}
