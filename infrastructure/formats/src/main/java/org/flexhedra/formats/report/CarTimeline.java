package org.flexhedra.formats.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Trips;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.write.Json;

/**
 * Rows of stays and their runs. A row is one car, or one vehicle with all its stays and the trips
 * between them. Of many rows, some are shown, spread evenly over the fleet.
 */
final class CarTimeline {
  private static final int MOST_CARS = 60;
  private static final int MOST_VEHICLES = 250;
  private static final int MOST_RUNS = 100;
  private static final int MOST_RUNS_OF_VEHICLES = 30_000;
  private static final int LONGEST_ID = 80;

  private final Schedules schedules;
  private final Cars cars;

  private CarTimeline(Schedules schedules) {
    this.schedules = schedules;
    cars = schedules.cars();
  }

  static void addTo(ReportPage page, Schedules schedules) {
    CarTimeline timeline = new CarTimeline(schedules);
    int[] others =
        IntStream.range(0, schedules.size())
            .filter(car -> !schedules.cars().isVehicle(car))
            .toArray();
    Trips trips = schedules.cars().trips;
    if (trips != null && others.length < schedules.size()) {
      timeline.addVehicles(page, trips);
    }
    if (others.length > 0 || schedules.size() == 0) {
      timeline.addCars(page, others);
    }
  }

  private void addCars(ReportPage page, int[] all) {
    List<Integer> shown =
        IntStream.concat(sample(all, MOST_CARS), cars.stationary().limit(MOST_CARS))
            .distinct()
            .boxed()
            .sorted(Comparator.comparing(car -> schedules.session(car).arrival()))
            .toList();
    page.cars(
        "Cars",
        explanation(shown.size(), all.length, "cars"),
        json -> writeRows(json, shown, (row, car) -> writeStay(row, car, MOST_RUNS)));
  }

  private void addVehicles(ReportPage page, Trips trips) {
    int[] firstStays =
        IntStream.range(0, cars.size)
            .filter(car -> trips.has(car) && trips.before[car] < 0)
            .toArray();
    List<int[]> shown =
        sample(firstStays, MOST_VEHICLES).mapToObj(car -> trips.staysWith(car).toArray()).toList();
    int mostRuns =
        Math.max(
            1,
            Math.min(
                MOST_RUNS,
                MOST_RUNS_OF_VEHICLES / shown.stream().mapToInt(stays -> stays.length).sum()));
    page.cars(
        "Vehicles",
        explanation(shown.size(), firstStays.length, "vehicles")
            + " It falls on the trips between the stays, and the figure is the lowest at the end of"
            + " a trip.",
        json ->
            writeRows(
                json,
                shown,
                (row, stays) -> {
                  row.writeStringField(
                      "id", shortened(schedules.session(stays[0]).vehicle().orElseThrow()));
                  row.writeArrayFieldStart("stays");
                  for (int stay : stays) {
                    Json.object(row, fields -> writeStay(fields, stay, mostRuns));
                  }
                  row.writeEndArray();
                }));
  }

  private static IntStream sample(int[] all, int most) {
    int shown = Math.min(most, all.length);
    return IntStream.range(0, shown).map(place -> all[(int) ((long) place * all.length / shown)]);
  }

  private String explanation(int shown, int all, String rows) {
    return (shown < all
            ? "A sample of " + shown + " of the " + Numbers.count(all) + " " + rows + ". "
            : "")
        + "Grey is plugged in, and blue is charging: the darker, the nearer to full power."
        + (cars.bands != null ? " Orange is discharging." : "")
        + (cars.followsLevels()
            ? " The line is the state of charge, from empty at the bottom to full at the top."
            : "");
  }

  static String shortened(String id) {
    return id.codePointCount(0, id.length()) <= LONGEST_ID
        ? id
        : id.substring(0, id.offsetByCodePoints(0, LONGEST_ID)) + "…";
  }

  @FunctionalInterface
  private interface RowWriter<T> {
    void write(JsonGenerator json, T row) throws IOException;
  }

  private <T> void writeRows(JsonGenerator json, List<T> rows, RowWriter<T> writer)
      throws IOException {
    json.writeNumberField("from", schedules.horizon().start().getEpochSecond());
    json.writeNumberField("to", schedules.horizon().end().getEpochSecond());
    json.writeArrayFieldStart("cars");
    for (T row : rows) {
      Json.object(json, fields -> writer.write(fields, row));
    }
    json.writeEndArray();
  }

  private void writeStay(JsonGenerator json, int car, int mostRuns) throws IOException {
    Session session = schedules.session(car);
    json.writeStringField("id", shortened(session.id()));
    json.writeNumberField("arrival", session.arrival().getEpochSecond());
    json.writeNumberField("departure", session.departure().getEpochSecond());
    Json.decimal(json, "maxKw", session.maxPowerKw());
    Json.decimal(json, "kwh", schedules.energyKwh(car));
    StateOfCharge state =
        cars.followsLevels() ? StateOfCharge.of(cars, schedules.rawRuns(), car).orElse(null) : null;
    if (state != null) {
      Json.decimal(json, "soc", state.percent());
      Json.decimal(json, "maxDischargeKw", cars.maxDischargeKw(car));
    }
    if (cars.isVehicle(car)) {
      Battery battery = session.battery().orElseThrow();
      Json.decimal(json, "tripKwh", battery.tripKwh());
      Json.decimal(json, "tripSoc", 100 * battery.tripKwh() / battery.capacityKwh());
    }
    json.writeArrayFieldStart("runs");
    List<Run> runs = schedules.runs(car);
    int runsPerBar = (runs.size() + mostRuns - 1) / mostRuns;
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
