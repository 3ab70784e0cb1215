package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.ZoneId;
import java.util.Map;
import java.util.UUID;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.requests.DispatchQuestion;
import org.flexhedra.service.requests.DispatchRequest;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Takes a customer's requests for dispatches. A dispatch merges the aggregates of several fleets,
 * and any that are uploaded, finds their best total load, and gives each member its share. No
 * replica ever holds all their cars. {@link DispatchWork} does that in the background.
 */
public final class Dispatches extends Jobs {
  private final FeedPrices prices;
  private final MemoryBudget memory;
  private final RequestDocuments requests;
  private final DispatchDocuments documents;
  private final JobResults results;

  public Dispatches(
      PlanStore store,
      PlanFileStore files,
      Fleets fleets,
      FeedPrices prices,
      MemoryBudget memory,
      RequestDocuments requests,
      DispatchDocuments documents,
      Clock clock) {
    super(JobKind.DISPATCH, store, fleets, clock);
    this.prices = prices;
    this.memory = memory;
    this.requests = requests;
    this.documents = documents;
    results =
        new JobResults(this, files, documents) {
          @Override
          public OptionValues request(Tenant tenant, String id) {
            return documents.request(readAll(open(tenant, id, PlanFileStore.REQUEST))).options();
          }
        };
  }

  /** The files of the dispatches that are done. */
  public JobResults results() {
    return results;
  }

  /** Checks what can be checked without a look at any session, and queues the job. */
  public UUID submit(Tenant tenant, DispatchRequest sent, String requestId) {
    DispatchMembers members =
        new DispatchMembers(tenant, sent, fleets, memory, requests, documents);
    ZoneId zone = members.zone();
    DispatchRequest request = sent.in(zone);
    DispatchQuestion asked = documents.question(request.options());
    asked.feed().ifPresent(prices::feed);
    tenant.requireOwnSolver(request.options());
    Goal goal = asked.goal();
    members.checkOptions(zone);
    request.aggregates().forEach(members::read);
    members.statedSteps(asked, zone).ifPresent(steps -> requireCovered(goal, steps.horizon()));
    return queue(tenant, null, documents.toJson(request), false, requestId);
  }

  /** The position of each fleet that was live when a dispatch was made, as a table with dates. */
  public Map<UUID, String> positions(Tenant tenant, String id) {
    return documents.positions(results.filesOf(tenant, id));
  }
}
