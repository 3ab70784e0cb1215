package org.flexhedra.web.api;

import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.OfferOptions;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.internal.options.ReplayOptions;
import org.flexhedra.formats.internal.options.SizingOptions;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.FleetDocuments;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.LogFile;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.FleetJobs;
import org.flexhedra.service.plans.Offers;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.service.plans.ReplayJobs;
import org.flexhedra.web.description.Documents;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.OptionsBody;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.http.SizeLimit;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.FleetBody;
import org.flexhedra.web.views.FleetView;
import org.flexhedra.web.views.HistoryView;
import org.flexhedra.web.views.OfferView;
import org.flexhedra.web.views.PlanView;
import org.flexhedra.web.views.ReplayView;
import org.flexhedra.web.views.SizingView;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/** Fleets, their sessions, and the questions that need no plan. */
@Path(Api.ROOT + "/fleets")
@Tag(name = "fleets")
@Produces(MediaType.APPLICATION_JSON)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class FleetRoutes {
  private static final String WITH_WARNINGS =
      "Done. Flexhedra-Warning headers say what is left out, such as the limits of circuits.";

  private final CurrentCaller caller;
  private final Heavy heavy;
  private final SizeLimit limit;
  private final Query query;
  private final Idempotency idempotency;
  private final Fleets fleets;
  private final FleetQueries questions;
  private final FleetDocuments documents;
  private final Plans plans;
  private final Offers offers;
  private final ReplayJobs replayJobs;
  private final JobCalls calls;

  FleetRoutes(
      CurrentCaller caller,
      Heavy heavy,
      SizeLimit limit,
      Query query,
      Idempotency idempotency,
      Fleets fleets,
      FleetQueries questions,
      FleetDocuments documents,
      Plans plans,
      Offers offers,
      ReplayJobs replayJobs,
      JobCalls calls) {
    this.caller = caller;
    this.heavy = heavy;
    this.limit = limit;
    this.query = query;
    this.idempotency = idempotency;
    this.fleets = fleets;
    this.questions = questions;
    this.documents = documents;
    this.plans = plans;
    this.offers = offers;
    this.replayJobs = replayJobs;
    this.calls = calls;
  }

  @POST
  @Operation(operationId = "createFleet", summary = "Make a fleet")
  @APIResponse(
      responseCode = "201",
      description = "Made. Location has its address.",
      content = @Content(schema = @Schema(implementation = FleetView.class)))
  public RestResponse<FleetView> create(
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey, @Valid FleetBody body) {
    String id =
        idempotency.once(repeatKey, () -> fleets.create(caller.tenant(), body.name().strip()));
    return Api.made(
        RestResponse.Status.CREATED,
        "/fleets/" + id,
        FleetView.of(fleets.find(caller.tenant(), id)));
  }

  @GET
  @Operation(operationId = "listFleets", summary = "List the fleets, newest first")
  public Page<FleetView> list() {
    return query.page(slice -> fleets.list(caller.tenant(), slice)).map(FleetView::of);
  }

  @GET
  @Path("{id}")
  @Operation(operationId = "getFleet", summary = "A fleet")
  public CompletionStage<FleetView> get(@RestPath String id) {
    StoredFleet fleet = fleets.find(caller.tenant(), id);
    return fleets.isCurrent(fleet)
        ? CompletableFuture.completedFuture(FleetView.of(fleet))
        : heavy.run(caller.tenant(), tenant -> FleetView.of(fleets.current(tenant, id)));
  }

  @DELETE
  @Path("{id}")
  @Operation(operationId = "deleteFleet", summary = "Delete a fleet with its plans")
  public void delete(@RestPath String id) {
    fleets.remove(caller.tenant(), id);
  }

  @PUT
  @Path("{id}/sessions")
  @Consumes(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(operationId = "replaceSessions", summary = "Replace the sessions by a file's")
  @RequestBody(required = true, description = "Any log that the command line reads.")
  public CompletionStage<FleetView> replace(@RestPath String id, InputStream log) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            FleetView.of(
                fleets.replaceSessions(
                    tenant, id, spooled(log), query.options(ReadingOptions.OF_A_LOG))));
  }

  @POST
  @Path("{id}/sessions")
  @Consumes(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(operationId = "updateSessions", summary = "Add or update sessions by id")
  @RequestBody(required = true, description = "Any log that the command line reads.")
  public CompletionStage<FleetView> update(@RestPath String id, InputStream log) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            FleetView.of(
                fleets.updateSessions(
                    tenant, id, spooled(log), query.options(ReadingOptions.OF_A_LOG))));
  }

  @PUT
  @Path("{id}/history")
  @Consumes(MediaType.APPLICATION_OCTET_STREAM)
  @Operation(
      operationId = "replaceHistory",
      summary = "Replace the past sessions that plans and offers learn from")
  @RequestBody(
      required = true,
      description =
          "A log of past sessions. To hedge against early leavers, it needs stated and actual"
              + " departures.")
  public CompletionStage<HistoryView> replaceHistory(@RestPath String id, InputStream log) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            HistoryView.of(
                fleets.replaceHistory(
                    tenant, id, spooled(log), query.options(ReadingOptions.OF_A_LOG))));
  }

  @GET
  @Path("{id}/history")
  @Operation(operationId = "getHistory", summary = "How the history was read")
  public CompletionStage<HistoryView> history(@RestPath String id) {
    return heavy.run(caller.tenant(), tenant -> HistoryView.of(fleets.history(tenant, id)));
  }

  @DELETE
  @Path("{id}/history")
  @Operation(operationId = "deleteHistory", summary = "Delete the history")
  public CompletionStage<Void> deleteHistory(@RestPath String id) {
    return heavy.perform(caller.tenant(), tenant -> fleets.removeHistory(tenant, id));
  }

  @DELETE
  @Path("{id}/sessions/{car}")
  @Operation(operationId = "deleteSession", summary = "Remove one session")
  public CompletionStage<Void> deleteSession(@RestPath String id, @RestPath String car) {
    return heavy.perform(caller.tenant(), tenant -> fleets.removeSession(tenant, id, car));
  }

  private Supplier<LogFile> spooled(InputStream log) {
    return () -> documents.log("The upload", limit.of(log));
  }

  @GET
  @Path("{id}/sessions")
  @Produces(MediaType.WILDCARD)
  @Operation(
      operationId = "getSessions",
      summary = "The sessions as they were understood: whole as CSV, or paged")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class)),
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageSession.class))
      })
  public CompletionStage<Response> sessions(@RestPath String id) {
    if (query.prefersCsv()) {
      return heavy.run(
          caller.tenant(),
          tenant ->
              Downloads.csv(
                  questions.sessions(tenant, id, query.options(FleetQueries.OF_SESSIONS))));
    }
    OptionValues options = query.options(FleetQueries.OF_SESSIONS, "offset", "limit");
    return heavy.run(
        caller.tenant(),
        tenant ->
            Response.ok(
                    query.page(slice -> questions.sessions(tenant, id, options, slice), "zone"),
                    MediaType.APPLICATION_JSON)
                .build());
  }

  @POST
  @Path("{id}/plans")
  @Operation(operationId = "createPlan", summary = "Ask for a plan")
  @APIResponse(
      responseCode = "202",
      description = "Stored and queued. Location has its address.",
      content = @Content(schema = @Schema(implementation = PlanView.class)))
  public CompletionStage<RestResponse<PlanView>> plan(
      @RestPath String id,
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey,
      OptionsBody body) {
    return queue(plans, PlanOptions.OF_A_PLAN, PlanView::of, id, repeatKey, body);
  }

  @POST
  @Path("{id}/offers")
  @Operation(operationId = "createOffer", summary = "Ask for an offer, from the fleet's history")
  @APIResponse(
      responseCode = "202",
      description = "Stored and queued. Location has its address.",
      content = @Content(schema = @Schema(implementation = OfferView.class)))
  public CompletionStage<RestResponse<OfferView>> offer(
      @RestPath String id,
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey,
      OptionsBody body) {
    return queue(offers, OfferOptions.OF_AN_OFFER, OfferView::of, id, repeatKey, body);
  }

  @POST
  @Path("{id}/replays")
  @Operation(
      operationId = "createReplay",
      summary = "Ask for a replay of the fleet's history, or else of its sessions")
  @APIResponse(
      responseCode = "202",
      description = "Stored and queued. Location has its address.",
      content = @Content(schema = @Schema(implementation = ReplayView.class)))
  public CompletionStage<RestResponse<ReplayView>> replay(
      @RestPath String id,
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey,
      OptionsBody body) {
    return queue(
        replayJobs.replays(), ReplayOptions.OF_A_REPLAY, ReplayView::of, id, repeatKey, body);
  }

  @POST
  @Path("{id}/sizings")
  @Operation(
      operationId = "createSizing",
      summary = "Ask how large a connection the fleet's history, or else its sessions, needs")
  @APIResponse(
      responseCode = "202",
      description = "Stored and queued. Location has its address.",
      content = @Content(schema = @Schema(implementation = SizingView.class)))
  public CompletionStage<RestResponse<SizingView>> sizing(
      @RestPath String id,
      @RestHeader(Idempotency.HEADER) @Nullable String repeatKey,
      OptionsBody body) {
    return queue(
        replayJobs.sizings(), SizingOptions.OF_A_SIZING, SizingView::of, id, repeatKey, body);
  }

  private <V> CompletionStage<RestResponse<V>> queue(
      FleetJobs jobs,
      List<Option> known,
      Function<PlanJob, V> view,
      String fleetId,
      @Nullable String repeatKey,
      OptionsBody body) {
    Tenant tenant = caller.tenant();
    return heavy.run(
        tenant,
        body,
        known,
        options ->
            calls.accepted(
                jobs,
                repeatKey,
                requestId -> jobs.submit(tenant, fleetId, options, requestId),
                view));
  }

  @GET
  @Path("{id}/aggregate")
  @Operation(operationId = "getAggregateFile", summary = "The fleet's exact set")
  @APIResponse(
      responseCode = "200",
      description = WITH_WARNINGS,
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.AggregateFile.class))
      })
  public CompletionStage<Response> aggregate(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            Downloads.json(
                questions.aggregate(
                    tenant,
                    id,
                    query.options(FleetQueries.OF_AN_AGGREGATE, FleetQueries.BY_POLICY),
                    query.flag(FleetQueries.BY_POLICY))));
  }

  @GET
  @Path("{id}/bounds")
  @Operation(operationId = "getBounds", summary = "The least and most energy between two times")
  @APIResponse(
      responseCode = "200",
      description = WITH_WARNINGS,
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.Bounds.class))
      })
  public CompletionStage<Response> bounds(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            Downloads.json(
                questions.bounds(
                    tenant,
                    id,
                    query.options(FleetQueries.OF_BOUNDS, FleetQueries.BY_POLICY),
                    query.flag(FleetQueries.BY_POLICY))));
  }

  @POST
  @Path("{id}/check")
  @Operation(operationId = "checkSignal", summary = "Whether the fleet can follow a signal")
  @APIResponse(
      responseCode = "200",
      description = WITH_WARNINGS,
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.Check.class))
      })
  public CompletionStage<Response> check(@RestPath String id, OptionsBody body) {
    return heavy.run(
        caller.tenant(),
        body,
        FleetQueries.OF_A_CHECK,
        options ->
            Downloads.json(
                questions.check(caller.tenant(), id, options, query.flag(FleetQueries.BY_POLICY))));
  }
}
