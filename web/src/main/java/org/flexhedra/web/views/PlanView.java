package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanState;
import org.flexhedra.web.description.Documents;
import org.jspecify.annotations.Nullable;

/** A plan, with its summary when it is done. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Plan")
public record PlanView(
    UUID id,
    Instant createdAt,
    @Nullable UUID fleetId,
    @Schema(enumeration = {"queued", "running", "done", "failed", "cancelled"}) String state,
    int attempts,
    @Nullable String progress,
    @Nullable Instant finishedAt,
    @Schema(description = "Why it failed.") @Nullable String error,
    @Schema(implementation = Documents.Summary.class) @Nullable JsonNode summary) {
  private static final ObjectMapper JSON = new ObjectMapper();

  public static PlanView of(PlanJob plan) {
    return new PlanView(
        plan.id(),
        plan.createdAt().truncatedTo(ChronoUnit.SECONDS),
        plan.soleFleetId(),
        Names.ofState(plan.state()),
        plan.attempt(),
        plan.state() == PlanState.RUNNING
            ? Objects.requireNonNullElse(plan.progress(), "starting")
            : null,
        plan.finishedAt() == null ? null : plan.finishedAt().truncatedTo(ChronoUnit.SECONDS),
        plan.error(),
        treeOf(plan.summary()));
  }

  public static @Nullable JsonNode treeOf(@Nullable String summary) {
    try {
      return summary == null ? null : JSON.readTree(summary);
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  /** A figure of the summary as text, or an empty one. */
  public String figure(String key) {
    return summary == null ? "" : summary.path(key).asText("");
  }
}
