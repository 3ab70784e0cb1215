package org.flexhedra.formats.write;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.Bill;
import org.flexhedra.application.Hedging;
import org.flexhedra.application.Imbalance;
import org.flexhedra.application.Load;
import org.flexhedra.application.Optimised;
import org.flexhedra.application.Outcome;
import org.flexhedra.application.Plan;
import org.flexhedra.application.Reserve;
import org.flexhedra.application.SessionCounts;
import org.flexhedra.application.Share;
import org.flexhedra.application.Status;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.checking.proof.AmpereValue;
import org.flexhedra.domain.internal.checking.proof.LimitValue;
import org.flexhedra.domain.internal.model.aggregate.SiteLoad;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.CircuitUse;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.read.Reading;

/** The headline figures of a plan, for programs. */
public final class SummaryJson {
  // Six decimals would show every good gap as 0. Rounding up keeps it a bound.
  private static final MathContext GAP_DIGITS = new MathContext(3, RoundingMode.UP);

  /** The key of the power that a hard limit leaves for the fleet. */
  @Internal public static final String HARD_ROOM = "hard_limit_room";

  /** The key of the number of circuits, which is there only if the site has some. */
  @Internal public static final String CIRCUITS = "circuits";

  /** The key of what raising the limits is worth. Every plan that has a proof has it. */
  @Internal public static final String LIMIT_VALUES = "limit_values";

  /** The key of the voltage, which is there only if the plan rests on it. */
  @Internal public static final String VOLTAGE = "voltage";

  /** The key of the number of limits in amperes, which is there only if the site has some. */
  @Internal public static final String LIMITS_IN_AMPERES = "limits_in_amperes";

  /** The key of what the reserve earns, which is there only if there is reserve. */
  @Internal public static final String RESERVE_INCOME = "reserve_income";

  /** The key of the most by which sold reserve is not held. */
  @Internal public static final String RESERVE_SHORT_KW = "reserve_short_kw";

  /** The key of the energy that differs from the position, which is there only if there is one. */
  @Internal public static final String IMBALANCE_KWH = "imbalance_kwh";

  /** The key of what that difference costs. */
  @Internal public static final String IMBALANCE_COST = "imbalance_cost";

  private static final int MOST_LIMIT_VALUES = 100;

  /** The key by which a partial plan says that the time limit ended its search. */
  @Internal public static final String RAN_OUT_OF_TIME = "ran_out_of_time";

  private SummaryJson() {}

  /** The summary, with the notes as they stand when it is written. */
  public static Content of(Plan plan, RunNotes notes) {
    return Json.indented(
        json -> {
          outcome(json, plan);
          Json.decimal(json, "momentary_peak_kw", plan.momentaryPeakKw());
          json.writeStringField("currency", notes.currency().orElse(null));
          sessions(json, plan.sessions());
          if (plan.changed().isPresent()) {
            json.writeNumberField("changed", plan.changed().getAsInt());
          }
          Json.object(json, "baseline", baseline -> costAndPeak(baseline, plan.baseline()));
          imbalance(json, plan.load());
          bill(json, plan);
          reserve(json, plan);
          discharging(json, plan);
          uncertainty(json, plan);
          limits(json, plan);
          notes(json, notes);
          Json.texts(json, "warnings", notes.warningsWith(plan.warnings()));
          limitValues(json, plan);
          ampereValues(json, plan);
        });
  }

  /**
   * The summary of a live site's plan, on one line. It leaves out the figures that take further
   * plans to find.
   *
   * @param laterShortKwh what cars will lack besides, as the limits leave too little after the
   *     horizon
   */
  @Internal
  public static String ofLive(
      Plan plan, double laterShortKwh, RunNotes notes, int changed, List<String> warnings) {
    return Json.compact(
        json -> {
          outcome(
              json,
              plan,
              laterShortKwh > 0 ? Status.PARTIAL : plan.status(),
              plan.shortfallKwh() + laterShortKwh);
          Json.decimal(json, "momentary_peak_kw", plan.momentaryPeakKw());
          Json.decimal(json, "peak_so_far_kw", plan.goal().peakSoFarKw());
          json.writeStringField("currency", notes.currency().orElse(null));
          sessions(json, plan.sessions());
          json.writeNumberField("changed", changed);
          Json.object(json, "baseline", baseline -> costAndPeak(baseline, plan.baseline()));
          imbalance(json, plan.load());
          if (plan.reserve().isPresent()) {
            Json.decimal(json, RESERVE_SHORT_KW, plan.reserve().get().shortKw());
          }
          discharged(json, plan);
          expectedArrivals(json, plan);
          congestions(json, plan);
          notes(json, notes);
          Json.texts(json, "warnings", notes.warningsWith(warnings));
        });
  }

