package org.flexhedra.web.pages.fleets;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.FleetQueries;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.ListedSession;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.jobs.Dispatcher;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.FileLink;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.OptionsForm;
import org.flexhedra.web.pages.forms.OptionsForms;
import org.flexhedra.web.pages.forms.OptionsLayout;
import org.flexhedra.web.security.CurrentCaller;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;

/** A fleet's plans and its sessions. */
@Path("/fleets")
@Consumes(MediaType.MULTIPART_FORM_DATA)
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class FleetPages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final FleetQueries questions;
  private final Plans plans;
  private final Uploads uploads;
  private final OptionsForms forms;
  private final Dispatcher dispatcher;
  private final Query query;

  FleetPages(
      CurrentCaller caller,
      Heavy heavy,
      Fleets fleets,
      FleetQueries questions,
      Plans plans,
      Uploads uploads,
      OptionsForms forms,
      Dispatcher dispatcher,
      Query query) {
    this.caller = caller;
    this.heavy = heavy;
    this.fleets = fleets;
    this.questions = questions;
    this.plans = plans;
    this.uploads = uploads;
    this.forms = forms;
    this.dispatcher = dispatcher;
    this.query = query;
  }

  @CheckedTemplate(basePath = "fleets")
  static final class Templates {
    private Templates() {}

    static native TemplateInstance plans(
        Viewer viewer, StoredFleet fleet, OptionsLayout form, Listing<PlanRow> plans);

    static native TemplateInstance sessions(
        Viewer viewer,
        StoredFleet fleet,
        List<FileLink> files,
        @Nullable HistoryCard history,
        Listing<SessionRow> sessions,
        UploadLayout upload);
  }

  @POST
  public CompletionStage<Response> create(MultipartFormDataInput input) {
    Form form = new Form(input);
    return heavy.run(
        caller.tenant(),
        tenant ->
            switch (form.text("action")) {
              case "demonstration" -> uploads.sample(form);
              case "empty" -> uploads.none(form);
              case "preview" -> uploads.preview(null, form);
              default -> uploads.take(null, form);
            });
  }

  @GET
  @Path("{id}")
  public CompletionStage<Response> fleet(
      @RestPath String id, @RestQuery @DefaultValue(OptionsForms.LIVE) String like) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.current(tenant, id);
          OptionValues earlier = forms.earlier(tenant, fleet, like);
          OptionsForm form = OptionsForm.from(PlanOptions.OF_A_PLAN, earlier);
          return page(
                  fleet,
                  like,
                  fleet.name().equals(Uploads.SAMPLE_NAME)
                          && like.equals(OptionsForms.LIVE)
                          && !earlier.has(Option.PRICES)
                          && !earlier.has(Option.TARIFF)
                      ? form.withSample()
                      : form)
              .build();
        });
  }

  private Response.ResponseBuilder page(StoredFleet fleet, String like, OptionsForm form) {
    Tenant tenant = caller.tenant();
    return Screens.page(
        Templates.plans(
            Viewer.of(caller.get()),
            fleet,
            forms.layout(tenant, fleet, like, form),
            Listing.of(
                    query,
                    (search, slice) ->
                        plans.list(tenant, Optional.of(fleet.id().toString()), slice))
                .map(PlanRow::of)));
  }

  @GET
  @Path("{id}/sessions")
  public CompletionStage<Response> sessions(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant -> {
          Listing<ListedSession> found =
              Listing.of(query, (search, slice) -> questions.search(tenant, id, search, slice));
          StoredFleet fleet = fleets.find(tenant, id);
          return Screens.page(
                  Templates.sessions(
                      Viewer.of(caller.get()),
                      fleet,
                      logsOf(fleet, false),
                      fleets
                          .historyOf(fleet)
                          .map(facts -> HistoryCard.of(facts, fleet.zone(), logsOf(fleet, true)))
                          .orElse(null),
                      found.map(session -> SessionRow.of(session, fleet.zone())),
                      UploadLayout.empty(fleet, forms.isLive(tenant, fleet))))
              .build();
        });
  }

  private List<FileLink> logsOf(StoredFleet fleet, boolean isHistory) {
    return fleets.logsOf(fleet, isHistory).stream()
        .map(log -> FilePages.linkTo(fleet, log))
        .toList();
  }

  @POST
  @Path("{id}")
  public CompletionStage<Response> act(
      @RestPath String id, MultipartFormDataInput input, HttpServerRequest request) {
    Form form = new Form(input);
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.find(tenant, id);
          return switch (form.text("action")) {
            case "preview" -> uploads.preview(fleet, form);
            case "upload" -> uploads.take(fleet, form);
            case "plan" -> plan(fleet, form, RequestIds.of(request));
            case "delete-history" -> {
              fleets.removeHistory(tenant, id);
              yield Screens.redirect("/fleets/" + fleet.id() + "/sessions")
                  .cookie(Confirmation.of("The history is deleted."))
                  .build();
            }
            case "delete" -> {
              fleets.remove(tenant, id);
              yield Screens.redirect("/")
                  .cookie(Confirmation.of("The fleet is deleted, with its plans."))
                  .build();
            }
            default -> throw Form.noAction();
          };
        });
  }

  private Response plan(StoredFleet fleet, Form posted, String requestId) {
    String like = posted.text("like");
    OptionsForm form =
        OptionsForm.posted(
            posted, PlanOptions.OF_A_PLAN, forms.earlier(caller.tenant(), fleet, like));
    Optional<UUID> plan = forms.submitPlan(caller.tenant(), fleet, form, posted, requestId);
    plan.ifPresent(queued -> dispatcher.callWorker());
    return plan.map(queued -> Screens.redirect("/plans/" + queued))
        .orElseGet(() -> page(fleet, like, form).status(400))
        .build();
  }
}
