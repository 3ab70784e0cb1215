package org.flexhedra.formats.exchange;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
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
    fields.put("cars", (double) origin.cars());
    fields.put("parts", origin.parts().stream().map(HexFormat.of()::toHexDigits).toList());
    return fields;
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
          new FleetFingerprint(
              file.whole("cars", 0, 1L << 50),
              file.get("whole_steps", Boolean.class),
              file.list("parts", String.class).stream()
                  .map(HexFormat::fromHexDigitsToLong)
                  .toList()));
    } catch (DateTimeException | IllegalArgumentException wrong) {
      throw file.damaged("its start, zone or parts cannot be read");
    }
  }

  private static Instant time(Document file, String key) {
    return OffsetDateTime.parse(file.get(key, String.class)).toInstant();
  }
}
