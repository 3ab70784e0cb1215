package org.flexhedra.formats.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.OptionalDouble;
import org.flexhedra.application.Sizing;
import org.flexhedra.formats.internal.SimulationTable;
import org.flexhedra.formats.internal.SizingFacts;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Json;
import org.flexhedra.formats.write.RunNotes;

/** The size of a connection as one page. */
final class SizingReport {
  private SizingReport() {}

  static Content of(Sizing sizing, RunNotes notes) {
    SizingFacts facts = new SizingFacts(sizing);
    ReportPage page = new ReportPage(facts.headline(), sizing.horizon());
    page.figures(
        List.of(
            new ReportPage.Figure(
                "Rolling plans need",
                limitOrNone(sizing.limitKw()),
                (sizing.limitKw().isPresent() ? "and miss " : "the highest misses ")
                    + facts.missing()),
            new ReportPage.Figure(
                "Foresight needs",
                limitOrNone(sizing.foresightLimitKw()),
                "if every arrival were known"),
            new ReportPage.Figure(
                "Uncontrolled peak",
                Wording.figure(sizing.uncontrolledPeakKw()) + " kW",
                "if each car charged at once")));
    page.note(
        "The limit is on the site's whole load, and holds "
            + facts.meaning()
            + ". Rolling plans are those of a live site, and know only the cars that have"
            + " arrived."
            + (sizing.hasTimetable() ? Wording.TIMETABLE : ""));
    page.warnings(notes.warningsWith(sizing.warnings()));
    page.points(
        "Missing energy against the limit",
        "Each point is a replay of the whole log. Missing energy need not fall with every further"
            + " kW, so replay the limit that you mean to buy.",
        json -> writeChart(json, sizing));
    SimulationTable table = facts.table(notes.currency());
    page.table(table.title(), table.columns(), table.rows());
    page.note("Short is the share of drivers who left more than a tenth short of their energy.");
    page.note("Sessions: " + Wording.sessions(sizing.sessions()) + ".");
    page.inputs(notes);
    return page;
  }

  private static String limitOrNone(OptionalDouble limitKw) {
    return limitKw.isPresent() ? SizingFacts.kw(limitKw.getAsDouble()) : "None found";
  }

  private static void writeChart(JsonGenerator json, Sizing sizing) throws IOException {
    json.writeStringField("across", "Limit, kW");
    json.writeStringField("up", "Energy missing, %");
    json.writeArrayFieldStart("points");
    for (Sizing.Trial trial : sizing.trials()) {
      Json.object(
          json,
          point -> {
            Json.decimal(point, "x", trial.limitKw());
            Json.decimal(point, "y", 100 * trial.figures().unservedShare());
          });
    }
    json.writeEndArray();
    json.writeArrayFieldStart("marks");
    writeMark(json, "y", OptionalDouble.of(100 * sizing.allowedShare()), "Allowed");
    writeMark(json, "x", sizing.foresightLimitKw(), "Foresight");
    writeMark(json, "x", sizing.limitKw(), "Needed");
    json.writeEndArray();
  }

  private static void writeMark(JsonGenerator json, String axis, OptionalDouble value, String label)
      throws IOException {
    if (value.isPresent()) {
      Json.object(
          json,
          mark -> {
            Json.decimal(mark, axis, value);
            mark.writeStringField("label", label);
          });
    }
  }
}
