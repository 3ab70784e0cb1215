package org.flexhedra.web.pages.live;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import io.vertx.ext.web.RoutingContext;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.time.ZoneId;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.formats.internal.live.PolicyOptions;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.live.Board;
import org.flexhedra.service.live.BoardReader;
import org.flexhedra.service.live.CarChange;
import org.flexhedra.service.live.Demonstration;
import org.flexhedra.service.live.LiveEvents;
import org.flexhedra.service.live.LivePolicies;
import org.flexhedra.service.live.Webhook;
import org.flexhedra.service.live.Webhooks;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.FormState;
import org.flexhedra.web.pages.forms.OptionsForm;
import org.flexhedra.web.pages.forms.OptionsForms;
import org.flexhedra.web.pages.forms.OptionsLayout;
import org.flexhedra.web.security.CurrentCaller;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** A live fleet as it is now, its cars' changes, and its settings. */
@Path("/fleets/{id}/live")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class LivePages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final BoardReader boards;
  private final LiveEvents events;
  private final LivePolicies policies;
  private final Webhooks webhooks;
  private final OptionsForms forms;
  private final Demonstration demonstration;
  private final Query query;
  private final Clock clock;

  LivePages(
      CurrentCaller caller,
      Heavy heavy,
      Fleets fleets,
      BoardReader boards,
      LiveEvents events,
      LivePolicies policies,
      Webhooks webhooks,
      OptionsForms forms,
      Demonstration demonstration,
      Query query,
      Clock clock) {
    this.caller = caller;
    this.heavy = heavy;
    this.fleets = fleets;
    this.boards = boards;
    this.events = events;
    this.policies = policies;
    this.webhooks = webhooks;
    this.forms = forms;
    this.demonstration = demonstration;
    this.query = query;
    this.clock = clock;
  }

  @CheckedTemplate(basePath = "live", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance board(
        Viewer viewer, StoredFleet fleet, LiveLayout live, String webhookProblem);

    static native TemplateInstance notLive(
        Viewer viewer, StoredFleet fleet, boolean isDemonstration);

    static native TemplateInstance deletedDemonstration(Viewer viewer, String id);

    static native TemplateInstance car(Viewer viewer, StoredFleet fleet, CarForm form);

    static native TemplateInstance settings(
        Viewer viewer, StoredFleet fleet, String seen, boolean isFromAPlan, OptionsLayout form);
  }

  /** An open page asks again and again, with the stamp of what it has {@code seen}. */
  @GET
  public CompletionStage<Response> board(
      @RestPath String id, @RestQuery @DefaultValue("") String seen) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          boolean isDemonstration = Demonstration.isDepot(tenant, id);
          // The link that the service prints leads here, also when the depot is gone.
          if (isDemonstration && demonstration.isDeleted()) {
            return seen.isEmpty()
                ? Screens.page(Templates.deletedDemonstration(viewer(), id)).build()
                : Screens.reload();
          }
          StoredFleet fleet = fleets.find(tenant, id);
          Optional<Board> board = boards.of(tenant, id);
          if (board.isEmpty()) {
            return seen.isEmpty()
                ? Screens.page(Templates.notLive(viewer(), fleet, isDemonstration)).build()
                : Screens.reload();
          }
          return (LiveLayout.stampOf(board.get()).equals(seen)
                  ? Response.noContent()
                  : Screens.page(
                      Templates.board(
                          viewer(),
                          fleet,
                          LiveLayout.of(board.get(), query),
                          webhooks.get(tenant, id).map(Webhook::problem).orElse(""))))
              .build();
        });
  }

  /** Starts the demonstration's depot again, after it was stopped or deleted. */
  @POST
  @Path("demonstration")
  public Response startDemonstration(@RestPath String id, MultipartFormDataInput input) {
    demonstration.start(caller.tenant(), id, ZoneId.systemDefault());
    return toTheBoard(fleets.find(caller.tenant(), id).id()).build();
  }

  private Viewer viewer() {
    return Viewer.of(caller.get());
  }

  @GET
  @Path("cars/{token}")
  public CompletionStage<Response> car(@RestPath String id, @RestPath String token) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            boards
                .of(tenant, id)
                .flatMap(
                    board ->
                        board
                            .car(IdTokens.read(token, "car"))
                            .map(car -> CarForm.of(car, board.zone())))
                .map(
                    form ->
                        Screens.page(Templates.car(viewer(), fleets.find(tenant, id), form))
                            .build())
                .orElseThrow(
                    () ->
                        new InvalidInputException(
                            ErrorKind.CONFLICT, "This car is no longer plugged in.")));
  }

  @POST
  @Path("cars/{token}")
  public Response change(
      @RestPath String id,
      @RestPath String token,
      MultipartFormDataInput input,
      RoutingContext http) {
    Tenant tenant = caller.tenant();
    Form form = new Form(input);
    FormState state = new FormState(form.texts());
    String car = IdTokens.read(token, "car");
    ZoneId zone =
        policies
            .options(tenant, id)
            .flatMap(OptionValues::zone)
            .orElseThrow(LivePages::noLongerLive);
    CarChange change =
        form.text("now").isEmpty()
            ? CarForm.changeIn(car, state, zone, clock.instant())
            : new CarChange(car, null, null, form.text("now").equals("true"));
    if (!state.hasErrors()) {
      CarForm.submit(state, change, () -> events.change(tenant, id, change));
    }
    if (state.hasErrors()) {
      return Screens.page(
              Templates.car(viewer(), fleets.find(tenant, id), CarForm.of(car, state, zone)))
          .status(400)
          .build();
    }
    return saved(fleets.find(tenant, id).id(), http);
  }

  static InvalidInputException noLongerLive() {
    return new InvalidInputException(
        ErrorKind.CONFLICT, "The fleet is no longer live, so nothing was changed.");
  }

  /**
   * The answer to an operator's change. An open live page updates itself, and any other is led
   * there.
   */
  static Response saved(UUID fleet, RoutingContext http) {
    return (Screens.isInBackground(http) ? Response.noContent() : toTheBoard(fleet)).build();
  }

  private static Response.ResponseBuilder toTheBoard(UUID fleet) {
    return Screens.redirect("/fleets/" + fleet + "/live");
  }

  @GET
  @Path("settings")
  public CompletionStage<Response> settings(
      @RestPath String id, @RestQuery @DefaultValue(OptionsForms.LIVE) String like) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.find(tenant, id);
          return settingsPage(
                  fleet,
                  like,
                  policies.stamp(tenant, id),
                  OptionsForm.from(PolicyOptions.OPTIONS, forms.earlierPolicy(tenant, fleet, like)))
              .build();
        });
  }

  private Response.ResponseBuilder settingsPage(
      StoredFleet fleet, String like, String seen, OptionsForm form) {
    return Screens.page(
        Templates.settings(
            viewer(),
            fleet,
            seen,
            !like.equals(OptionsForms.LIVE),
            forms.layout(caller.tenant(), fleet, like, form)));
  }

  @POST
  @Path("settings")
  public CompletionStage<Response> set(@RestPath String id, MultipartFormDataInput input) {
    Form posted = new Form(input);
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.find(tenant, id);
          if (posted.text("action").equals("stop")) {
            policies.remove(tenant, id);
            return toTheBoard(fleet.id()).build();
          }
          String like = posted.text("like");
          OptionsForm form =
              OptionsForm.posted(
                  posted, PolicyOptions.OPTIONS, forms.earlierPolicy(tenant, fleet, like));
          return forms
              .submitPolicy(tenant, fleet, form, posted)
              .map(policy -> toTheBoard(fleet.id()))
              .orElseGet(() -> settingsPage(fleet, like, posted.text("seen"), form).status(400))
              .build();
        });
  }
}
