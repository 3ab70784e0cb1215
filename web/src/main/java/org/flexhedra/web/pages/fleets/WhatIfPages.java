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
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.ReplayOptions;
import org.flexhedra.formats.internal.options.SizingOptions;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.JobKind;
import org.flexhedra.service.plans.ReplayJobs;
import org.flexhedra.service.plans.Replays;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.jobs.Dispatcher;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.OptionsForm;
import org.flexhedra.web.pages.forms.OptionsForms;
import org.flexhedra.web.pages.forms.OptionsLayout;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.PlanView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;

/**
 * The two questions that come before a purchase: what a fleet would have saved, and how large a
 * connection it needs. It shows the latest answer to each, and the form and the earlier answers of
 * the one that {@code ask} names.
 */
@Path("/fleets/{id}/what-if")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class WhatIfPages {
  private static final ListPage RECENT = new ListPage(0, 20);

  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final ReplayJobs jobs;
  private final OptionsForms forms;
  private final Dispatcher dispatcher;

  /**
   * One of the questions, with its latest answer if it has one. {@code ask} is the noun of its
   * jobs.
   */
  public record Question(String ask, String title, String about, @Nullable ReplayRow latest) {}

  WhatIfPages(
      CurrentCaller caller,
      Heavy heavy,
      Fleets fleets,
      ReplayJobs jobs,
      OptionsForms forms,
      Dispatcher dispatcher) {
    this.caller = caller;
    this.heavy = heavy;
    this.fleets = fleets;
    this.jobs = jobs;
    this.forms = forms;
    this.dispatcher = dispatcher;
  }

  @CheckedTemplate(basePath = "fleets", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance whatIf(
        Viewer viewer,
        StoredFleet fleet,
        @Nullable HistoryCard history,
        List<Question> questions,
        String ask,
        OptionsLayout form,
        List<ReplayRow> earlier);
  }

  @GET
  public CompletionStage<Response> show(
      @RestPath String id,
      @RestQuery @DefaultValue("") String ask,
      @RestQuery @DefaultValue(OptionsForms.LIVE) String like) {
    Replays asked = jobsOf(jobs, ask);
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.current(tenant, id);
          return page(fleet, asked, like, OptionsForm.from(optionsOf(asked), earlier(fleet, like)))
              .build();
        });
  }

  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public CompletionStage<Response> ask(
      @RestPath String id, MultipartFormDataInput input, HttpServerRequest request) {
    Form posted = new Form(input);
    Replays asked = jobsOf(jobs, posted.text("action"));
    return heavy.run(
        caller.tenant(),
        tenant -> {
          StoredFleet fleet = fleets.find(tenant, id);
          String like = posted.text("like");
          OptionsForm form = OptionsForm.posted(posted, optionsOf(asked), earlier(fleet, like));
          Optional<UUID> job =
              form.submit(
                  posted, options -> asked.submit(tenant, id, options, RequestIds.of(request)));
          job.ifPresent(queued -> dispatcher.callWorker());
          return job.map(
                  queued -> Screens.redirect("/what-if/" + asked.kind().noun() + "/" + queued))
              .orElseGet(() -> page(fleet, asked, like, form).status(400))
              .build();
        });
  }

  /** The jobs of a noun. Any but that of a sizing stands for the replays. */
  static Replays jobsOf(ReplayJobs jobs, String noun) {
    return noun.equals(JobKind.SIZING.noun()) ? jobs.sizings() : jobs.replays();
  }

  private static List<Option> optionsOf(Replays asked) {
    return asked.kind() == JobKind.SIZING
        ? SizingOptions.OF_A_SIZING.stream()
            .filter(option -> !SizingOptions.OF_THE_LIMIT.contains(option))
            .toList()
        : ReplayOptions.OF_A_REPLAY;
  }

  /** The options that the form starts from. After a sizing, its answer is the limit to replay. */
  private OptionValues earlier(StoredFleet fleet, String like) {
    OptionValues options = forms.earlier(caller.tenant(), fleet, like);
    ZoneId zone = options.zone().orElseGet(() -> jobs.replays().zoneOf(fleet));
    // With no zone, the form takes the browser's.
    options = zone.getId().equals("UTC") ? options : options.with(Option.ZONE, zone.getId());
    String ofASizing = OptionsForms.like(JobKind.SIZING, "");
    String limitKw =
        like.startsWith(ofASizing)
            ? PlanView.of(jobs.sizings().find(caller.tenant(), like.substring(ofASizing.length())))
                .figure("limit_kw")
            : "";
    return limitKw.isEmpty()
        ? options
        : options.without(SizingOptions.OF_THE_LIMIT).with(Option.LIMIT, limitKw);
  }

  private Response.ResponseBuilder page(
      StoredFleet fleet, Replays asked, String like, OptionsForm form) {
    HistoryCard history =
        asked
            .historyOf(fleet)
            .map(facts -> HistoryCard.of(facts, asked.zoneOf(fleet), List.of()))
            .orElse(null);
    List<Question> questions =
        List.of(
            question(
                fleet,
                jobs.replays(),
                "What would it have saved?",
                "A replay runs the log as a live site would, and sets its cost beside that of"
                    + " uncontrolled charging."),
            question(
                fleet,
                jobs.sizings(),
                "How large a connection is needed?",
                "A sizing replays the log at several limits, and finds the least at which hardly"
                    + " any energy is missing."));
    return Screens.page(
        Templates.whatIf(
            Viewer.of(caller.get()),
            fleet,
            history,
            questions,
            asked.kind().noun(),
            forms.layout(caller.tenant(), fleet, like, form),
            recent(fleet, asked)));
  }

  private Question question(StoredFleet fleet, Replays kind, String title, String about) {
    return new Question(
        kind.kind().noun(),
        title,
        about,
        recent(fleet, kind).stream()
            .filter(row -> !row.answer().isEmpty())
            .findFirst()
            .orElse(null));
  }

  private List<ReplayRow> recent(StoredFleet fleet, Replays kind) {
    return kind.list(caller.tenant(), Optional.of(fleet.id().toString()), RECENT).stream()
        .map(ReplayRow::of)
        .toList();
  }
}
