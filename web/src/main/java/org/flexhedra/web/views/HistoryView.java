package org.flexhedra.web.views;

import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.fleets.UploadFacts;

/** A fleet's past sessions, and how they were read. */
@Schema(name = "History")
public record HistoryView(
    int sessions,
    @Schema(format = "date-time") String firstArrival,
    @Schema(format = "date-time") String lastDeparture,
    int rowsSkipped,
    String readAs,
    List<String> warnings) {
  public static HistoryView of(UploadFacts facts) {
    return new HistoryView(
        facts.sessions(),
        facts.firstArrival(),
        facts.lastDeparture(),
        facts.rowsSkipped(),
        facts.readAs(),
        facts.warnings());
  }
}
