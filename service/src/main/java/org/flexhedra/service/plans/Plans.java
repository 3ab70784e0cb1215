package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.Ids;
import org.flexhedra.service.ListPage;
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
public final class Plans {
  private static final int MOST_SMALL_SESSIONS = 10_000;
  private static final int MOST_SMALL_STEPS = 3000;

  private final PlanStore store;
  private final Fleets fleets;
  private final FeedPrices prices;
  private final Clock clock;
  private final RequestDocuments requests;

  public Plans(
      PlanStore store, Fleets fleets, FeedPrices prices, RequestDocuments requests, Clock clock) {
    this.requests = requests;
    this.store = store;
    this.fleets = fleets;
    this.prices = prices;
    this.clock = clock;
  }

  /** Checks a request and queues its plan. */
  public UUID submit(Tenant tenant, String fleetId, OptionValues options, String requestId) {
    StoredFleet fleet = fleets.current(tenant, fleetId);
    ZoneId zone = options.zone().orElse(fleet.zone());
    boolean small =
        checked(tenant, fleet, options, zone).steps() <= MOST_SMALL_STEPS
            && fleet.sessions() <= MOST_SMALL_SESSIONS;
    PlanJob plan = PlanJob.queued(tenant, fleet, small, requestId, clock.instant());
    // The fleet's zone can change, and the plan must keep the one that it was asked in.
    if (!store.add(
        plan,
        requests.toJson(options.with(Option.ZONE, Names.ofZone(zone))),
        tenant.limits().maxQueuedPlans())) {
      throw new InvalidInputException(
          ErrorKind.BUSY,
          "This tenant already has "
              + tenant.limits().maxQueuedPlans()
              + " plans waiting. Try again when some are done.");
    }
    return plan.id();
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
    Goal goal = asked.goal();
    Horizon steps = asked.horizon(() -> stays);
    Stream.of(goal.prices(), goal.priceSlope(), goal.signalKw(), goal.baseLoadKw(), goal.limitKw())
        .flatMap(Optional::stream)
        .forEach(series -> series.meanPerStep(steps));
    return steps;
  }

  public PlanJob find(Tenant tenant, String id) {
    return Ids.find("plan", id, wanted -> store.get(tenant.id(), wanted));
  }

  /** The tenant's plans, or one fleet's, the newest first. */
  public List<PlanJob> list(Tenant tenant, Optional<String> fleetId, ListPage slice) {
    return store.list(
        tenant.id(), fleetId.map(id -> fleets.find(tenant, id).id()).orElse(null), slice);
  }

  /** Cancels a plan, unless it has ended. */
  public PlanJob cancel(Tenant tenant, String id) {
    store.cancel(find(tenant, id).id());
    return find(tenant, id);
  }

  public void remove(Tenant tenant, String id) {
    store.remove(find(tenant, id).id());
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
