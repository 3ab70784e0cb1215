package org.flexhedra.web.pages.fleets;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.UUID;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.views.PlanView;

/**
 * A dispatch in a few words. A figure that it lacks is an empty text. {@code tone} is its state's
 * class.
 */
public record DispatchRow(
    UUID id,
    Instant createdAt,
    String state,
    String tone,
    String start,
    String members,
    String energy,
    String cost) {
  static DispatchRow of(PlanJob job) {
    PlanView dispatch = PlanView.of(job);
    PlanRow row = PlanRow.of(job);
    JsonNode summary = dispatch.summary();
    return summary == null
        ? new DispatchRow(job.id(), dispatch.createdAt(), row.state(), row.tone(), "", "", "", "")
        : new DispatchRow(
            job.id(),
            dispatch.createdAt(),
            row.state(),
            row.tone(),
            Words.date(
                OffsetDateTime.parse(dispatch.figure("start")).toInstant(),
                ZoneId.of(dispatch.figure("zone"))),
            Words.count(summary.path("members").size()),
            Words.amount(summary.path("energy_kwh").asDouble()) + " kWh",
            row.cost());
  }
}
