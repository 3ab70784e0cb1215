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
 * An offer in a few words. A figure that it lacks is an empty text. {@code tone} is its state's
 * class.
 */
public record OfferRow(
    UUID id,
    Instant createdAt,
    String state,
    String tone,
    String day,
    String position,
    String income,
    String held) {
  static OfferRow of(PlanJob job) {
    PlanView offer = PlanView.of(job);
    JsonNode summary = offer.summary();
    if (summary == null) {
      PlanRow unfinished = PlanRow.of(job);
      return new OfferRow(
          offer.id(), offer.createdAt(), unfinished.state(), unfinished.tone(), "", "", "", "");
    }
    JsonNode backtest = summary.path("backtest");
    int days = backtest.path("days").asInt();
    return new OfferRow(
        offer.id(),
        offer.createdAt(),
        "Done",
        "good",
        Words.date(
            OffsetDateTime.parse(offer.figure("start")).toInstant(),
            ZoneId.of(offer.figure("zone"))),
        Words.amount(summary.path("position_kwh").asDouble()) + " kWh",
        summary.path("confidence").isNumber()
            ? Words.money(
                summary.path("reserve_income").asDouble(), summary.path("currency").asText(""))
            : "",
        backtest.path("held_share").isNumber() && summary.path("confidence").isNumber()
            ? Math.round(days * backtest.path("held_share").asDouble())
                + " of "
                + Words.counted(days, "day")
            : "");
  }
}
