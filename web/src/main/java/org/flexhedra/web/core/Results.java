package org.flexhedra.web.core;

import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flexhedra.application.ProfileRequest;
import org.flexhedra.application.Profiles;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Names;
import org.flexhedra.formats.ocpp.OcppPayloads;
import org.flexhedra.formats.ocpp.StoredPlan;
import org.flexhedra.formats.read.Input;
import org.flexhedra.persistence.PlanFileStore;
import org.flexhedra.persistence.PlanRow;
import org.flexhedra.persistence.Plans;
import org.flexhedra.persistence.TenantRow;

/** A tenant's plans, and their files. */
@Singleton
public class Results {
  /** The file of the fleet's exact set. */
  public static final String AGGREGATE_FILE = "fleet.json";

  private static final Set<String> TEXT_COLUMNS =
      Set.of(
          "id",
          "start",
          "end",
          "arrival",
          "departure",
          "action",
          "reason",
          "transaction",
          "station");

  private final Plans plans;
  private final PlanFileStore files;
  private final Depots depots;

  Results(Plans plans, PlanFileStore files, Depots depots) {
    this.plans = plans;
    this.files = files;
    this.depots = depots;
  }

  /** One of the tenant's plans. */
  public PlanRow find(TenantRow tenant, String id) {
    return Refusal.find("plan", id, wanted -> plans.get(tenant.id, wanted));
  }

  /** A file of a plan. */
  public InputStream open(PlanRow plan, String name) {
    if (plan.state != PlanRow.State.DONE && !name.equals(Plans.REQUEST)) {
      throw new Refusal(
          409,
          "The plan is "
              + Names.ofState(plan.state)
              + ", and has no results. Ask when it is done.");
    }
    return Optional.of(name)
        .filter(plain -> plain.matches("[a-z.]+"))
        .flatMap(plain -> files.open(plan, plain))
        .orElseThrow(() -> Refusal.notFound("file"));
  }

  /** A file as a response, which streams. */
  public Response download(PlanRow plan, String name) {
    InputStream file = open(plan, name);
    Response.ResponseBuilder response =
        Response.ok(
            (StreamingOutput)
                out -> {
                  try (file) {
                    file.transferTo(out);
                  }
                });
    if (name.endsWith(".html")) {
      return response
          .type("text/html; charset=utf-8")
          .header("Content-Security-Policy", "sandbox allow-scripts; frame-ancestors 'self'")
          .build();
    }
    return response
        .type(name.endsWith(".csv") ? "text/csv; charset=utf-8" : MediaType.APPLICATION_JSON)
        .header("Content-Disposition", "attachment; filename=\"" + name + "\"")
        .build();
  }

  /** Some rows of a table, or of one car's rows in it. */
  public List<ObjectNode> rows(
      PlanRow plan, String name, Optional<String> car, int offset, int limit) {
    Optional<String> stored = car.map(FormulaGuard::added);
    try (CsvReader<NamedCsvRecord> table = CsvReader.builder().ofNamedCsvRecord(open(plan, name))) {
      return table.stream()
          .filter(row -> stored.isEmpty() || row.findField("id").equals(stored))
          .skip(offset)
          .limit(limit)
          .map(Results::view)
          .toList();
    } catch (IOException damaged) {
      throw new UncheckedIOException(damaged);
    }
  }

  private static ObjectNode view(NamedCsvRecord row) {
    ObjectNode view = Fields.JSON.createObjectNode();
    for (String column : row.getHeader()) {
      String cell = row.getField(column);
      if (TEXT_COLUMNS.contains(column)) {
        view.put(column, FormulaGuard.removed(cell));
      } else {
        view.put(column, cell.isEmpty() ? null : new BigDecimal(cell));
      }
    }
    return view;
  }

  /** A plan's OCPP payloads as a response. What was assumed or lost is in its headers. */
  public Response ocpp(TenantRow tenant, PlanRow plan, Fields options) {
    return depots.inTurn(
        tenant,
        () -> {
          ProfileRequest.Builder request =
              StoredPlan.read(name -> Input.spool(name, open(plan, name)));
          options.choice("unit", ProfileRequest.Unit.values()).ifPresent(request::unit);
          options
              .whole("max_periods", 1, ProfileRequest.MAX_PERIODS)
              .ifPresent(request::maxPeriods);
          options
              .choice("after_end", ProfileRequest.AfterEnd.values())
              .ifPresent(request::afterEnd);
          options.whole("phases", 1, 3).ifPresent(request::phases);
          options.number("voltage").ifPresent(request::volts);
          Profiles profiles = Profiles.of(request.build());
          OcppPayloads payloads =
              new OcppPayloads(
                  profiles,
                  options
                      .text("version")
                      .orElseThrow(() -> options.wrong("version", "1.6 or 2.0.1")),
                  options.whole("connector", 1, Integer.MAX_VALUE).orElse(null),
                  options.text("transaction").orElse(null));
          options.requireNoOthers();
          Response.ResponseBuilder response =
              Response.ok((StreamingOutput) payloads::writeTo, "application/x-ndjson")
                  .header("Content-Disposition", "attachment; filename=\"profiles.jsonl\"")
                  .header("Flexhedra-Peak-Kw", Decimals.format(profiles.peakKw()))
                  .header("Flexhedra-Lost-Kwh", Decimals.format(profiles.lostKwh()));
          // A warning can hold a car's id, and a header takes only plain characters.
          payloads
              .warnings()
              .forEach(
                  warning ->
                      response.header(
                          "Flexhedra-Warning",
                          Refusal.inRequestTerms(
                                  warning.substring(0, Math.min(400, warning.length())))
                              .replaceAll("[^ -~]", "?")));
          return response.build();
        });
  }
}
