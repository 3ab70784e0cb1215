package org.flexhedra.web.http;

import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.plans.Payloads;

/** Answers that stream. */
public final class Downloads {
  public static final String CSV = "text/csv";
  public static final String JSON_LINES = "application/x-ndjson";
  private static final String IN_UTF8 = "; charset=utf-8";
  private static final int LONGEST_WARNING = 400;

  private Downloads() {}

  /** The answer to a question about a fleet. What it leaves out is in the headers. */
  public static Response json(FleetQueries.Answer answer) {
    return withWarnings(of(answer.json(), MediaType.APPLICATION_JSON), answer.warnings());
  }

  public static Response csv(InputStream content) {
    return of(content, CSV + IN_UTF8).build();
  }

  /** One of a job's files. */
  public static Response file(String name, InputStream content) {

    return name.endsWith(".html")
        ? of(content, MediaType.TEXT_HTML + IN_UTF8)
            .header("Content-Security-Policy", "sandbox allow-scripts; frame-ancestors 'self'")
            .build()
        : attached(
                name,
                of(content, name.endsWith(".csv") ? CSV + IN_UTF8 : MediaType.APPLICATION_JSON))
            .build();
  }

  public static Response zip(String name, InputStream content) {
    return attached(name, of(content, "application/zip")).build();
  }

  /** A file that a user gave, under the user's name for it. No browser shows or runs it. */
  public static Response usersFile(String name, InputStream content) {
    return of(content, MediaType.APPLICATION_OCTET_STREAM)
        .header(
            "Content-Disposition",
            "attachment; filename*=UTF-8''"
                + URLEncoder.encode(name, StandardCharsets.UTF_8)
                    .replace("+", "%20")
                    .replace("*", "%2A"))
        .build();
  }

  /** OCPP payloads. What was assumed or lost is in the headers. */
  public static Response payloads(Payloads payloads) {
    Response.ResponseBuilder response =
        attached("profiles.jsonl", of(payloads.lines(), JSON_LINES))
            .header("Flexhedra-Peak-Kw", Decimals.format(payloads.peakKw()))
            .header("Flexhedra-Lost-Kwh", Decimals.format(payloads.lostKwh()));
    return withWarnings(response, payloads.warnings());
  }

  /** An answer, with what the command line would warn of in its headers. */
  public static Response withWarnings(Response.ResponseBuilder response, List<String> warnings) {
    // A warning can hold a car's id, and a header takes only plain characters.
    warnings.forEach(
        warning ->
            response.header(
                "Flexhedra-Warning",
                warning
                    .substring(0, Math.min(LONGEST_WARNING, warning.length()))
                    .replaceAll("[^ -~]", "?")));
    return response.build();
  }

  private static Response.ResponseBuilder attached(String name, Response.ResponseBuilder response) {
    return response.header("Content-Disposition", "attachment; filename=\"" + name + "\"");
  }

  private static Response.ResponseBuilder of(InputStream content, String type) {
    return Response.ok(new Download(content), type);
  }
}
