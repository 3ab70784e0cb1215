package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.description.Documents;
import org.jspecify.annotations.Nullable;

/** A dispatch of several fleets and aggregates, with its summary when it is done. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Dispatch")
public record DispatchView(
    UUID id,
    Instant createdAt,
    @Schema(enumeration = {"queued", "running", "done", "failed", "cancelled"}) String state,
    int attempts,
    @Nullable String progress,
    @Nullable Instant finishedAt,
    @Schema(description = "Why it failed.") @Nullable String error,
    @Schema(implementation = Documents.DispatchSummary.class) @Nullable JsonNode summary) {
  public static DispatchView of(PlanJob dispatch) {
    PlanView job = PlanView.of(dispatch);
    return new DispatchView(
        job.id(),
        job.createdAt(),
        job.state(),
        job.attempts(),
        job.progress(),
        job.finishedAt(),
        job.error(),
        job.summary());
  }
}