  /** The summary of an aggregate's optimum, with its load. */
  public static Content of(Optimised optimum, RunNotes notes) {
    return of(optimum, notes, json -> sites(json, optimum));
  }

  /** The same, with other fields in place of the sites' loads. */
  @Internal
  public static Content of(Optimised optimum, RunNotes notes, Json.Fields parts) {
    return Json.indented(
        json -> {
          outcome(json, optimum);
          imbalance(json, optimum.load());
          json.writeStringField("currency", notes.currency().orElse(null));
          powerKw(json, optimum.load().powerKw());
          parts.write(json);
          notes(json, notes);
          Json.texts(json, "warnings", notes.warningsWith(optimum.warnings()));
        });
  }

  private static void sites(JsonGenerator json, Optimised optimum) throws IOException {
    if (!optimum.dispatch().sites().isEmpty()) {
      json.writeArrayFieldStart("sites");
      for (SiteLoad site : optimum.dispatch().siteLoads()) {
        Json.object(
            json,
            fields -> {
              fields.writeStringField("name", site.name);
              fields.writeNumberField("cars", site.origin.cars());
              powerKw(fields, site.powerKw);
            });
      }
      json.writeEndArray();
    }
  }

  /** Writes a power for each step. */
  @Internal
  public static void powerKw(JsonGenerator json, double[] powerKw) throws IOException {
    json.writeArrayFieldStart("power_kw");
    for (double kw : powerKw) {
      json.writeNumber(Decimals.format(kw));
    }
    json.writeEndArray();
  }

  /** The summary of a share. */
  public static Content of(Share share, RunNotes notes) {
    return Json.indented(
        json -> {
          horizon(json, share.schedules().horizon());
          Json.decimal(json, "energy_kwh", share.load().energyKwh());
          Json.decimal(json, "peak_kw", share.load().peakKw());
          sessions(json, share.sessions());
          notes(json, notes);
          Json.texts(json, "warnings", notes.warningsWith(share.warnings()));
        });
  }

  private static void discharged(JsonGenerator json, Plan plan) throws IOException {
    if (plan.canDischarge()) {
      json.writeNumberField("batteries", plan.batteries());
      Json.decimal(json, "discharged_kwh", plan.load().dischargedKwh());
      Json.decimal(json, "wear_cost", plan.load().wearCost());
    }
  }

  private static void discharging(JsonGenerator json, Plan plan) throws IOException {
    discharged(json, plan);
    Optional<Plan> without = plan.withoutDischarging();
    if (without.isPresent()) {
      Json.object(
          json,
          "without_discharging",
          own -> {
            costAndPeak(own, without.get().load());
            Json.decimal(own, "shortfall_kwh", without.get().shortfallKwh());
          });
    }
  }

  private static void uncertainty(JsonGenerator json, Plan plan) throws IOException {
    if (plan.hedging().isPresent()) {
      Hedging hedging = plan.hedging().get();
      Json.object(
          json,
          "hedge",
          own -> {
            learned(own, hedging.statements(), hedging.leftEarly());
            Json.decimal(own, "shortfall_price", hedging.shortfallPrice());
            Json.decimal(own, "expected_missing_kwh", hedging.expectedMissingKwh());
            Json.decimal(own, "unhedged_missing_kwh", hedging.unhedgedMissingKwh());
            Json.decimal(own, "unhedged_cost", hedging.unhedgedCost());
          });
    }
    expectedArrivals(json, plan);
  }

  private static void expectedArrivals(JsonGenerator json, Plan plan) throws IOException {
    if (plan.expectedArrivals().isPresent()) {
      json.writeNumberField("expected_arrivals", plan.expectedArrivals().getAsInt());
    }
  }

