package org.flexhedra.web.api;

import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.OutboundSseEvent;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.flexhedra.service.live.RevisionStreams;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.security.Admission;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.security.KeyAuthentication;
import org.flexhedra.web.views.RevisionView;
import org.jboss.resteasy.reactive.ResponseHeader;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

/** A live fleet's revisions as they are made. */
@Path(Api.ROOT + "/fleets")
@Tag(name = "live")
@RolesAllowed(CurrentCaller.TENANT)
public class StreamRoutes {
  private final CurrentCaller caller;
  private final Query query;
  private final RevisionStreams revisions;
  private final LiveStreams streams;
  private final KeyAuthentication keys;

  StreamRoutes(
      CurrentCaller caller,
      Query query,
      RevisionStreams revisions,
      LiveStreams streams,
      KeyAuthentication keys) {
    this.caller = caller;
    this.query = query;
    this.revisions = revisions;
    this.streams = streams;
    this.keys = keys;
  }

  @GET
  @Path("{id}/live/stream")
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  // Without this header, nginx holds events back until its buffer is full.
  @ResponseHeader(name = "X-Accel-Buffering", value = "no")
  @Operation(operationId = "streamRevisions", summary = "Server-sent events, one for each revision")
  @APIResponse(
      responseCode = "200",
      description = "Each event has the revision as its id, and this as its data.",
      content =
          @Content(
              mediaType = MediaType.SERVER_SENT_EVENTS,
              schema = @Schema(implementation = RevisionView.class)))
  public Multi<OutboundSseEvent> stream(
      @RestPath String id,
      @RestHeader("Last-Event-ID") @Nullable String last,
      // Without the annotation, the OpenAPI takes this for the body.
      @Context RoutingContext http) {
    Optional<Long> since = query.only("since").map(text -> Query.count(text, "since"));
    RevisionStreams.Subscription subscription =
        revisions.after(
            caller.tenant(),
            id,
            last == null ? since : Optional.of(Query.count(last, "Last-Event-ID")));
    Admission.endTurn(http);
    return streams.of(subscription, keys.stillHolds(http));
  }
}
