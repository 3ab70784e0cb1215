package org.flexhedra.service.live;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.TreeMap;
import org.flexhedra.formats.internal.live.Event;
import org.flexhedra.formats.internal.live.EventField;
import org.jspecify.annotations.Nullable;

/**
 * What an operator changes of a car that is present. A null leaves that as it is. {@code neededKwh}
 * is for the whole stay.
 */
public record CarChange(
    String id,
    @Nullable Instant departure,
    @Nullable Double neededKwh,
    @Nullable Boolean chargesNow) {
  Event toEvent(CarFacts facts, Instant now) {
    Map<String, String> fields = new TreeMap<>();
    if (departure != null) {
      fields.put(EventField.DEPARTURE, departure.truncatedTo(ChronoUnit.SECONDS).toString());
    }
    if (chargesNow != null) {
      fields.put(EventField.CHARGE_NOW, chargesNow.toString());
    }
    if (neededKwh != null) {
      // A car that may take more than it needs still may.
      Map<String, String> known = facts.texts();
      boolean hasRange = known.containsKey(EventField.MIN_ENERGY);
      double mostKwh =
          hasRange ? Double.parseDouble(known.getOrDefault(EventField.ENERGY, "0")) : 0;
      fields.put(EventField.ENERGY, Double.toString(Math.max(neededKwh, mostKwh)));
      if (hasRange) {
        fields.put(EventField.MIN_ENERGY, neededKwh.toString());
      }
    }
    return new Event(Event.Type.UPDATE, id, now.toEpochMilli(), false, fields);
  }
}