  /** Writes what a history says. */
  @Internal
  public static void learned(JsonGenerator json, int statements, int leftEarly) throws IOException {
    json.writeNumberField("statements", statements);
    json.writeNumberField("left_early", leftEarly);
  }

  private static void congestions(JsonGenerator json, Plan plan) throws IOException {
    Timestamps times = new Timestamps(plan.horizon().zone());
    boolean hasCircuits = !plan.goal().circuits().names().isEmpty();
    if (hasCircuits) {
      json.writeNumberField(CIRCUITS, plan.goal().circuits().names().size());
    }
    if (plan.congestion().isPresent()) {
      Json.object(json, "congestion", own -> congestion(own, plan.congestion().get(), times));
      if (hasCircuits || plan.goal().limitsLines()) {
        json.writeArrayFieldStart("congestions");
        for (Congestion congestion : plan.congestions()) {
          Json.object(json, own -> congestion(own, congestion, times));
        }
        json.writeEndArray();
      }
    }
  }

  private static void limits(JsonGenerator json, Plan plan) throws IOException {
    lines(json, plan);
    congestions(json, plan);
    Timestamps times = new Timestamps(plan.horizon().zone());
    List<Run> room = plan.hardRoom();
    if (!room.isEmpty()) {
      json.writeArrayFieldStart(HARD_ROOM);
      for (Run piece : room) {
        json.writeStartObject();
        json.writeStringField("from", times.format(piece.start()));
        json.writeStringField("to", times.format(piece.end()));
        Json.decimal(json, "power_kw", piece.powerKw());
        json.writeEndObject();
      }
      json.writeEndArray();
    }
  }

  private static void limitValues(JsonGenerator json, Plan plan) throws IOException {
    json.writeArrayFieldStart(LIMIT_VALUES);
    for (LimitValue value : plan.limitValues().stream().limit(MOST_LIMIT_VALUES).toList()) {
      Json.object(
          json,
          own -> {
            own.writeStringField("circuit", value.circuit().isEmpty() ? null : value.circuit());
            Json.decimal(own, "saving_per_kw", value.perKw());
          });
    }
    json.writeEndArray();
  }

  private static void lines(JsonGenerator json, Plan plan) throws IOException {
    SiteLimits site = plan.stepGoal().circuits.site;
    if (site.restsOnVoltage()) {
      json.writeFieldName(VOLTAGE);
      json.writeNumber(Decimals.exact(site.volts));
    }
    if (site.hasLines()) {
      json.writeNumberField(LIMITS_IN_AMPERES, site.circuitsWithLines().count());
    }
    if (plan.goal().limitA().isPresent()) {
      decimals(json, "peak_a", CircuitUse.peaksA(plan.circuits().get(0)));
    }
  }

  private static void ampereValues(JsonGenerator json, Plan plan) throws IOException {
    if (plan.goal().limitsLines()) {
      json.writeArrayFieldStart("ampere_values");
      for (AmpereValue value : plan.ampereValues().stream().limit(MOST_LIMIT_VALUES).toList()) {
        Json.object(
            json,
            own -> {
              own.writeStringField("circuit", value.circuit().isEmpty() ? null : value.circuit());
              Json.decimal(own, "saving_per_a", value.perAmpere());
              decimals(own, "by_line", value.byLine());
            });
      }
      json.writeEndArray();
    }
  }

  private static void decimals(JsonGenerator json, String key, List<Double> values)
      throws IOException {
    json.writeArrayFieldStart(key);
    for (double value : values) {
      json.writeNumber(Decimals.format(value));
    }
    json.writeEndArray();
  }

  private static void congestion(JsonGenerator json, Congestion congestion, Timestamps times)
      throws IOException {
    json.writeStringField("circuit", congestion.circuit().orElse(null));
    AnswerJson.intervals(json, "times", congestion.times(), times);
    Json.decimal(json, "least_limit_kw", congestion.leastLimitKw());
    if (congestion.leastLimitA().isPresent()) {
      Json.decimal(json, "least_limit_a", congestion.leastLimitA());
    }
  }

