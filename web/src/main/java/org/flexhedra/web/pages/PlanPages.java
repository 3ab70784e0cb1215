package org.flexhedra.web.pages;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.persistence.PlanRow;
import org.flexhedra.persistence.Plans;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.web.core.Caller;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Results;
import org.flexhedra.web.core.Views;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;

/** A plan: its progress, its report, its cars and its files. */
@Path("/plans/{id}")
public class PlanPages {
  private static final int MOST_RUNS = 500;

  private final Visit visit;
  private final Results results;
  private final Plans plans;

  PlanPages(Visit visit, Results results, Plans plans) {
    this.visit = visit;
    this.results = results;
    this.plans = plans;
  }

  @GET
  public Response plan(@PathParam("id") String id) {
    Caller caller = visit.caller();
    PlanRow plan = results.find(caller.tenant(), id);
    Optional<String> car = visit.query().text("car");
    ObjectNode data =
        Fields.JSON
            .createObjectNode()
            .put("car", car.orElse(""))
            .put("busy", plan.finishedAt == null)
            .set("plan", Views.of(plan));
    if (car.isPresent()) {
      data.putArray("stays").addAll(results.rows(plan, PlanFiles.PLANNED, car, 0, 1));
      data.putArray("runs").addAll(results.rows(plan, PlanFiles.SCHEDULES, car, 0, MOST_RUNS));
    }
    return visit.show("plan", caller, data);
  }

  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  public Response act(@PathParam("id") String id, MultipartFormDataInput input) {
    Form form = new Form(input);
    PlanRow plan = results.find(visit.sender(form.proof()).tenant(), id);
    if (form.text("action").equals("delete")) {
      plans.remove(plan);
      return Screens.redirect("/fleets/" + plan.fleetId).build();
    }
    plans.cancel(plan);
    return Screens.redirect("/plans/" + plan.id).build();
  }

  @GET
  @Path("files/{name}")
  public Response file(@PathParam("id") String id, @PathParam("name") String name) {
    return results.download(results.find(visit.caller().tenant(), id), name);
  }

  @GET
  @Path("ocpp")
  public Response ocpp(@PathParam("id") String id) {
    TenantRow tenant = visit.caller().tenant();
    return results.ocpp(tenant, results.find(tenant, id), visit.query());
  }
}
