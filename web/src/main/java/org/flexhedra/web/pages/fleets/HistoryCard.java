package org.flexhedra.web.pages.fleets;

import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.web.pages.FileLink;
import org.flexhedra.web.pages.Words;
import org.jspecify.annotations.Nullable;

/** The past sessions that a fleet's plans can learn from, in a few words. */
public record HistoryCard(UploadFacts facts, String from, String to, List<FileLink> files) {
  static HistoryCard of(UploadFacts facts, ZoneId zone, List<FileLink> files) {
    return new HistoryCard(
        facts, dateOf(facts.firstArrival(), zone), dateOf(facts.lastDeparture(), zone), files);
  }

  /** A fleet's history without its files, or null if it has none. */
  static @Nullable HistoryCard of(Fleets fleets, StoredFleet fleet, ZoneId zone) {
    return fleets.historyOf(fleet).map(facts -> of(facts, zone, List.of())).orElse(null);
  }

  private static String dateOf(String time, ZoneId zone) {
    return time.isEmpty() ? "" : Words.date(OffsetDateTime.parse(time).toInstant(), zone);
  }
}
