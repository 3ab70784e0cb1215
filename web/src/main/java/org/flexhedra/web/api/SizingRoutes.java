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
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.report.SizingFiles;
import org.flexhedra.service.plans.ReplayJobs;
import org.flexhedra.service.plans.Replays;
import org.flexhedra.web.description.Documents;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.SizingView;
import org.jboss.resteasy.reactive.RestPath;

/** Searches for the size of a fleet's connection, and their results. */
@Path(Api.ROOT + "/sizings")
@Tag(name = "replays")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class SizingRoutes {
  private final CurrentCaller caller;
  private final JobCalls calls;
  private final JobTables tables;
  private final Replays sizings;

  SizingRoutes(CurrentCaller caller, JobCalls calls, JobTables tables, ReplayJobs jobs) {
    this.caller = caller;
    this.calls = calls;
    this.tables = tables;
    sizings = jobs.sizings();
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "listSizings", summary = "List the sizings, newest first")
  public Page<SizingView> list() {
    return calls.list(sizings).map(SizingView::of);
  }

  @GET
  @Path("{id}")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "getSizing", summary = "A sizing, with its summary when done")
  public SizingView get(@RestPath String id) {
    return SizingView.of(sizings.find(caller.tenant(), id));
  }

  @DELETE
  @Path("{id}")
  @Operation(operationId = "deleteSizing", summary = "Delete a sizing")
  public void delete(@RestPath String id) {
    sizings.remove(caller.tenant(), id);
  }

  @POST
  @Path("{id}/cancel")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "cancelSizing", summary = "Cancel a sizing, unless it has ended")
  public SizingView cancel(@RestPath String id) {
    return SizingView.of(sizings.cancel(caller.tenant(), id));
  }

  @GET
  @Path("{id}/limits")
  @Operation(
      operationId = "getSizingLimits",
      summary = "The figures at each limit that was replayed: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageTriedLimit.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> limits(@RestPath String id) {
    return tables.stored(sizings.results(), id, SizingFiles.LIMITS);
  }

  @GET
  @Path("{id}/report")
  @Operation(operationId = "getSizingReport", summary = "The report")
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
      operationId = "getSizingFile",
      summary = "One of the sizing's files, as in its folder, or request.json")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content =
          @Content(mediaType = MediaType.WILDCARD, schema = @Schema(implementation = String.class)))
  public Response file(@RestPath String id, @RestPath String name) {
    return calls.file(sizings.results(), id, name);
  }
}
