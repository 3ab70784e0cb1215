package org.flexhedra.service.plans;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Progress;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.service.Document;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.requests.PricedQuestion;

/**
 * Runs one queued job, for {@link PlanWorkers}. It loads the request, fetches any market prices,
 * reserves memory, has the {@link JobWork} of the job's kind call the same {@link Planner} as the
 * command line does, and stores the result files.
 */
public final class JobRunner {
  private final TenantStore tenants;
  private final PlanFileStore files;
  private final FeedPrices prices;
  private final Planner planner;
  private final MemoryBudget memory;
  private final Map<JobKind, JobWork> kinds;

  public JobRunner(
      TenantStore tenants,
      PlanFileStore files,
      FeedPrices prices,
      Solvers solvers,
      MemoryBudget memory,
      List<JobWork> kinds) {
    this.tenants = tenants;
    this.files = files;
    this.prices = prices;
    this.planner = Planner.using(solvers);
    this.memory = memory;
    this.kinds = kinds.stream().collect(Collectors.toMap(JobWork::kind, work -> work));
  }

  /** Does and stores a job, and returns its summary as JSON. */
  String run(PlanJob job, Consumer<String> progress) {
    JobWork.Task task =
        Objects.requireNonNull(kinds.get(job.kind()))
            .read(job, JobResults.readAll(files.open(job, PlanFileStore.REQUEST).orElseThrow()));
    PricedQuestion asked = task.question();
    // Fetch the prices before reserving memory, as a feed can be slow.
    asked
        .feed()
        .map(prices::feed)
        .ifPresent(
            feed -> {
              progress.accept("fetching prices");
              asked.prices(prices.covering(feed, task.horizon(), asked::note), feed.currency());
            });
    Tenant tenant = tenants.get(job.tenantId()).orElseThrow();
    Progress stages =
        (stage, share) ->
            progress.accept(Names.ofState(stage) + " " + Math.round(100 * share) + "%");
    task.prepare(tenant, stages);
    long bytes = task.bytes();
    memory.require(bytes, "This " + job.kind().noun());
    progress.accept("waiting for memory");
    return memory.with(
        bytes,
        () -> {
          progress.accept("starting");
          JobWork.Result result = task.run(tenant, planner, stages);
          progress.accept("storing");
          result.files().forEach((name, file) -> store(job, name, file));
          return result.summary().get();
        });
  }

  private void store(PlanJob job, String name, Document file) {
    try (OutputStream out = files.create(job, name)) {
      file.writeTo(out);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
