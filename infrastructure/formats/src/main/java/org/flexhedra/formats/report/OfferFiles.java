package org.flexhedra.formats.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.flexhedra.application.Backtest;
import org.flexhedra.application.Offer;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.OfferFacts;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Csv;
import org.flexhedra.formats.write.Json;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.formats.write.SummaryJson;

/** The files of an offer, by name. */
public final class OfferFiles {
  /** The position and the reserve in each step. */
  @Internal public static final String OFFER = "offer.csv";

  private static final String FORECAST = "forecast.json";

  /** Every name that {@link #of} gives. */
  public static final List<String> NAMES =
      List.of(OFFER, FORECAST, PlanFiles.PROBLEMS, PlanFiles.REPORT, PlanFiles.SUMMARY);

  private OfferFiles() {}

  /** The files. */
  public static Map<String, Content> of(Offer offer, RunNotes notes) {
    Map<String, Content> files = new LinkedHashMap<>();
    files.put(OFFER, table(offer));
    files.put(FORECAST, out -> AggregateFile.of(offer.forecast()).writeTo(out));
    files.put(PlanFiles.PROBLEMS, PlanCsv.problems(offer.problems()));
    files.put(PlanFiles.REPORT, out -> OfferReport.of(offer, notes).writeTo(out));
    files.put(PlanFiles.SUMMARY, summary(offer, notes));
    return files;
  }

  private static Content table(Offer offer) {
    Horizon horizon = offer.horizon();
    Timestamps times = new Timestamps(horizon.zone());
    double[] positionKw = offer.positionKw();
    double[] reserveKw = offer.reserveKw();
    return Csv.of(
        List.of("start", "end", "position_kw", "reserve_kw"),
        csv ->
            IntStream.range(0, horizon.steps())
                .forEach(
                    step ->
                        csv.writeRecord(
                            times.format(horizon.startOf(step)),
                            times.format(horizon.startOf(step + 1)),
                            Decimals.format(positionKw[step]),
                            Decimals.format(reserveKw[step]))));
  }

  /** The offer's figures, the days that it learned from, and any backtest. */
  public static Content summary(Offer offer, RunNotes notes) {
    OfferFacts facts = new OfferFacts(offer);
    return Json.indented(
        json -> {
          SummaryJson.horizon(json, offer.horizon());
          json.writeStringField("currency", notes.currency().orElse(null));
          Json.decimal(json, "energy_kwh", offer.load().energyKwh());
          Json.decimal(json, "position_kwh", facts.positionKwh());
          Json.decimal(json, "cost", facts.cost());
          Json.decimal(json, "reserve_kw_hours", facts.reserveKwHours());
          Json.decimal(json, "reserve_income", offer.reserveIncome());
          Json.decimal(
              json,
              "confidence",
              offer.confidencePercent().stream().map(percent -> percent / 100).findAny());
          json.writeStringField("days", facts.daysOfTheWeek());
          json.writeArrayFieldStart("learned_from");
          for (Offer.Day day : offer.learnedFrom()) {
            Json.object(
                json,
                fields -> {
                  fields.writeStringField("date", day.date().toString());
                  fields.writeNumberField("cars", day.cars());
                  Json.decimal(fields, "energy_kwh", day.energyKwh());
                  Json.decimal(fields, "held_multiple", day.heldMultiple());
                });
          }
          json.writeEndArray();
          Optional<Backtest> backtest = offer.backtest();
          if (backtest.isPresent()) {
            Json.object(json, "backtest", fields -> write(fields, backtest.get()));
          }
          SummaryJson.sessions(json, offer.sessions());
          SummaryJson.notes(json, notes);
          Json.texts(json, "warnings", notes.warningsWith(offer.warnings()));
        });
  }

  private static void write(JsonGenerator json, Backtest backtest) throws IOException {
    json.writeNumberField("days", backtest.days().size());
    json.writeNumberField("days_with_reserve", OfferFacts.daysWithReserve(backtest));
    Json.decimal(json, "held_share", backtest.heldShare());
    Json.decimal(json, "offered_share", backtest.offeredShare());
    Json.decimal(json, "imbalance_share", backtest.imbalanceShare());
    json.writeArrayFieldStart("by_day");
    for (Backtest.Day day : backtest.days()) {
      Json.object(
          json,
          fields -> {
            fields.writeStringField("date", day.date().toString());
            fields.writeBooleanField("held", day.isHeld());
            Json.decimal(fields, "energy_kwh", day.energyKwh());
            Json.decimal(fields, "reserve_kw_hours", day.reserveKwHours());
            fields.writeNumberField("missed_blocks", day.missedBlocks());
            Json.decimal(fields, "reserve_short_kw", day.shortKw());
            Json.decimal(fields, "imbalance_kwh", day.imbalanceKwh());
          });
    }
    json.writeEndArray();
  }
}
