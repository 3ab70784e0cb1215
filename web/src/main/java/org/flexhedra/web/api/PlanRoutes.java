package org.flexhedra.web.api;

import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.service.plans.PlanDocuments;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.web.description.Documents;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.PlanView;
import org.jboss.resteasy.reactive.RestPath;

/** Plans and their results. */
@Path(Api.ROOT + "/plans")
@Tag(name = "plans")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class PlanRoutes {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Query query;
  private final JobCalls calls;
  private final JobTables tables;
  private final Plans plans;
  private final PlanResults results;

  PlanRoutes(
      CurrentCaller caller,
      Heavy heavy,
      Query query,
      JobCalls calls,
      JobTables tables,
      Plans plans,
      PlanResults results) {
    this.tables = tables;
    this.caller = caller;
    this.heavy = heavy;
    this.query = query;
    this.calls = calls;
    this.plans = plans;
    this.results = results;
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "listPlans", summary = "List the plans, newest first")
  public Page<PlanView> list() {
    return calls.list(plans).map(PlanView::of);
  }

  @GET
  @Path("{id}")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "getPlan", summary = "A plan, with its summary when done")
  public PlanView get(@RestPath String id) {
    return PlanView.of(plans.find(caller.tenant(), id));
  }

  @DELETE
  @Path("{id}")
  @Operation(operationId = "deletePlan", summary = "Delete a plan")
  public void delete(@RestPath String id) {
    plans.remove(caller.tenant(), id);
  }

  @POST
  @Path("{id}/cancel")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "cancelPlan", summary = "Cancel a plan, unless it has ended")
  public PlanView cancel(@RestPath String id) {
    return PlanView.of(plans.cancel(caller.tenant(), id));
  }

  @GET
  @Path("{id}/aggregate")
  @Operation(operationId = "getPlanAggregate", summary = "The total load: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageStep.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> aggregate(@RestPath String id) {
    return tables.stored(results, id, PlanFiles.AGGREGATE);
  }

  @GET
  @Path("{id}/circuits")
  @Operation(
      operationId = "getPlanCircuits",
      summary = "The circuits' loads, if the site has any: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageCircuitStep.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> circuits(@RestPath String id) {
    return tables.stored(results, id, PlanFiles.CIRCUITS);
  }

  @GET
  @Path("{id}/reserve")
  @Operation(
      operationId = "getPlanReserve",
      summary = "The reserve that is held, if the plan has any: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageHeldReserve.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> reserve(@RestPath String id) {
    return tables.stored(results, id, PlanFiles.RESERVE);
  }

  @GET
  @Path("{id}/bill")
  @Operation(
      operationId = "getPlanBill",
      summary = "The site's bill by item, if the plan has costs: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageBillItem.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> bill(@RestPath String id) {
    return tables.stored(results, id, PlanFiles.BILL);
  }

  @GET
  @Path("{id}/costs")
  @Operation(
      operationId = "getPlanCosts",
      summary = "Each session's cost of energy, if the plan has costs: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageSessionCost.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> costs(@RestPath String id) {
    return tables.stored(results, id, PlanFiles.COSTS);
  }

  @GET
  @Path("{id}/flexibility")
  @Operation(
      operationId = "getPlanFlexibility",
      summary =
          "The cut and the raise that the plan can deliver in each block: paged, or whole as CSV."
              + " Flexhedra-Warning headers say what was assumed")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageFlexibility.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> flexibility(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          if (tables.wantsCsv()) {
            PlanDocuments.Table table =
                results.flexibility(tenant, id, query.options(PlanResults.OF_FLEXIBILITY));
            return Downloads.withWarnings(
                Response.fromResponse(Downloads.csv(table.csv())), table.warnings());
          }
          OptionValues options = query.options(PlanResults.OF_FLEXIBILITY, "offset", "limit");
          List<String> warnings = new ArrayList<>();
          Page<?> page =
              query.page(
                  slice -> {
                    PlanDocuments.Table table = results.flexibility(tenant, id, options);
                    warnings.addAll(table.warnings());
                    return results.rows(table, slice);
                  },
                  Option.BLOCK.key(),
                  Option.DURATION.key());
          return Downloads.withWarnings(Response.ok(page, MediaType.APPLICATION_JSON), warnings);
        });
  }

  @GET
  @Path("{id}/schedules")
  @Operation(
      operationId = "getPlanSchedules",
      summary = "The cars' runs, or one car's: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageRun.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> schedules(@RestPath String id) {
    return tables.stored(results, id, PlanFiles.SCHEDULES, "id");
  }

  @GET
  @Path("{id}/problems")
  @Operation(
      operationId = "getPlanProblems",
      summary = "The skipped, adjusted and short rows: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageRowProblem.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> problems(@RestPath String id) {
    return tables.stored(results, id, PlanFiles.PROBLEMS, "id");
  }

  @GET
  @Path("{id}/report")
  @Operation(operationId = "getReport", summary = "The report")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content =
          @Content(
              mediaType = MediaType.TEXT_HTML,
              schema = @Schema(implementation = String.class)))
  public Response report(@RestPath String id) {
    return file(id, PlanFiles.REPORT);
  }

  @GET
  @Path("{id}/files/{name}")
  @Operation(
      operationId = "getFile",
      summary =
          "One of the plan's files, as in a plan's folder, or prices.csv, fleet.json or"
              + " request.json")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content =
          @Content(mediaType = MediaType.WILDCARD, schema = @Schema(implementation = String.class)))
  public Response file(@RestPath String id, @RestPath String name) {
    return calls.file(results, id, name);
  }

  @GET
  @Path("{id}/ocpp")
  @Operation(
      operationId = "getOcpp",
      summary =
          "SetChargingProfile payloads, a line for each car. Flexhedra-Warning headers say what was"
              + " assumed")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content =
          @Content(
              mediaType = Downloads.JSON_LINES,
              schema = @Schema(implementation = String.class)))
  public CompletionStage<Response> ocpp(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            Downloads.payloads(
                results.payloads(tenant, id, query.options(PlanResults.OF_PAYLOADS))));
  }
}
