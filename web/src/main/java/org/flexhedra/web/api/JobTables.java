package org.flexhedra.web.api;

import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.service.plans.JobResults;
import org.flexhedra.web.http.Downloads;
import org.flexhedra.web.http.Heavy;
import org.flexhedra.web.http.Query;
import org.flexhedra.web.security.CurrentCaller;

/** Answers a request for one of a job's tables: with a page as JSON, or with all of it as CSV. */
@RequestScoped
class JobTables {
  private final CurrentCaller caller;
  private final Heavy heavy;
  private final Query query;

  JobTables(CurrentCaller caller, Heavy heavy, Query query) {
    this.caller = caller;
    this.heavy = heavy;
    this.query = query;
  }

  boolean wantsCsv() {
    return query
        .preferred(MediaType.APPLICATION_JSON, Downloads.CSV)
        .equals(Optional.of(Downloads.CSV));
  }

  /** {@code others} are the fields that the route takes beside those of paging. */
  CompletionStage<Response> stored(JobResults results, String id, String name, String... others) {
    if (!wantsCsv()) {
      return heavy.run(
          caller.tenant(),
          tenant ->
              Response.ok(
                      query.page(
                          slice -> results.rows(tenant, id, name, query.text("id"), slice), others),
                      MediaType.APPLICATION_JSON)
                  .build());
    }
    if (!query.fields().isEmpty()) {
      throw new InvalidInputException(
          "A CSV is always the whole table. Leave out the query, or ask for JSON.");
    }
    return CompletableFuture.completedFuture(
        Downloads.file(name, results.open(caller.tenant(), id, name)));
  }
}
