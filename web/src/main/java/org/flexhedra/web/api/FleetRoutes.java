package org.flexhedra.web.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.Bounds;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Scheduler;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.AnswerJson;
import org.flexhedra.formats.write.SessionsCsv;
import org.flexhedra.persistence.FleetRow;
import org.flexhedra.persistence.Fleets;
import org.flexhedra.persistence.TenantRow;
import org.flexhedra.persistence.Upload;
import org.flexhedra.web.core.Caller;
import org.flexhedra.web.core.Depots;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Order;
import org.flexhedra.web.core.Results;
import org.flexhedra.web.core.Views;
import org.flexhedra.web.jobs.Dispatcher;

/** Fleets, their sessions, and the questions that need no plan. */
@Path("/api/v1/fleets")
@Produces(MediaType.APPLICATION_JSON)
public class FleetRoutes {
  private final Call call;
  private final Depots depots;
  private final Fleets fleets;
  private final Results results;
  private final Dispatcher dispatcher;

  FleetRoutes(Call call, Depots depots, Fleets fleets, Results results, Dispatcher dispatcher) {
    this.call = call;
    this.depots = depots;
    this.fleets = fleets;
    this.results = results;
    this.dispatcher = dispatcher;
  }

  @POST
  public Response create(InputStream body) {
    Caller caller = call.caller();
    TenantRow tenant = caller.tenant();
    byte[] bytes = Fields.bytesOf(body);
    Fields fields = Fields.of(bytes);
    String name = fields.name().orElseThrow(() -> fields.wrong("name", "the fleet a name"));
    fields.requireNoOthers();
    UUID id = call.once(caller, bytes, () -> fleets.add(tenant.id, name));
    return Call.made(201, "fleets/" + id, Views.of(depots.find(tenant, id.toString())));
  }

  @GET
  public ObjectNode list() {
    TenantRow tenant = call.tenant();
    return call.page(
        call.query(),
        (offset, limit) -> fleets.page(tenant.id, offset, limit).stream().map(Views::of).toList());
  }

  @GET
  @Path("{id}")
  public ObjectNode get(@PathParam("id") String id) {
    return Views.of(depots.find(call.tenant(), id));
  }

  @DELETE
  @Path("{id}")
  public void delete(@PathParam("id") String id) {
    fleets.remove(depots.find(call.tenant(), id));
  }

  @PUT
  @Path("{id}/sessions")
  public ObjectNode replace(@PathParam("id") String id, InputStream body) {
    return upload(id, body, false);
  }

  @POST
  @Path("{id}/sessions")
  public ObjectNode update(@PathParam("id") String id, InputStream body) {
    return upload(id, body, true);
  }

  private ObjectNode upload(String id, InputStream body, boolean merge) {
    TenantRow tenant = call.tenant();
    return Views.of(
        depots.upload(
            tenant,
            depots.find(tenant, id),
            () -> Input.spool("The upload", body),
            call.query(),
            merge));
  }

  @GET
  @Path("{id}/sessions")
  @Produces(MediaType.WILDCARD)
  public Response sessions(@PathParam("id") String id) {
    FleetRow fleet = depots.find(call.tenant(), id);
    return Call.stream(
        SessionsCsv.whole(
            depots.sessionsOf(fleet).fleet(), new Order(call.query().only("zone"), fleet).zone()),
        "text/csv; charset=utf-8");
  }

  @POST
  @Path("{id}/plans")
  public Response plan(@PathParam("id") String id, InputStream body) {
    Caller caller = call.caller();
    FleetRow fleet = depots.find(caller.tenant(), id);
    byte[] request = Fields.bytesOf(body);
    UUID planId =
        call.once(caller, request, () -> dispatcher.accept(caller.tenant(), fleet, request));
    ObjectNode view = Views.of(results.find(caller.tenant(), planId.toString()));
    dispatcher.callWorker();
    return Call.made(202, "plans/" + planId, view);
  }

  @GET
  @Path("{id}/aggregate")
  public Response aggregate(@PathParam("id") String id) {
    TenantRow tenant = call.tenant();
    return Call.stream(
        AggregateFile.of(aggregateOf(tenant, depots.find(tenant, id), call.query())),
        MediaType.APPLICATION_JSON);
  }

  @GET
  @Path("{id}/bounds")
  public Response bounds(@PathParam("id") String id) {
    TenantRow tenant = call.tenant();
    FleetRow fleet = depots.find(tenant, id);
    Fields query = call.query();
    ZoneId zone = new Order(call.query(), fleet).zone();
    Optional<Instant> from = query.time("from", zone);
    Optional<Instant> to = query.time("to", zone);
    Aggregate aggregate = aggregateOf(tenant, fleet, query);
    return Call.stream(
        AnswerJson.of(
            Bounds.of(
                aggregate,
                from.orElse(aggregate.horizon().start()),
                to.orElse(aggregate.horizon().end())),
            zone),
        MediaType.APPLICATION_JSON);
  }

  private Aggregate aggregateOf(TenantRow tenant, FleetRow row, Fields query) {
    Order order = new Order(query.only("start", "end", "step", "zone", "whole_steps"), row);
    return depots.inTurn(
        tenant,
        () -> {
          Fleet fleet = depots.sessionsOf(row).fleet();
          return Aggregate.of(fleet, order.horizon(fleet.span()), order.rounding());
        });
  }

  @POST
  @Path("{id}/check")
  public Response check(@PathParam("id") String id, InputStream body) {
    TenantRow tenant = call.tenant();
    FleetRow fleet = depots.find(tenant, id);
    Order order =
        new Order(
            Fields.of(Fields.bytesOf(body))
                .only("signal", "start", "end", "step", "zone", "whole_steps"),
            fleet);
    return Call.stream(
        AnswerJson.of(
            depots.inTurn(
                tenant,
                () -> {
                  Upload upload = depots.sessionsOf(fleet);
                  Interval stays = upload.fleet().span();
                  PlanRequest.Builder request =
                      order.request(
                          upload,
                          order.signal().span().map(stays::union).orElse(stays),
                          Solvers.DEFAULT,
                          tenant);
                  return SignalCheck.of(
                      Planner.standard().plan(request.scheduler(Scheduler.PROPORTIONAL).build()));
                })),
        MediaType.APPLICATION_JSON);
  }
}
