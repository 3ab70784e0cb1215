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
import org.flexhedra.formats.report.OfferFiles;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.live.SoldOffers;
import org.flexhedra.service.plans.OfferResults;
import org.flexhedra.service.plans.Offers;
import org.flexhedra.web.description.Documents;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.OptionsBody;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.OfferView;
import org.jboss.resteasy.reactive.RestPath;

/** Offers and their results. */
@Path(Api.ROOT + "/offers")
@Tag(name = "offers")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class OfferRoutes {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final JobCalls calls;
  private final JobTables tables;
  private final Offers offers;
  private final OfferResults results;
  private final SoldOffers sold;

  OfferRoutes(
      CurrentCaller caller,
      Heavy heavy,
      JobCalls calls,
      JobTables tables,
      Offers offers,
      OfferResults results,
      SoldOffers sold) {
    this.caller = caller;
    this.heavy = heavy;
    this.calls = calls;
    this.tables = tables;
    this.offers = offers;
    this.results = results;
    this.sold = sold;
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "listOffers", summary = "List the offers, newest first")
  public Page<OfferView> list() {
    return calls.list(offers).map(OfferView::of);
  }

  @GET
  @Path("{id}")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "getOffer", summary = "An offer, with its summary when done")
  public OfferView get(@RestPath String id) {
    return OfferView.of(offers.find(caller.tenant(), id));
  }

  @DELETE
  @Path("{id}")
  @Operation(
      operationId = "deleteOffer",
      summary = "Delete an offer. A policy that took it over keeps it")
  public void delete(@RestPath String id) {
    offers.remove(caller.tenant(), id);
  }

  @POST
  @Path("{id}/cancel")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(operationId = "cancelOffer", summary = "Cancel an offer, unless it has ended")
  public OfferView cancel(@RestPath String id) {
    return OfferView.of(offers.cancel(caller.tenant(), id));
  }

  @GET
  @Path("{id}/steps")
  @Operation(
      operationId = "getOfferSteps",
      summary = "Each step's position and reserve: paged, or whole as CSV")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = Documents.PageOfferStep.class)),
        @Content(mediaType = Downloads.CSV, schema = @Schema(implementation = String.class))
      })
  public CompletionStage<Response> steps(@RestPath String id) {
    return tables.stored(results, id, OfferFiles.OFFER);
  }

  @GET
  @Path("{id}/report")
  @Operation(operationId = "getOfferReport", summary = "The report")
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
      operationId = "getOfferFile",
      summary = "One of the offer's files, as in an offer's folder, or request.json")
  @APIResponse(
      responseCode = "200",
      description = "Done.",
      content =
          @Content(mediaType = MediaType.WILDCARD, schema = @Schema(implementation = String.class)))
  public Response file(@RestPath String id, @RestPath String name) {
    return calls.file(results, id, name);
  }

  @POST
  @Path("{id}/take-over")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(
      operationId = "takeOfferIntoPolicy",
      summary = "Put the offer in its fleet's policy, as the position and the sold reserve")
  @APIResponse(
      responseCode = "200",
      description =
          "The new policy. What it had for other times stays. A fleet that was not live goes live.",
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = String.class)))
  public CompletionStage<Response> takeOver(@RestPath String id, OptionsBody body) {
    Tenant tenant = caller.tenant();
    return heavy.run(
        tenant,
        body,
        SoldOffers.OPTIONS,
        prices ->
            Response.ok(sold.takeOver(tenant, id, prices), MediaType.APPLICATION_JSON).build());
  }
}
