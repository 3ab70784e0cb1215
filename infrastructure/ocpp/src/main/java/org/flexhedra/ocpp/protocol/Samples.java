package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.service.stations.Reading;
import org.jspecify.annotations.Nullable;

/**
 * Makes readings of a message's meter values, in any version. A sample is chosen by its measurand,
 * unit, phase and location, and never by its place in the list.
 */
final class Samples {
  static final String REGISTER = "Energy.Active.Import.Register";
  static final String EXPORT_REGISTER = "Energy.Active.Export.Register";
  static final String POWER = "Power.Active.Import";
  static final String EXPORT_POWER = "Power.Active.Export";
  static final String CURRENT = "Current.Import";
  static final String SOC = "SoC";

  private static final int ALL_PHASES = 0;

  private final List<JsonNode> samples = new ArrayList<>();

  private Samples() {}

  /** One reading for each time, the earliest first. Meter values with no time count as of now. */
  static List<Reading> readings(JsonNode meterValues, Instant now) {
    // Some chargers spread one moment's samples over several meter values.
    Map<Instant, Samples> byTime = new TreeMap<>();
    for (JsonNode meterValue : meterValues) {
      Samples moment =
          byTime.computeIfAbsent(
              Json.time(meterValue, "timestamp").orElse(now), time -> new Samples());
      meterValue.path("sampledValue").forEach(moment.samples::add);
    }
    List<Reading> readings = new ArrayList<>();
    byTime.forEach((time, moment) -> moment.reading(time).ifPresent(readings::add));
    return readings;
  }

  private Optional<Reading> reading(Instant time) {
    Map<Integer, Double> currents = byPhase(CURRENT, "A");
    List<Double> amps =
        IntStream.rangeClosed(1, 3).anyMatch(currents::containsKey)
            ? Stream.of(1, 2, 3).map(phase -> currents.getOrDefault(phase, 0.0)).toList()
            : List.of();
    Reading reading =
        new Reading(
            time,
            kilo(REGISTER, "Wh"),
            kilo(EXPORT_REGISTER, "Wh"),
            netKw(),
            amps,
            byPhase(SOC, "Percent").get(ALL_PHASES));
    return reading.equals(new Reading(time, null, null, null, List.of(), null))
        ? Optional.empty()
        : Optional.of(reading);
  }

  private @Nullable Double netKw() {
    Double imported = kilo(POWER, "W");
    Double exported = kilo(EXPORT_POWER, "W");
    if (exported == null || exported == 0) {
      return imported;
    }
    return Objects.requireNonNullElse(imported, 0.0) - Math.abs(exported);
  }

  /** In thousands of the unit: the charger's own total, or else the sum of its phases. */
  private @Nullable Double kilo(String measurand, String unit) {
    Map<Integer, Double> values = byPhase(measurand, unit);
    if (values.isEmpty()) {
      return null;
    }
    return values.getOrDefault(
            ALL_PHASES, values.values().stream().mapToDouble(value -> value).sum())
        / 1000;
  }

  /**
   * The outlet's values. A DC charger may measure only elsewhere, and a car's charge is in the car.
   */
  private Map<Integer, Double> byPhase(String measurand, String unit) {
    Map<Integer, Double> atOutlet = new TreeMap<>();
    Map<Integer, Double> elsewhere = new TreeMap<>();
    for (JsonNode sample : samples) {
      if (!Objects.requireNonNullElse(Json.textOrNull(sample, "measurand"), REGISTER)
              .equalsIgnoreCase(measurand)
          || Json.has(sample, "format", "SignedData")
          || Json.has(sample, "location", "Upstream")) {
        continue;
      }
      Double value = valueIn(unit, sample);
      Integer phase = phaseOf(sample);
      if (value != null && phase != null) {
        boolean isOutlet = Json.text(sample, "location").matches("(?i)|Outlet");
        (isOutlet ? atOutlet : elsewhere).put(phase, value);
      }
    }
    return atOutlet.isEmpty() ? elsewhere : atOutlet;
  }

  /** Null for the neutral, and for a value between two lines. */
  private static @Nullable Integer phaseOf(JsonNode sample) {
    String phase = Json.text(sample, "phase");
    if (phase.isEmpty()) {
      return ALL_PHASES;
    }
    return phase.matches("(?i)L[123](-N)?") ? phase.charAt(1) - '0' : null;
  }

  /** Null if the sample has no number, or a unit of another kind. */
  private static @Nullable Double valueIn(String unit, JsonNode sample) {
    JsonNode measure = sample.path("unitOfMeasure");
    String stated = Json.text(measure.isObject() ? measure : sample, "unit");
    boolean isKilo = stated.equalsIgnoreCase("k" + unit);
    Double number = Json.number(sample, "value");
    if (number == null || !(isKilo || stated.isEmpty() || stated.equalsIgnoreCase(unit))) {
      return null;
    }
    double value = number * Math.pow(10, measure.path("multiplier").asInt() + (isKilo ? 3.0 : 0.0));
    return Double.isFinite(value) ? value : null;
  }
}
