package org.flexhedra.web.pages.fleets;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.function.Function;
import org.flexhedra.formats.internal.SizingFacts;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.pages.Words;
import org.flexhedra.web.views.PlanView;

/**
 * A replay or a sizing in a few words. Until it is done, its answer and the detail are empty.
 *
 * @param address that of its page
 * @param tone its state's class
 * @param span the time that was replayed
 * @param detail what the answer must be read with
 */
public record ReplayRow(
    String address,
    Instant createdAt,
    String state,
    String tone,
    String span,
    String answer,
    String detail) {
  // Two strategies whose energies differ by less have served the same need.
  private static final double SAME_ENERGY = 1e-4;

  static ReplayRow of(PlanJob job) {
    PlanView view = PlanView.of(job);
    JsonNode summary = view.summary();
    if (summary == null) {
      PlanRow unfinished = PlanRow.of(job);
      return new ReplayRow(
          addressOf(job), view.createdAt(), unfinished.state(), unfinished.tone(), "", "", "");
    }
    Function<String, String> date =
        key ->
            Words.date(
                OffsetDateTime.parse(view.figure(key)).toInstant(), ZoneId.of(view.figure("zone")));
    boolean isSizing = job.kind() == JobKind.SIZING;
    return new ReplayRow(
        addressOf(job),
        view.createdAt(),
        "Done",
        "good",
        date.apply("start") + " to " + date.apply("end"),
        isSizing ? size(summary) : saving(summary),
        isSizing ? detailOfSize(summary) : detailOfSaving(summary));
  }

  static String addressOf(PlanJob job) {
    return "/what-if/" + job.kind().noun() + "/" + job.id();
  }

  private static String size(JsonNode summary) {
    return summary.path("limit_kw").isNumber()
        ? SizingFacts.kw(summary.path("limit_kw").asDouble())
        : "No limit is enough";
  }

  private static String detailOfSize(JsonNode summary) {
    return (summary.path("limit_kw").isNumber() ? "At that limit, " : "Even at the highest, ")
        + SizingFacts.percent(summary.at("/rolling/unserved_share").asDouble())
        + " of the energy is missing. Uncontrolled charging peaks at "
        + Words.amount(summary.path("uncontrolled_peak_kw").asDouble())
        + " kW.";
  }

  private static String saving(JsonNode summary) {
    if (!summary.at("/rolling/cost").isNumber()) {
      return "A peak of " + Words.amount(summary.at("/rolling/peak_kw").asDouble()) + " kW";
    }
    double saved =
        summary.at("/uncontrolled/cost").asDouble() - summary.at("/rolling/cost").asDouble();
    return Words.money(Math.abs(saved), summary.path("currency").asText(""))
        + (saved > -0.005 ? " saved" : " dearer");
  }

  /** Energy that was not delivered costs nothing, so a saving is never stated without it. */
  private static String detailOfSaving(JsonNode summary) {
    JsonNode before = summary.path("uncontrolled");
    JsonNode after = summary.path("rolling");
    String currency = summary.path("currency").asText("");
    String peak = Words.amount(before.path("peak_kw").asDouble()) + " kW";
    double lessKwh = before.path("energy_kwh").asDouble() - after.path("energy_kwh").asDouble();
    double missingShare = after.path("unserved_share").asDouble();
    boolean hasCosts = after.path("cost").isNumber();
    return (hasCosts
            ? "Rolling plans cost "
                + Words.money(after.path("cost").asDouble(), currency)
                + " and peak at "
                + Words.amount(after.path("peak_kw").asDouble())
                + " kW. Uncontrolled charging costs "
                + Words.money(before.path("cost").asDouble(), currency)
                + " and peaks at "
                + peak
                + ". "
            : "Uncontrolled charging peaks at " + peak + ". Give prices to see a saving. ")
        + (missingShare > 0
            ? "The plans miss "
                + SizingFacts.percent(missingShare)
                + " of the energy that the cars need."
            : "Every car gets the energy that it needs.")
        + (hasCosts && lessKwh > SAME_ENERGY * before.path("energy_kwh").asDouble()
            ? " The costs are not for the same energy: the plans deliver "
                + Words.amount(lessKwh)
                + " kWh less."
            : "");
  }
}
