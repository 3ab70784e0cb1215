package org.flexhedra.formats.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.zone.ZoneOffsetTransition;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Digests;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Json;
import org.flexhedra.formats.write.RunNotes;

/**
 * One report, built from the top down. Every text that goes in is escaped here, and nowhere else.
 */
final class ReportPage implements Content {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

  // Where the service serves them from, for its own pages.
  private static final String OWN = "/META-INF/resources/report/";

  private final String title;
  private final Horizon horizon;
  private final StringBuilder body = new StringBuilder();

  /** A headline figure. */
  record Figure(String label, String value, String note) {}

  ReportPage(String title, Horizon horizon) {
    this.title = title;
    this.horizon = horizon;
    body.append(tag("h1", "", title));
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern("EEE d MMM uuuu, HH:mm", Locale.ENGLISH)
            .withZone(horizon.zone());
    note(
        "%s to %s, in %s steps of %s. Times are in %s."
            .formatted(
                format.format(horizon.start()),
                format.format(horizon.end()),
                Numbers.count(horizon.steps()),
                Times.format(horizon.step()),
                Names.ofZone(horizon.zone())));
  }

  void note(String text) {
    body.append(tag("p", "soft", text));
  }

  void warnings(List<String> warnings) {
    warnings.forEach(warning -> body.append(tag("p", "warning", warning)));
  }

  void figures(List<Figure> figures) {
    body.append("<div class=\"figures\">");
    for (Figure figure : figures) {
      body.append("<div>")
          .append(tag("span", "", figure.label))
          .append(tag("b", "", figure.value))
          .append(tag("span", "", figure.note))
          .append("</div>");
    }
    body.append("</div>");
  }

  void chart(String heading, String explanation, Chart chart) {
    drawn("whole", heading, explanation, "chart", chart::write);
  }

  /** Labelled points that are not over time. */
  void points(String heading, String explanation, Json.Fields points) {
    drawn("whole", heading, explanation, "points", points);
  }

  void cars(String heading, String explanation, Json.Fields cars) {
    drawn("", heading, explanation, "cars", cars);
  }

  private void drawn(
      String sectionClass, String heading, String explanation, String kind, Json.Fields data) {
    body.append("<section class=\"")
        .append(sectionClass)
        .append("\">")
        .append(tag("h2", "", heading));
    note(explanation);
    body.append(
        "<div class=\"%s\" data-%s='%s'></div></section>\n"
            .formatted(kind, kind, escape(Json.compact(data))));
  }

  void table(String heading, List<String> columns, List<List<String>> rows) {
    table(heading, columns, rows.stream().map(ReportPage::cells));
  }

  /** A name, a share that is drawn as a bar, and more cells. */
  record MeterRow(String name, double share, List<String> cells) {}

  void meters(String heading, List<String> columns, List<MeterRow> rows) {
    table(
        heading,
        columns,
        rows.stream()
            .map(
                row ->
                    tag("td", "", row.name)
                        + String.format(
                            Locale.ROOT,
                            "<td class=\"use\"><meter value=\"%.3f\"></meter> %.0f%%</td>",
                            row.share,
                            100 * row.share)
                        + cells(row.cells)));
  }

  private static String cells(List<String> texts) {
    return texts.stream().map(cell -> tag("td", "", cell)).collect(Collectors.joining());
  }

  private void table(String heading, List<String> columns, Stream<String> markedUpRows) {
    body.append(tag("h2", "", heading))
        .append("<div class=\"scroll\"><table class=\"data\"><thead><tr>");
    columns.forEach(column -> body.append(tag("th", "", column)));
    body.append("</tr></thead><tbody>");
    markedUpRows.forEach(row -> body.append("<tr>").append(row).append("</tr>\n"));
    body.append("</tbody></table></div>");
  }

  void inputs(RunNotes notes) {
    if (!notes.readings().isEmpty()) {
      table(
          "How the files were read",
          List.of("File", "Reading"),
          notes.readings().stream()
              .map(reading -> List.of(reading.source(), reading.description()))
              .toList());
    }
  }

  @Override
  public void writeTo(OutputStream out) throws IOException {
    String script = resource(UPLOT + "uPlot.iife.min.js") + "\n" + resource(OWN + "report.js");
    String page =
        """
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-%s'">
        <link rel="icon" href="data:,">
        <title>%s</title>
        <style>%s%s</style></head>
        <body data-offsets="%s"><main>%s</main>
        <noscript>The charts need JavaScript.</noscript>
        <script>%s</script></body></html>
        """
            .formatted(
                Base64.getEncoder().encodeToString(Digests.sha256().digest(script.getBytes(UTF_8))),
                escape(title),
                resource(UPLOT + "uPlot.min.css"),
                resource(OWN + "report.css"),
                offsets(),
                body,
                script);
    out.write(page.getBytes(UTF_8));
    out.flush();
  }

  private String offsets() {
    StringJoiner pairs = new StringJoiner(",", "[", "]");
    for (Instant time = horizon.start(); !time.isAfter(horizon.end()); ) {
      pairs.add(
          "["
              + time.getEpochSecond()
              + ","
              + horizon.zone().getRules().getOffset(time).getTotalSeconds()
              + "]");
      ZoneOffsetTransition change = horizon.zone().getRules().nextTransition(time);
      time = change == null ? Instant.MAX : change.getInstant();
    }
    return pairs.toString();
  }

  private static String resource(String name) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(ReportPage.class.getResourceAsStream(name), name)) {
      // A browser hashes the script with its line ends normalised.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    }
  }

  private static String tag(String name, String styleClass, String text) {
    return "<"
        + name
        + (styleClass.isEmpty() ? "" : " class=\"" + styleClass + "\"")
        + ">"
        + escape(text)
        + "</"
        + name
        + ">";
  }

  /** For text, and for attributes in single quotes. */
  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("'", "&#39;");
  }
}
