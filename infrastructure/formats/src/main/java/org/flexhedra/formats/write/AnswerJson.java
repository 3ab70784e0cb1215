package org.flexhedra.formats.write;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.ZoneId;
import java.util.List;
import org.flexhedra.application.Bounds;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.internal.Timestamps;

/** The answers to questions about a fleet, for programs. */
@Internal
public final class AnswerJson {
  private AnswerJson() {}

  /** An aggregate's headline figures. */
  public static Content of(Aggregate fleet) {
    return Json.indented(
        json -> {
          json.writeNumberField("cars", fleet.cars());
          if (!fleet.sites().isEmpty()) {
            Json.texts(json, "sites", fleet.sites());
          }
          SummaryJson.horizon(json, fleet.horizon());
          Json.decimal(json, "min_kwh", fleet.leastKwh(step -> true));
          Json.decimal(json, "max_kwh", fleet.mostKwh(step -> true));
        });
  }

  /** The bounds on a stretch of time. */
  public static Content of(Bounds bounds, ZoneId zone) {
    return Json.indented(
        json -> {
          interval(json, bounds.time(), new Timestamps(zone));
          Json.decimal(json, "min_kwh", bounds.leastKwh());
          Json.decimal(json, "max_kwh", bounds.mostKwh());
        });
  }

  /** A signal's verdict, its proofs and the nearest signal. */
  public static Content of(SignalCheck check) {
    return Json.indented(
        json -> {
          Timestamps times = new Timestamps(check.horizon().zone());
          json.writeBooleanField("can_follow", check.canFollow());
          SummaryJson.horizon(json, check.horizon());
          json.writeArrayFieldStart("proofs");
          for (SignalCheck.Proof proof : check.proofs()) {
            Json.object(json, fields -> proof(fields, proof, times));
          }
          json.writeEndArray();
          json.writeArrayFieldStart("nearest");
          double[] nearestKw = check.nearestKw();
          for (int step = 0; step < nearestKw.length; step++) {
            json.writeStartObject();
            json.writeStringField("time", times.format(check.horizon().startOf(step)));
            Json.decimal(json, "value", nearestKw[step]);
            json.writeEndObject();
          }
          json.writeEndArray();
        });
  }

  private static void proof(JsonGenerator json, SignalCheck.Proof proof, Timestamps times)
      throws IOException {
    json.writeStringField("asks", proof.tooMuch() ? "too_much" : "too_little");
    Json.decimal(json, "asked_kwh", proof.askedKwh());
    Json.decimal(json, "bound_kwh", proof.boundKwh());
    Json.decimal(json, "miss_kwh", proof.missKwh());
    intervals(json, "times", proof.times(), times);
  }

  static void intervals(JsonGenerator json, String name, List<Interval> intervals, Timestamps times)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (Interval interval : intervals) {
      Json.object(json, fields -> interval(fields, interval, times));
    }
    json.writeEndArray();
  }

  private static void interval(JsonGenerator json, Interval interval, Timestamps times)
      throws IOException {
    json.writeStringField("from", times.format(interval.start()));
    json.writeStringField("to", times.format(interval.end()));
  }
}
