package org.flexhedra.web.pages.fleets;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.flexhedra.formats.report.ReportBody;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.ReplayJobs;
import org.flexhedra.service.plans.Replays;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.FileLink;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.GivenFile;
import org.flexhedra.web.pages.forms.OptionsForms;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.PlanView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** A replay or a sizing: its progress, its answer, its report and its files. */
@Path("/what-if/{noun}/{id}")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class ReplayPages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Fleets fleets;
  private final ReplayJobs jobs;

  ReplayPages(CurrentCaller caller, Heavy heavy, Fleets fleets, ReplayJobs jobs) {
    this.caller = caller;
    this.heavy = heavy;
    this.fleets = fleets;
    this.jobs = jobs;
  }

  @CheckedTemplate(basePath = "fleets", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance replay(
        Viewer viewer,
        StoredFleet fleet,
        String noun,
        PlanView job,
        ReplayRow row,
        ReportBody report,
        List<FileLink> inputs);

    static native TemplateInstance unfinishedReplay(
        Viewer viewer, StoredFleet fleet, String noun, PlanView job);
  }

  @GET
  public CompletionStage<Response> show(
      @RestPath String noun, @RestPath String id, @RestQuery @DefaultValue("") String waiting) {
    Replays kind = WhatIfPages.jobsOf(jobs, noun);
    PlanJob job = kind.find(caller.tenant(), id);
    PlanView view = PlanView.of(job);
    if (!waiting.isEmpty() && view.finishedAt() != null) {
      return CompletableFuture.completedFuture(Screens.reload());
    }
    StoredFleet fleet = fleets.find(caller.tenant(), job.fleetId().toString());
    Viewer viewer = Viewer.of(caller.get());
    if (view.summary() == null) {
      return CompletableFuture.completedFuture(
          Screens.page(Templates.unfinishedReplay(viewer, fleet, noun, view)).build());
    }
    return heavy.run(
        caller.tenant(),
        tenant ->
            Screens.page(
                    Templates.replay(
                        viewer,
                        fleet,
                        noun,
                        view,
                        ReplayRow.of(job),
                        ReportBody.of(kind.results().report(tenant, id))
                            .reworded(OptionWords::reworded),
                        GivenFile.in(kind.results().request(tenant, id)).stream()
                            .map(
                                file ->
                                    file.link(
                                        fleet, OptionsForms.like(job.kind(), job.id().toString())))
                            .toList()))
                .build());
  }

  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public Response act(@RestPath String noun, @RestPath String id, MultipartFormDataInput input) {
    Replays kind = WhatIfPages.jobsOf(jobs, noun);
    PlanJob job = kind.find(caller.tenant(), id);
    return switch (new Form(input).text("action")) {
      case "cancel" ->
          Screens.redirect(ReplayRow.addressOf(kind.cancel(caller.tenant(), id))).build();
      case "delete" -> {
        kind.remove(caller.tenant(), id);
        yield Screens.redirect("/fleets/" + job.fleetId() + "/what-if?ask=" + noun)
            .cookie(Confirmation.of("The " + noun + " is deleted."))
            .build();
      }
      default -> throw Form.noAction();
    };
  }

  @GET
  @Path("files/{name}")
  public Response file(@RestPath String noun, @RestPath String id, @RestPath String name) {
    return Downloads.file(
        name, WhatIfPages.jobsOf(jobs, noun).results().open(caller.tenant(), id, name));
  }

  @GET
  @Path("folder.zip")
  public CompletionStage<Response> folder(@RestPath String noun, @RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            Downloads.zip(
                noun + ".zip", WhatIfPages.jobsOf(jobs, noun).results().folder(tenant, id)));
  }
}
