package org.flexhedra.formats.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.application.Sizing;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Csv;
import org.flexhedra.formats.write.Json;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.formats.write.SummaryJson;

/** The files of the search for a connection's size, by name. */
public final class SizingFiles {
  /** The replays, by rising limit. */
  @Internal public static final String LIMITS = "limits.csv";

  /** Every name that {@link #of} gives. */
  public static final List<String> NAMES =
      List.of(LIMITS, PlanFiles.PROBLEMS, PlanFiles.REPORT, PlanFiles.SUMMARY);

  private static final String LIMIT_KW = "limit_kw";

  private SizingFiles() {}

  /** The files. */
  public static Map<String, Content> of(Sizing sizing, RunNotes notes) {
    Map<String, Content> files = new LinkedHashMap<>();
    files.put(LIMITS, limits(sizing));
    files.put(PlanFiles.PROBLEMS, PlanCsv.problems(sizing.problems()));
    files.put(PlanFiles.REPORT, out -> SizingReport.of(sizing, notes).writeTo(out));
    files.put(PlanFiles.SUMMARY, summary(sizing, notes));
    return files;
  }

  private static Content limits(Sizing sizing) {
    return Csv.of(
        SimulationFiles.joined(List.of(LIMIT_KW), SimulationFiles.FIGURES),
        csv ->
            sizing
                .trials()
                .forEach(
                    trial ->
                        csv.writeRecord(
                            SimulationFiles.joined(
                                List.of(Decimals.format(trial.limitKw())),
                                SimulationFiles.cellsOf(trial.figures())))));
  }

  /** The two limits, each null where there is none, and the figures of each replay. */
  public static Content summary(Sizing sizing, RunNotes notes) {
    return Json.indented(
        json -> {
          Json.decimal(json, LIMIT_KW, sizing.limitKw());
          Json.decimal(json, "foresight_limit_kw", sizing.foresightLimitKw());
          Json.decimal(json, "uncontrolled_peak_kw", sizing.uncontrolledPeakKw());
          Json.decimal(json, "allowed_share", sizing.allowedShare());
          SummaryJson.horizon(json, sizing.horizon());
          json.writeStringField("currency", notes.currency().orElse(null));
          SummaryJson.sessions(json, sizing.sessions());
          Json.object(json, "rolling", fields -> SimulationFiles.write(fields, sizing.figures()));
          json.writeArrayFieldStart("limits");
          for (Sizing.Trial trial : sizing.trials()) {
            Json.object(
                json,
                fields -> {
                  Json.decimal(fields, LIMIT_KW, trial.limitKw());
                  fields.writeBooleanField("enough", trial.isEnough());
                  SimulationFiles.write(fields, trial.figures());
                });
          }
          json.writeEndArray();
          Json.texts(json, "warnings", notes.warningsWith(sizing.warnings()));
        });
  }
}
