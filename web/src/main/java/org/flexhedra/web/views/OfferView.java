package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.description.Documents;
import org.jspecify.annotations.Nullable;

/** An offer, with its summary when it is done. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Offer")
public record OfferView(
    UUID id,
    Instant createdAt,
    UUID fleetId,
    @Schema(enumeration = {"queued", "running", "done", "failed", "cancelled"}) String state,
    int attempts,
    @Nullable String progress,
    @Nullable Instant finishedAt,
    @Schema(description = "Why it failed.") @Nullable String error,
    @Schema(implementation = Documents.OfferSummary.class) @Nullable JsonNode summary) {
  public static OfferView of(PlanJob offer) {
    PlanView job = PlanView.of(offer);
    return new OfferView(
        job.id(),
        job.createdAt(),
        offer.fleetId(),
        job.state(),
        job.attempts(),
        job.progress(),
        job.finishedAt(),
        job.error(),
        job.summary());
  }
}
