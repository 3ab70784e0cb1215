package org.flexhedra.web.pages.fleets;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.time.Instant;
import java.util.Objects;
import java.util.UUID;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.views.PlanView;

/**
 * A plan in a few words. A figure that it lacks is an empty text. {@code tone} is its state's
 * class.
 */
public record PlanRow(
    UUID id,
    Instant createdAt,
    String state,
    String tone,
    String aim,
    String cost,
    String saving,
    String peak) {
  static PlanRow of(PlanJob job) {
    PlanView plan = PlanView.of(job);
    JsonNode summary = Objects.requireNonNullElse(plan.summary(), MissingNode.getInstance());
    String state = summary.path("status").asText(plan.state());
    String currency = summary.path("currency").asText("");
    JsonNode cost = summary.path("cost");
    return new PlanRow(
        plan.id(),
        plan.createdAt(),
        switch (state) {
          case "optimal" -> "Optimal";
          case "feasible" -> "Feasible";
          case "partial" ->
              summary.path("shortfall_kwh").asDouble() == 0
                      && summary.path("reserve_short_kw").asDouble() > 0
                  ? "Reserve is short"
                  : "Cars are short";
          case "time_limit" -> "Out of time";
          case "queued" -> "Waiting";
          case "running" -> "Running";
          case "failed" -> "Failed";
          default -> "Cancelled";
        },
        switch (state) {
          case "optimal", "feasible" -> "good";
          case "partial", "failed" -> "bad";
          default -> "";
        },
        OptionWords.choice(summary.path("objective").asText("")),
        cost.isNumber() ? Words.money(cost.asDouble(), currency) : "",
        cost.isNumber()
            ? Words.money(summary.at("/baseline/cost").asDouble() - cost.asDouble(), currency)
            : "",
        summary.has("peak_kw") ? Words.amount(summary.path("peak_kw").asDouble()) + " kW" : "");
  }
}
