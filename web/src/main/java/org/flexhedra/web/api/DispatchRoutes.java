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
import org.flexhedra.formats.report.DispatchFiles;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.live.DispatchedShares;
import org.flexhedra.service.live.SoldOffers;
import org.flexhedra.service.plans.DispatchDocuments;
import org.flexhedra.service.plans.Dispatches;
import org.flexhedra.web.description.Documents;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.OptionsBody;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.DispatchView;
import org.flexhedra.web.views.HandOverView;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Dispatches of several fleets and aggregates, and their results. */
@Path(Api.ROOT + "/dispatches")
@Tag(name = "dispatches")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class DispatchRoutes {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final JobCalls calls;
  private final JobTables tables;
  private final Dispatches dispatches;
  private final DispatchDocuments documents;
  private final DispatchedShares shares;

  DispatchRoutes(
      CurrentCaller caller,
      Heavy heavy,
      JobCalls calls,
      JobTables tables,
      Dispatches dispatches,
      DispatchDocuments documents,
      DispatchedShares shares) {
    this.caller = caller;
    this.heavy = heavy;
    this.calls = calls;
    this.tables = tables;
    this.dispatches = dispatches;
    this.documents = documents;
    this.shares = shares;
  }

  @POST
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(
      operationId = "createDispatch",
      summary =
          "Ask for the best load of several fleets and aggregates together, and each one's share")
  @APIResponse(
      responseCode = "202",
      description = "Stored and queued. Location has its address.",
      content = @Content(schema = @Schema(implementation = DispatchView.class)))
  public CompletionStage<RestResponse<DispatchView>> create(
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey, OptionsBody body) {
    Tenant tenant = caller.tenant();
    return heavy.run(
        tenant,
        body,
        documents::request,
        request ->
            calls.accepted(
                dispatches,
                repeatKey,
                requestId -> dispatches.submit(tenant, request, requestId),
                DispatchView::of));
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "listDispatches", summary = "List the dispatches, newest first")
  public Page<DispatchView> list() {
    return calls.list(dispatches).map(DispatchView::of);
  }

  @GET
  @Path("{id}")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "getDispatch", summary = "A dispatch, with its summary when done")
  public DispatchView get(@RestPath String id) {
    return DispatchView.of(dispatches.find(caller.tenant(), id));
  }

  @DELETE
  @Path("{id}")
  @Operation(
      operationId = "deleteDispatch",
      summary = "Delete a dispatch. A fleet that was handed its share keeps it")
  public void delete(@RestPath String id) {
    dispatches.remove(caller.tenant(), id);
  }

  @POST
  @Path("{id}/cancel")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "cancelDispatch", summary = "Cancel a dispatch, unless it has ended")
  public DispatchView cancel(@RestPath String id) {
    return DispatchView.of(dispatches.cancel(caller.tenant(), id));
  }

  @GET
  @Path("{id}/shares")
  @Operation(
      operationId = "getDispatchShares",
      summary = "Each member's load in each step: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageShareStep.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> shares(@RestPath String id) {
    return tables.stored(dispatches.results(), id, DispatchFiles.SHARES);
  }

  @GET
  @Path("{id}/files/{name}")
  @Operation(
      operationId = "getDispatchFile",
      summary =
          "dispatch.json, the merged fleet.json, shares.csv, summary.json, report.html or"
              + " request.json")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content =
          @Content(mediaType = MediaType.WILDCARD, schema = @Schema(implementation = String.class)))
  public Response file(@RestPath String id, @RestPath String name) {
    return calls.file(dispatches.results(), id, name);
  }

  @POST
  @Path("{id}/hand-over")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(
      operationId = "handOverDispatch",
      summary = "Put each live fleet's share in its policy, as the position")
  public CompletionStage<HandOverView> handOver(@RestPath String id, OptionsBody body) {
    Tenant tenant = caller.tenant();
    return heavy.run(
        tenant,
        body,
        SoldOffers.OPTIONS,
        prices -> HandOverView.of(shares.handOver(tenant, id, prices)));
  }
}
