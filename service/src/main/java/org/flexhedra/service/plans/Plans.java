package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.Ids;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.requests.PlanQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Takes a customer's requests for plans, and lists, cancels and deletes those plans, for the API
 * and the web pages. A request is checked at once and then queued. {@link PlanWorkers} makes the
 * plan in the background, and {@link PlanResults} reads its results.
 */
public final class Plans extends FleetJobs {
  private final FeedPrices prices;

  public Plans(
      PlanStore store, Fleets fleets, FeedPrices prices, RequestDocuments requests, Clock clock) {
    super(JobKind.PLAN, store, fleets, requests, clock);
    this.prices = prices;
  }

  @Override
  public UUID submit(Tenant tenant, String fleetId, OptionValues options, String requestId) {
    StoredFleet fleet = fleets.current(tenant, fleetId);
    ZoneId zone = options.zone().orElse(fleet.zone());
    Horizon horizon = checked(tenant, fleet, options, zone);
    return queue(tenant, fleet, options, zone, isSmall(fleet.sessions(), horizon), requestId);
  }

  /** Refuses now what would fail later for its options alone, and returns the horizon. */
  private Horizon checked(Tenant tenant, StoredFleet fleet, OptionValues options, ZoneId zone) {
    PlanQuestion asked = requests.plan(options, zone);
    asked.feed().ifPresent(prices::feed);
    previousOf(options, tenant.id(), store);
    if (asked.wantsOwnHistory()) {
      fleets.requireHistory(fleet);
    }
    tenant.requireOwnSolver(options);
    Interval stays = fleets.staysAhead(fleet);
    asked
        .request(Fleet.of().with(requests.sessionDefaults(options)), List.of(), () -> stays)
        .build();
    Horizon steps = asked.horizon(() -> stays);
    requireCovered(asked.goal(), steps);
    return steps;
  }

  /** The plan whose schedules a request is to keep, if it names one. */
  static Optional<PlanJob> previousOf(OptionValues options, UUID tenantId, PlanStore store) {
    return options
        .text(Option.PREVIOUS)
        .map(
            id -> {
              UUID wanted =
                  Ids.parse(id)
                      .orElseThrow(
                          () ->
                              options.wrong(
                                  Option.PREVIOUS,
                                  "is no plan's id. Give that of a plan which is done"));
              PlanJob plan =
                  store
                      .get(tenantId, wanted)
                      .filter(job -> job.kind() == JobKind.PLAN)
                      .orElseThrow(() -> Ids.notFound("plan as " + Option.PREVIOUS + " names"));
              if (plan.state() != PlanState.DONE) {
                throw new InvalidInputException(
                    ErrorKind.CONFLICT,
                    Option.PREVIOUS
                        + " names a plan that is "
                        + Names.ofState(plan.state())
                        + ". Name one that is done.");
              }
              return plan;
            });
  }
}
