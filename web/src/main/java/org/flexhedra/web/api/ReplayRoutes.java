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
import org.flexhedra.formats.report.SimulationFiles;
import org.flexhedra.service.plans.ReplayJobs;
import org.flexhedra.service.plans.Replays;
import org.flexhedra.web.description.Documents;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.ReplayView;
import org.jboss.resteasy.reactive.RestPath;

/** Replays of a fleet's log, and their results. */
@Path(Api.ROOT + "/replays")
@Tag(name = "replays")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class ReplayRoutes {
  private final CurrentCaller caller;
  private final JobCalls calls;
  private final JobTables tables;
  private final Replays replays;

  ReplayRoutes(CurrentCaller caller, JobCalls calls, JobTables tables, ReplayJobs jobs) {
    this.caller = caller;
    this.calls = calls;
    this.tables = tables;
    replays = jobs.replays();
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "listReplays", summary = "List the replays, newest first")
  public Page<ReplayView> list() {
    return calls.list(replays).map(ReplayView::of);
  }

  @GET
  @Path("{id}")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "getReplay", summary = "A replay, with its summary when done")
  public ReplayView get(@RestPath String id) {
    return ReplayView.of(replays.find(caller.tenant(), id));
  }

  @DELETE
  @Path("{id}")
  @Operation(operationId = "deleteReplay", summary = "Delete a replay")
  public void delete(@RestPath String id) {
    replays.remove(caller.tenant(), id);
  }

  @POST
  @Path("{id}/cancel")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "cancelReplay", summary = "Cancel a replay, unless it has ended")
  public ReplayView cancel(@RestPath String id) {
    return ReplayView.of(replays.cancel(caller.tenant(), id));
  }

  @GET
  @Path("{id}/months")
  @Operation(
      operationId = "getReplayMonths",
      summary = "Each strategy's figures by month: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageReplayMonth.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> months(@RestPath String id) {
    return tables.stored(replays.results(), id, SimulationFiles.MONTHS);
  }

  @GET
  @Path("{id}/report")
  @Operation(operationId = "getReplayReport", summary = "The report")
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
      operationId = "getReplayFile",
      summary = "One of the replay's files, as in its folder, or request.json")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content =
          @Content(mediaType = MediaType.WILDCARD, schema = @Schema(implementation = String.class)))
  public Response file(@RestPath String id, @RestPath String name) {
    return calls.file(replays.results(), id, name);
  }
}
