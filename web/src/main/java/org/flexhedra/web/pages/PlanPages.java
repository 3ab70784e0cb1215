package org.flexhedra.web.pages;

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
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.service.Slice;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.service.plans.PlanResults;
import org.flexhedra.service.plans.Plans;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.views.PlanView;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.jspecify.annotations.Nullable;

/** A plan: its progress, its report, its cars and its files. */
@Path("/plans/{id}")
@RolesAllowed(CurrentCaller.TENANT)
@Blocking
public class PlanPages {
  private static final Slice SHOWN_ROWS = new Slice(0, 500);
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Query query;
  private final Plans plans;
  private final PlanResults results;

  PlanPages(CurrentCaller caller, Heavy heavy, Query query, Plans plans, PlanResults results) {
    this.caller = caller;
    this.heavy = heavy;
    this.query = query;
    this.plans = plans;
    this.results = results;
  }

  @GET
  public CompletionStage<Response> plan(
      @RestPath String id, @RestQuery @DefaultValue("") String car) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            Screens.page(
                    Screens.Templates.plan(
                        tenant.name(),
                        PlanView.of(plans.find(tenant, id)),
                        car,
                        rows(id, PlanFiles.PLANNED, car),
                        rows(id, PlanFiles.SCHEDULES, car)))
                .build());
  }

  private List<Map<String, @Nullable Object>> rows(String id, String table, String car) {
    return car.isBlank()
        ? List.of()
        : results.rows(caller.tenant(), id, table, Optional.of(car.strip()), SHOWN_ROWS);
  }

  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public Response act(@RestPath String id, MultipartFormDataInput input) {
    PlanJob plan = plans.cancel(caller.tenant(), id);
    if (!new Form(input).text("action").equals("delete")) {
      return Screens.redirect("/plans/" + plan.id()).build();
    }
    plans.remove(caller.tenant(), id);
    return Screens.redirect("/fleets/" + plan.fleetId()).build();
  }

  @GET
  @Path("files/{name}")
  public Response file(@RestPath String id, @RestPath String name) {
    return Downloads.file(name, results.open(caller.tenant(), id, name));
  }

  @GET
  @Path("ocpp")
  public CompletionStage<Response> ocpp(@RestPath String id) {
    return heavy.run(
        caller.tenant(),
        tenant ->
            Downloads.payloads(
                results.payloads(tenant, id, query.options(PlanResults.OF_PAYLOADS))));
  }
}
