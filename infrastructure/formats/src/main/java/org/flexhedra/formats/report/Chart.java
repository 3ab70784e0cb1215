package org.flexhedra.formats.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.write.Json;

/**
 * Lines over a horizon. On a long one, each point stands for several steps, so the page stays
 * small.
 */
final class Chart {
  private static final int MOST_POINTS = 1500;

  /**
   * Okabe and Ito's colours, which differ for every kind of colour blindness. Dashes tell them
   * apart in grey.
   */
  enum Pen {
    PLAN("#0072b2", "bold"),
    UNCONTROLLED("#d55e00", "dotted"),
    OTHER_PLAN("#e69f00", "plain"),
    LIMIT("#000000", "dashed"),
    WANTED("#009e73", "plain"),
    BASE("#cc79a7", "plain"),
    THIRD_LINE("#009e73", "dotted"),
    EDGE("#56b4e9", "edge");

    private final String colour;
    private final String style;

    Pen(String colour, String style) {
      this.colour = colour;
      this.style = style;
    }
  }

  private final Horizon horizon;
  private final String unit;
  private final boolean stepped;
  private final int stepsPerPoint;
  private final List<Json.Fields> lines = new ArrayList<>();

  /** {@code stepped} says that a value holds through its step. */
  Chart(Horizon horizon, String unit, boolean stepped) {
    this.horizon = horizon;
    this.unit = unit;
    this.stepped = stepped;
    stepsPerPoint = (horizon.steps() + MOST_POINTS - 1) / MOST_POINTS;
  }

  /** What the reader must know if steps were joined, or nothing. */
  String joining(String how) {
    return stepsPerPoint == 1
        ? ""
        : " Each point is the " + how + " of " + stepsPerPoint + " steps.";
  }

  /**
   * A value beyond the steps is that at the horizon's end. With none, the last is carried there.
   */
  Chart line(String label, Pen pen, double[] values, Function<DoubleStream, OptionalDouble> join) {
    lines.add(
        json -> {
          json.writeStringField("label", label);
          json.writeStringField("colour", pen.colour);
          json.writeStringField("style", pen.style);
          json.writeArrayFieldStart("values");
          double value = 0;
          for (int step = 0; step < horizon.steps(); step += stepsPerPoint) {
            value =
                join.apply(
                        Arrays.stream(values, step, Math.min(values.length, step + stepsPerPoint)))
                    .orElseThrow();
            write(json, value);
          }
          write(json, values.length > horizon.steps() ? values[horizon.steps()] : value);
          json.writeEndArray();
        });
    return this;
  }

  private static void write(JsonGenerator json, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.writeNumber(Decimals.format(value));
    } else {
      json.writeNull();
    }
  }

  void write(JsonGenerator json) throws IOException {
    json.writeStringField("unit", unit);
    json.writeBooleanField("stepped", stepped);
    json.writeArrayFieldStart("times");
    for (int step = 0; step < horizon.steps(); step += stepsPerPoint) {
      json.writeNumber(horizon.startSecondOf(step));
    }
    json.writeNumber(horizon.end().getEpochSecond());
    json.writeEndArray();
    json.writeArrayFieldStart("lines");
    for (Json.Fields line : lines) {
      Json.object(json, line);
    }
    json.writeEndArray();
  }
}
