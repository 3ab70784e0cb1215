package org.flexhedra.web.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.persistence.PlanRow;
import org.flexhedra.persistence.Plans;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.web.core.Depots;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Results;
import org.flexhedra.web.core.Views;

/** Plans and their results. */
@Path("/api/v1/plans")
public class PlanRoutes {
  private final Call call;
  private final Results results;
  private final Plans plans;
  private final Depots depots;

  PlanRoutes(Call call, Results results, Plans plans, Depots depots) {
    this.call = call;
    this.results = results;
    this.plans = plans;
    this.depots = depots;
  }

  private PlanRow plan(String id) {
    return results.find(call.tenant(), id);
  }

  @GET
  @Produces(MediaType.APPLICATION_JSON)
  public ObjectNode list() {
    TenantRow tenant = call.tenant();
    Fields query = call.query();
    UUID fleetId = query.text("fleet_id").map(id -> depots.find(tenant, id).id).orElse(null);
    return call.page(
        query,
        (offset, limit) ->
            plans.page(tenant.id, fleetId, offset, limit).stream().map(Views::of).toList());
  }

  @GET
  @Path("{id}")
  @Produces(MediaType.APPLICATION_JSON)
  public ObjectNode get(@PathParam("id") String id) {
    return Views.of(plan(id));
  }

  @DELETE
  @Path("{id}")
  public void delete(@PathParam("id") String id) {
    plans.remove(plan(id));
  }

  @POST
  @Path("{id}/cancel")
  @Produces(MediaType.APPLICATION_JSON)
  public ObjectNode cancel(@PathParam("id") String id) {
    PlanRow plan = plan(id);
    plans.cancel(plan);
    return get(id);
  }

  @GET
  @Path("{id}/aggregate")
  public Response aggregate(@PathParam("id") String id) {
    return table(id, PlanFiles.AGGREGATE);
  }

  @GET
  @Path("{id}/schedules")
  public Response schedules(@PathParam("id") String id) {
    return table(id, PlanFiles.SCHEDULES);
  }

  @GET
  @Path("{id}/problems")
  public Response problems(@PathParam("id") String id) {
    return table(id, PlanFiles.PROBLEMS);
  }

  private Response table(String id, String name) {
    PlanRow plan = plan(id);
    Fields query = call.query();
    if (call.wantsCsv()) {
      if (!query.copy().isEmpty()) {
        throw new InvalidInputException(
            "A CSV is always the whole table. Leave out the query, or ask for JSON.");
      }
      return results.download(plan, name);
    }
    Optional<String> car = name.equals(PlanFiles.AGGREGATE) ? Optional.empty() : query.text("id");
    return Response.ok(
            call.page(query, (offset, limit) -> results.rows(plan, name, car, offset, limit)),
            MediaType.APPLICATION_JSON)
        .build();
  }

  @GET
  @Path("{id}/report")
  public Response report(@PathParam("id") String id) {
    return results.download(plan(id), PlanFiles.REPORT);
  }

  @GET
  @Path("{id}/files/{name}")
  public Response file(@PathParam("id") String id, @PathParam("name") String name) {
    return results.download(plan(id), name);
  }

  @GET
  @Path("{id}/ocpp")
  public Response ocpp(@PathParam("id") String id) {
    return results.ocpp(call.tenant(), plan(id), call.query());
  }
}
