package org.flexhedra.web.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.flexhedra.service.ListPage;
import org.flexhedra.service.plans.FleetJobs;
import org.flexhedra.service.plans.JobResults;
import org.flexhedra.service.plans.Jobs;
import org.flexhedra.service.plans.PlanJob;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Page;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.jobs.Dispatcher;
import org.flexhedra.web.security.CurrentCaller;
import org.jboss.resteasy.reactive.RestResponse;
import org.jspecify.annotations.Nullable;

/**
 * What the routes of all kinds of jobs do alike. Each kind declares its own routes, as the
 * description needs a name and a schema for each.
 */
@RequestScoped
class JobCalls {
  private final CurrentCaller caller;
  private final Query query;
  private final Idempotency idempotency;
  private final Dispatcher dispatcher;
  private final RoutingContext http;

  JobCalls(
      CurrentCaller caller,
      Query query,
      Idempotency idempotency,
      Dispatcher dispatcher,
      RoutingContext http) {
    this.caller = caller;
    this.query = query;
    this.idempotency = idempotency;
    this.dispatcher = dispatcher;
    this.http = http;
  }

  /**
   * Queues a job unless the request is a repeat, and calls a worker. {@code submit} gets the
   * request's id.
   */
  <V> RestResponse<V> accepted(
      Jobs jobs,
      @Nullable String repeatKey,
      Function<String, UUID> submit,
      Function<PlanJob, V> view) {
    PlanJob job =
        jobs.find(
            caller.tenant(),
            idempotency.once(repeatKey, () -> submit.apply(RequestIds.of(http.request()))));
    dispatcher.callWorker();
    return Api.made(
        RestResponse.Status.ACCEPTED, "/" + job.kind().plural() + "/" + job.id(), view.apply(job));
  }

  /** A page of the tenant's jobs. Where jobs belong to a fleet, the query may name one. */
  Page<PlanJob> list(Jobs jobs) {
    Function<ListPage, List<PlanJob>> some =
        slice -> jobs.list(caller.tenant(), query.text("fleet_id"), slice);
    return jobs instanceof FleetJobs ? query.page(some, "fleet_id") : query.page(some);
  }

  Response file(JobResults results, String id, String name) {
    return Downloads.file(name, results.open(caller.tenant(), id, name));
  }
}
