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
import org.flexhedra.domain.internal.control.Activation;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.CallChange;
import org.flexhedra.service.live.LiveEvents;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.security.CurrentCaller;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** Makes and ends calls on a live fleet to change its load, from its live page. */
@Path("/fleets/{id}/live/calls")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class CallPages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final BoardReader boards;
  private final LiveEvents events;
  private final Clock clock;

  CallPages(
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

    static native TemplateInstance call(Viewer viewer, StoredFleet fleet, CallForm form);
  }

  @GET
  public CompletionStage<Response> form(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant -> page(tenant, id, CallForm.of(boardOf(tenant, id), clock.instant())).build());
  }

  @POST
  public CompletionStage<Response> make(
      @RestPath String id, MultipartFormDataInput input, RoutingContext http) {
    FormState state = new FormState(new Form(input).texts());
    return heavy.run(
        caller.tenant(),
        tenant -> {
          Board board = boardOf(tenant, id);
          return CallForm.submit(
                  state, board, clock.instant(), call -> events.accept(tenant, id, call))
              .map(fleet -> LivePages.saved(fleet, http))
              .orElseGet(() -> page(tenant, id, CallForm.of(state, board)).status(400).build());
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
          Activation.Terms call =
              boardOf(tenant, id)
                  .call(IdTokens.read(token, "call"))
                  .map(Activation::terms)
                  .filter(terms -> terms.end() > clock.instant().getEpochSecond())
                  .orElseThrow(
                      () ->
                          new InvalidInputException(
                              ErrorKind.CONFLICT, "This call has ended already."));
          return LivePages.saved(events.accept(tenant, id, CallChange.ending(call)), http);
        });
  }

  private Board boardOf(Tenant tenant, String id) {
    return boards.of(tenant, id).orElseThrow(LivePages::noLongerLive);
  }

  private Response.ResponseBuilder page(Tenant tenant, String id, CallForm form) {
    return Screens.page(Templates.call(Viewer.of(caller.get()), fleets.find(tenant, id), form));
  }
}
