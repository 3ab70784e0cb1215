package org.flexhedra.formats.exchange;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.model.cars.FleetFingerprint;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.Timestamps;

/** What both files start with: the steps, and the cars that they stand for. */
record Heading(Horizon horizon, FleetFingerprint origin) {
  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("start", new Timestamps(horizon.zone()).format(horizon.start()));
    fields.put("step_seconds", (double) horizon.stepSeconds());
    fields.put("steps", (double) horizon.steps());
    if (horizon.openShare(0) < 1 || horizon.openShare(horizon.steps() - 1) < 1) {
      Timestamps times = new Timestamps(horizon.zone());
      fields.put("from", times.format(Instant.ofEpochSecond(horizon.openSecondOf(0))));
      fields.put(
          "until", times.format(Instant.ofEpochSecond(horizon.openSecondOf(horizon.steps()))));
    }
    fields.put("zone", Names.ofZone(horizon.zone()));
    fields.put("whole_steps", origin.wholeSteps());
    putCars(fields, origin);
    return fields;
  }

  private static void putCars(Map<String, Object> fields, FleetFingerprint cars) {
    fields.put("cars", (double) cars.cars());
    fields.put("parts", cars.parts().stream().map(HexFormat.of()::toHexDigits).toList());
  }

  /** What a site's object starts with. */
  static Map<String, Object> fieldsOfSite(String name, FleetFingerprint cars) {
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("name", name));
    putCars(fields, cars);
    return fields;
  }

  /** The cars that a site's object stands for. */
  FleetFingerprint carsOf(Document site) {
    return carsOf(site, origin.wholeSteps());
  }

  private static FleetFingerprint carsOf(Document object, boolean wholeSteps) {
    List<String> parts = object.list("parts", String.class);
    object.require(
        parts.stream()
            .allMatch(part -> part.length() <= 16 && part.chars().allMatch(HexFormat::isHexDigit)),
        "parts");
    return new FleetFingerprint(
        object.whole("cars", 0, 1L << 50),
        wholeSteps,
        parts.stream().map(HexFormat::fromHexDigitsToLong).toList());
  }

  /** The objects of a file's sites, which must add up to the file's own cars. */
  List<Document> sitesOf(Document file) {
    List<Document> sites = file.objects("sites");
    FleetFingerprint all =
        sites.stream().map(this::carsOf).reduce(FleetFingerprint::plus).orElse(null);
    file.require(
        all != null
            && all.cars() == origin.cars()
            && Set.copyOf(all.parts()).equals(Set.copyOf(origin.parts())),
        "sites");
    return sites;
  }

  static Heading of(Document file) {
    try {
      Instant start = time(file, "start");
      Duration step =
          Duration.ofSeconds(file.whole("step_seconds", 1, Duration.ofDays(31).toSeconds()));
      Instant end = start.plus(step.multipliedBy(file.whole("steps", 1, Horizon.MAX_STEPS)));
      return new Heading(
          Horizon.builder()
              .start(start)
              .end(end)
              .step(step)
              .zone(ZoneId.of(file.get("zone", String.class)))
              .build()
              .openBetween(
                  file.has("from") ? time(file, "from") : start,
                  file.has("until") ? time(file, "until") : end),
          carsOf(file, file.get("whole_steps", Boolean.class)));
    } catch (DateTimeException | IllegalArgumentException wrong) {
      throw file.damaged("its start or zone cannot be read");
    }
  }

  private static Instant time(Document file, String key) {
    return OffsetDateTime.parse(file.get(key, String.class)).toInstant();
  }
}
