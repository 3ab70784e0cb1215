package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.flexhedra.application.Merger;
import org.flexhedra.application.Optimised;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Progress;
import org.flexhedra.application.Stage;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.capacity.MemoryNeeds;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.requests.DispatchQuestion;
import org.flexhedra.service.requests.DispatchRequest;
import org.flexhedra.service.requests.PricedQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Makes a dispatch of its fleets as they are when the job starts. The fleets are aggregated one at
 * a time, and only their aggregates are kept.
 */
public record DispatchWork(
    TenantStore tenants,
    Fleets fleets,
    MemoryBudget memory,
    RequestDocuments requests,
    DispatchDocuments documents,
    Clock clock)
    implements JobWork {
  @Override
  public JobKind kind() {
    return JobKind.DISPATCH;
  }

  @Override
  public Task read(PlanJob job, byte[] request) {
    return new Dispatching(job, documents.request(request));
  }

  private final class Dispatching implements Task {
    private final PlanJob job;
    private final OptionValues options;
    private final DispatchQuestion asked;
    private final DispatchMembers found;
    private final DispatchMembers.Steps steps;
    private final List<DispatchDocuments.Member> members = new ArrayList<>();
    private long bytes;

    Dispatching(PlanJob job, DispatchRequest request) {
      this.job = job;
      options = request.options();
      asked = documents.question(options);
      found =
          new DispatchMembers(
              tenants.get(job.tenantId()).orElseThrow(),
              request,
              fleets,
              memory,
              requests,
              documents);
      steps = found.steps(asked, options.zone().orElseThrow(), clock.instant());
    }

    @Override
    public PricedQuestion question() {
      return asked;
    }

    @Override
    public Horizon horizon() {
      return steps.horizon();
    }

    @Override
    public void prepare(Tenant tenant, Progress progress) {
      int mostSeconds = tenant.limits().maxSeconds();
      Instant end = clock.instant().plusSeconds(mostSeconds);
      bytes = MemoryNeeds.ofPlan(List.of(), horizon(), asked.goal(), 0, options);
      List<Supplier<DispatchDocuments.Member>> all = found.on(steps, asked);
      for (Supplier<DispatchDocuments.Member> next : all) {
        progress.report(Stage.AGGREGATE, (double) members.size() / all.size());
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException("The dispatch was stopped.");
        }
        if (clock.instant().isAfter(end)) {
          throw new InvalidInputException(
              ErrorKind.TOO_LARGE,
              "Only "
                  + members.size()
                  + " of "
                  + all.size()
                  + " members were aggregated after this tenant's "
                  + mostSeconds
                  + " s. Upload some as aggregates, or ask the admin for more time.");
        }
        DispatchDocuments.Member member = next.get();
        members.add(member);
        bytes += MemoryNeeds.ofMember(member.aggregate());
        memory.require(bytes, "This dispatch");
      }
    }

    @Override
    public long bytes() {
      return bytes;
    }

    @Override
    public Result run(Tenant tenant, Planner planner, Progress progress) {
      Merger merger = new Merger();
      members.forEach(
          member ->
              merger.add(UserText.quote(member.name()), member.aggregate().named(member.name())));
      Aggregate merged = merger.aggregate().shownIn(horizon().zone());
      Optimised optimum =
          planner.optimise(
              asked
                  .request(merged)
                  .solver(job.solver())
                  .timeLimit(tenant.timeLimit(asked.timeLimit()))
                  .progress(progress)
                  .build());
      return documents.of(optimum, merged, members, asked.notes());
    }
  }
}
