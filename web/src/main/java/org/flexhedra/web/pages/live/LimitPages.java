package org.flexhedra.web.pages.live;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.concurrent.CompletionStage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.LimitChange;
import org.flexhedra.service.live.LiveEvents;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.security.CurrentCaller;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** Sets and ends a live fleet's temporary limits, from its live page. */
@Path("/fleets/{id}/live/limits")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class LimitPages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final BoardReader boards;
  private final LiveEvents events;
  private final Clock clock;

  LimitPages(
      CurrentCaller caller,
      Heavy heavy,
      Fleets fleets,
      BoardReader boards,
      LiveEvents events,
      Clock clock) {
    this.caller = caller;
    this.heavy = heavy;
    this.fleets = fleets;
    this.boards = boards;
    this.events = events;
    this.clock = clock;
  }

  @CheckedTemplate(basePath = "live")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance limit(Viewer viewer, StoredFleet fleet, LimitForm form);
  }

  @GET
  public CompletionStage<Response> form(@RestPath String id) {
    return heavy.run(
        caller.tenant(), tenant -> page(tenant, id, LimitForm.of(boardOf(tenant, id))).build());
  }

  @POST
  public CompletionStage<Response> set(
      @RestPath String id, MultipartFormDataInput input, RoutingContext http) {
    FormState state = new FormState(new Form(input).texts());
    return heavy.run(
        caller.tenant(),
        tenant -> {
          Board board = boardOf(tenant, id);
          return LimitForm.limitIn(state, board, clock.instant())
              .map(limit -> LivePages.saved(events.accept(tenant, id, limit), http))
              .orElseGet(() -> page(tenant, id, LimitForm.of(state, board)).status(400).build());
        });
  }

  @POST
  @Path("{token}/end")
  public CompletionStage<Response> end(
      @RestPath String id,
      @RestPath String token,
      MultipartFormDataInput input,
      RoutingContext http) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          TemporaryLimit limit =
              boardOf(tenant, id)
                  .limit(IdTokens.read(token, "limit"))
                  .orElseThrow(
                      () ->
                          new InvalidInputException(
                              ErrorKind.CONFLICT, "This limit has ended already."));
          return LivePages.saved(events.accept(tenant, id, LimitChange.ending(limit)), http);
        });
  }

  private Board boardOf(Tenant tenant, String id) {
    return boards.of(tenant, id).orElseThrow(LivePages::noLongerLive);
  }

  private Response.ResponseBuilder page(Tenant tenant, String id, LimitForm form) {
    return Screens.page(Templates.limit(Viewer.of(caller.get()), fleets.find(tenant, id), form));
  }
}
