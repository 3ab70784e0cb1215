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
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.formats.report.ReportBody;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.FileLink;
import org.flexhedra.web.pages.Listing;
import org.flexhedra.web.pages.OptionWords;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.Viewer;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.pages.forms.GivenFile;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.PlanView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** A plan: its progress, its report, its sessions and its files. */
@Path("/plans/{id}")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class PlanPages {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Query query;
  private final Fleets fleets;
  private final Plans plans;
  private final PlanResults results;

  PlanPages(
      CurrentCaller caller,
      Heavy heavy,
      Query query,
      Fleets fleets,
      Plans plans,
      PlanResults results) {
    this.caller = caller;
    this.heavy = heavy;
    this.query = query;
    this.fleets = fleets;
    this.plans = plans;
    this.results = results;
  }

  @CheckedTemplate(basePath = "fleets", defaultName = CheckedTemplate.HYPHENATED_ELEMENT_NAME)
  static final class Templates {
    private Templates() {}

    static native TemplateInstance plan(
        Viewer viewer,
        StoredFleet fleet,
        PlanView plan,
        ReportBody report,
        Listing<SessionRow> sessions,
        List<FileLink> inputs);

    static native TemplateInstance profiles(
        Viewer viewer, StoredFleet fleet, PlanView plan, ProfilesLayout form);

    static native TemplateInstance unfinishedPlan(Viewer viewer, StoredFleet fleet, PlanView plan);
  }

  @GET
  public CompletionStage<Response> plan(
      @RestPath String id, @RestQuery @DefaultValue("") String waiting) {
    PlanView plan = PlanView.of(plans.find(caller.tenant(), id));
    StoredFleet fleet =
        fleets.find(caller.tenant(), Objects.requireNonNull(plan.fleetId()).toString());
    Viewer viewer = Viewer.of(caller.get());
    if (!waiting.isEmpty() && plan.finishedAt() != null) {
      return CompletableFuture.completedFuture(Screens.reload());
    }
    if (plan.summary() == null) {
      return CompletableFuture.completedFuture(
          Screens.page(Templates.unfinishedPlan(viewer, fleet, plan)).build());
    }
    ZoneId zone = ZoneId.of(plan.figure("zone"));
    return heavy.run(
        caller.tenant(),
        tenant ->
            Screens.page(
                    Templates.plan(
                        viewer,
                        fleet,
                        plan,
                        ReportBody.of(results.report(tenant, id)).reworded(OptionWords::reworded),
                        Listing.of(
                                query, (search, slice) -> results.search(tenant, id, search, slice))
                            .map(session -> SessionRow.of(session, zone)),
                        GivenFile.in(results.request(tenant, id)).stream()
                            .map(file -> file.link(fleet, id))
                            .toList()))
                .build());
  }

  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public Response act(@RestPath String id, MultipartFormDataInput input) {
    PlanJob plan = plans.cancel(caller.tenant(), id);
    if (!new Form(input).text("action").equals("delete")) {
      return Screens.redirect("/plans/" + plan.id()).build();
    }
    plans.remove(caller.tenant(), id);
    return Screens.redirect("/fleets/" + plan.fleetId())
        .cookie(Confirmation.of("The plan is deleted."))
        .build();
  }

  @GET
  @Path("files/{name}")
  public Response file(@RestPath String id, @RestPath String name) {
    return Downloads.file(name, results.open(caller.tenant(), id, name));
  }

  @GET
  @Path("profiles")
  public CompletionStage<Response> profiles(@RestPath String id) {
    PlanView plan = PlanView.of(plans.find(caller.tenant(), id));
    OptionValues options = Form.withDecimalPoints(query.options(ProfilesLayout.OPTIONS));
    return heavy.run(
        caller.tenant(),
        tenant ->
            Screens.page(
                    Templates.profiles(
                        Viewer.of(caller.get()),
                        fleets.find(tenant, Objects.requireNonNull(plan.fleetId()).toString()),
                        plan,
                        ProfilesLayout.of(options, () -> results.offer(tenant, id, options))))
                .build());
  }

  @GET
  @Path("ocpp")
  public CompletionStage<Response> ocpp(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            Downloads.payloads(
                results.payloads(
                    tenant, id, Form.withDecimalPoints(query.options(PlanResults.OF_PAYLOADS)))));
  }

  @GET
  @Path("plan.zip")
  public CompletionStage<Response> folder(@RestPath String id) {
    return heavy.run(
        caller.tenant(), tenant -> Downloads.zip("plan.zip", results.folder(tenant, id)));
  }
}