  private static void outcome(JsonGenerator json, Outcome outcome) throws IOException {
    outcome(
        json, outcome, outcome.status(), outcome instanceof Plan plan ? plan.shortfallKwh() : 0);
  }

  private static void outcome(
      JsonGenerator json, Outcome outcome, Status status, double shortfallKwh) throws IOException {
    json.writeStringField("status", Names.ofState(status));
    if (status == Status.PARTIAL && outcome.ranOutOfTime()) {
      json.writeBooleanField(RAN_OUT_OF_TIME, true);
    }
    json.writeStringField("objective", Names.ofChoice(outcome.goal().objective()));
    Json.decimal(json, "objective_value", outcome.objectiveValue());
    json.writeNumberField("gap", BigDecimal.valueOf(outcome.gap()).round(GAP_DIGITS));
    json.writeStringField("method", Names.ofChoice(outcome.method()));
    json.writeStringField("solver", outcome.solver().orElse(null));
    horizon(json, outcome.horizon());
    Json.decimal(json, "energy_kwh", outcome.load().energyKwh());
    Json.decimal(json, "shortfall_kwh", shortfallKwh);
    costAndPeak(json, outcome.load());
    if (outcome.goal().generationKw().isPresent()) {
      Json.decimal(json, "generation_kwh", outcome.load().generationKwh());
      Json.decimal(json, "generation_used_kwh", outcome.load().generationUsedKwh());
    }
  }

  /** Writes the fields of a horizon. */
  @Internal
  public static void horizon(JsonGenerator json, Horizon horizon) throws IOException {
    Timestamps times = new Timestamps(horizon.zone());
    json.writeStringField("start", times.format(horizon.start()));
    json.writeStringField("end", times.format(horizon.end()));
    json.writeNumberField("step_seconds", horizon.stepSeconds());
    json.writeNumberField("steps", horizon.steps());
    json.writeStringField("zone", Names.ofZone(horizon.zone()));
  }

  private static void costAndPeak(JsonGenerator json, Load load) throws IOException {
    Json.decimal(json, "cost", load.cost());
    Json.decimal(json, "peak_kw", load.peakKw());
  }

  /** Writes the counts of rows. */
  @Internal
  public static void sessions(JsonGenerator json, SessionCounts counts) throws IOException {
    json.writeObjectFieldStart("sessions");
    json.writeNumberField("read", counts.read());
    json.writeNumberField("planned", counts.planned());
    json.writeNumberField("skipped", counts.skipped());
    json.writeNumberField("adjusted", counts.adjusted());
    json.writeNumberField("outside", counts.outside());
    json.writeEndObject();
  }

  /** Writes the times of the stages, and how the files were read. */
  @Internal
  public static void notes(JsonGenerator json, RunNotes notes) throws IOException {
    json.writeObjectFieldStart("seconds");
    for (Map.Entry<String, Duration> stage : notes.times().entrySet()) {
      Json.decimal(json, stage.getKey(), stage.getValue().toNanos() / 1e9);
    }
    json.writeEndObject();
    json.writeArrayFieldStart("inputs");
    for (Reading reading : notes.readings()) {
      json.writeStartObject();
      json.writeStringField("source", reading.source());
      json.writeStringField("read_as", reading.description());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void imbalance(JsonGenerator json, Load load) throws IOException {
    Imbalance imbalance = load.imbalance().orElse(null);
    if (imbalance != null) {
      Json.decimal(json, IMBALANCE_KWH, imbalance.energyKwh());
      Json.decimal(json, IMBALANCE_COST, imbalance.cost());
    }
  }

  private static void bill(JsonGenerator json, Plan plan) throws IOException {
    if (plan.goal().tariff().isPresent() || !plan.goal().peaks().isPlain) {
      Json.decimal(
          json, "bill_total", plan.load().bill().stream().mapToDouble(Bill::total).findFirst());
    }
  }

  private static void reserve(JsonGenerator json, Plan plan) throws IOException {
    Reserve reserve = plan.reserve().orElse(null);
    if (reserve != null) {
      Json.decimal(json, RESERVE_INCOME, reserve.income());
      Json.decimal(json, RESERVE_SHORT_KW, reserve.shortKw());
    }
  }
}
