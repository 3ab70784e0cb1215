package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.UploadFacts;
import org.jspecify.annotations.Nullable;

/** A fleet, and how its last upload was read. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Fleet")
public record FleetView(
    UUID id,
    Instant createdAt,
    String name,
    int sessions,
    @Nullable String zone,
    @Schema(format = "date-time") @Nullable String firstArrival,
    @Schema(format = "date-time") @Nullable String lastDeparture,
    @Nullable Integer rowsRead,
    @Nullable Integer rowsSkipped,
    @Schema(description = "How the last upload was read.") @Nullable String readAs,
    @Nullable List<String> warnings,
    @Schema(description = "The first 20 skipped rows.")
        @Nullable List<UploadFacts.SkippedRow> problems) {
  public static FleetView of(StoredFleet fleet) {
    UploadFacts facts = fleet.facts();
    Instant createdAt = fleet.createdAt().truncatedTo(ChronoUnit.SECONDS);
    return facts == null
        ? new FleetView(
            fleet.id(), createdAt, fleet.name(), 0, null, null, null, null, null, null, null, null)
        : new FleetView(
            fleet.id(),
            createdAt,
            fleet.name(),
            facts.sessions(),
            facts.zone(),
            facts.sessions() == 0 ? null : facts.firstArrival(),
            facts.sessions() == 0 ? null : facts.lastDeparture(),
            facts.rowsRead(),
            facts.rowsSkipped(),
            facts.readAs(),
            facts.warnings(),
            facts.problems());
  }
}
