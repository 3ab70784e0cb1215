package org.flexhedra.formats.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.StateOfCharge;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.write.Json;

/** The stays and runs of some cars, spread evenly over the fleet and listed by arrival. */
final class CarTimeline {
  private static final int MOST_CARS = 60;
  private static final int MOST_RUNS = 100;
  private static final int LONGEST_ID = 80;

  private final Schedules schedules;
  private final List<Integer> cars;

  CarTimeline(Schedules schedules) {
    this.schedules = schedules;
    int shown = Math.min(MOST_CARS, schedules.size());
    cars =
        IntStream.concat(
                IntStream.range(0, shown)
                    .map(place -> (int) ((long) place * schedules.size() / shown)),
                schedules.cars().stationary().limit(MOST_CARS))
            .distinct()
            .boxed()
            .sorted(Comparator.comparing(car -> schedules.session(car).arrival()))
            .toList();
  }

  String explanation() {
    return (cars.size() < schedules.size()
            ? "A sample of "
                + cars.size()
                + " of the "
                + Numbers.count(schedules.size())
                + " cars. "
            : "")
        + "Grey is plugged in, and blue is charging: the darker, the nearer to full power."
        + (hasStates()
            ? " Orange is discharging. The line is the state of charge, from empty at the bottom to"
                + " full at the top."
            : "");
  }

  private boolean hasStates() {
    return schedules.cars().bands != null;
  }

  static String shortened(String id) {
    return id.codePointCount(0, id.length()) <= LONGEST_ID
        ? id
        : id.substring(0, id.offsetByCodePoints(0, LONGEST_ID)) + "…";
  }

  void write(JsonGenerator json) throws IOException {
    json.writeNumberField("from", schedules.horizon().start().getEpochSecond());
    json.writeNumberField("to", schedules.horizon().end().getEpochSecond());
    json.writeArrayFieldStart("cars");
    for (int car : cars) {
      Json.object(json, fields -> writeCar(fields, car));
    }
    json.writeEndArray();
  }

  private void writeCar(JsonGenerator json, int car) throws IOException {
    Session session = schedules.session(car);
    json.writeStringField("id", shortened(session.id()));
    json.writeNumberField("arrival", session.arrival().getEpochSecond());
    json.writeNumberField("departure", session.departure().getEpochSecond());
    Json.decimal(json, "maxKw", session.maxPowerKw());
    Json.decimal(json, "kwh", schedules.energyKwh(car));
    StateOfCharge state =
        hasStates()
            ? StateOfCharge.of(schedules.cars(), schedules.rawRuns(), car).orElse(null)
            : null;
    if (state != null) {
      Json.decimal(json, "soc", state.percent());
      Json.decimal(json, "maxDischargeKw", schedules.cars().maxDischargeKw(car));
    }
    json.writeArrayFieldStart("runs");
    List<Run> runs = schedules.runs(car);
    int runsPerBar = (runs.size() + MOST_RUNS - 1) / MOST_RUNS;
    for (int from = 0; from < runs.size(); from += runsPerBar) {
      List<Run> joined = runs.subList(from, Math.min(runs.size(), from + runsPerBar));
      long start = joined.get(0).start().getEpochSecond();
      long end = joined.get(joined.size() - 1).end().getEpochSecond();
      json.writeStartArray();
      json.writeNumber(start);
      json.writeNumber(end);
      json.writeNumber(
          Decimals.format(
              joined.stream().mapToDouble(Run::energyKwh).sum() * 3600 / (end - start)));
      if (state != null) {
        joined.forEach(
            run ->
                state.after(Duration.between(run.start(), run.end()).toSeconds(), run.powerKw()));
        json.writeNumber(Decimals.format(state.percent()));
      }
      json.writeEndArray();
    }
    json.writeEndArray();
  }
}
