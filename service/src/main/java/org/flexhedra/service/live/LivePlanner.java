package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.internal.control.DefaultProfile;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.NextPlan;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.Round;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.CautiousGoal;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.live.CarsJson;
import org.flexhedra.formats.internal.live.PolicyDocument;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.UploadFacts;

/** Takes a live fleet from one revision to the next. */
public final class LivePlanner {
  static final long BYTES_PER_CAR = 2500;
  private static final long BYTES_PER_SITE = 20_000;

  private final LiveStore store;
  private final LiveQueue queue;
  private final PolicyCache policies;
  private final LivePrices prices;
  private final TenantStore tenants;
  private final FleetStore fleets;
  private final Planner planner;
  private final MemoryBudget memory;
  private final Clock clock;
  private final FleetCache<Site> sites;
  private final FleetCache<Map.Entry<UploadFacts, Fleet>> histories;

  /** Between rounds, it keeps fleets in about {@code keptBytes} of memory. */
  public LivePlanner(
      LiveStore store,
      LiveQueue queue,
      PolicyCache policies,
      LivePrices prices,
      TenantStore tenants,
      FleetStore fleets,
      Solvers solvers,
      MemoryBudget memory,
      long keptBytes,
      Clock clock) {
    this.store = store;
    this.queue = queue;
    this.policies = policies;
    this.prices = prices;
    this.tenants = tenants;
    this.fleets = fleets;
    this.planner = Planner.using(solvers);
    this.memory = memory;
    this.clock = clock;
    sites = new FleetCache<>(keptBytes * 4 / 5);
    histories = new FleetCache<>(keptBytes / 5);
  }

  /**
   * Refuses a policy whose options alone would fail every plan. It tries them on one car that needs
   * nothing.
   */
  void tryOut(Tenant tenant, PolicyDocument policy) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    Horizon horizon = policy.horizonAt(now, policy.plan.goal());
    Session idle =
        Session.builder("\0")
            .arrival(now)
            .departure(horizon.end())
            .energyKwh(0)
            .maxPowerKw(1)
            .build();
    PlanRequest.Builder request =
        policy
            .plan
            .requestOn(Fleet.of(idle), horizon)
            .goal(new CautiousGoal(policy.plan.goal(), horizon).goal)
            .solver(tenant.solver())
            .timeLimit(Duration.ofSeconds(5));
    if (policy.plan.wantsOwnHistory()) {
      request.history(Fleet.of()).shortfallPrice(0);
    }
    try {
      planner.plan(request.build());
    } catch (InvalidInputException refused) {
      if (refused.kind() != ErrorKind.NO_PLAN) {
        throw refused;
      }
    }
  }

  /**
   * Takes up a fleet's events, plans it, and stores the next revision, unless another replica was
   * first.
   */
  void plan(UUID id) {
    plan(id, clock);
  }

  /** The same by another clock, which must not be behind the last revision. */
  void plan(UUID id, Clock time) {
    LiveFleet fleet = store.get(id).filter(LiveFleet::isLive).orElse(null);
    if (fleet == null) {
      return;
    }
    PolicyDocument policy = policies.of(fleet);
    // It is put back only once it agrees with the store again.
    Site site =
        sites
            .take(id)
            .filter(known -> known.revision == fleet.revision())
            .orElseGet(
                () -> memory.with(BYTES_PER_CAR * fleet.cars(), () -> new Site(store, fleet)));
    NextPlan.Tools tools =
        new NextPlan.Tools(
            planner,
            memory,
            tenants.get(fleet.tenantId()).orElseThrow(),
            policy.plan.wantsOwnHistory() ? Optional.of(historyOf(id, policy)) : Optional.empty());
    Optional<LivePrices.FeedState> feed = prices.stateOf(policy);
    List<LiveStore.Pending> events = store.events(id, null);
    Instant now = time.instant();
    Map<String, LiveCar> before = new HashMap<>(site.cars);
    site.begin(policy);
    events.forEach(pending -> site.apply(pending.event(), policy, now));
    List<Site.Member> cars = site.present(policy, now.getEpochSecond(), fleet.settledAt());
    Round round = new Round(site, policy, feed, tools, cars, now);
    Revision revision =
        new Revision(
            fleet.revision() + 1, now.getEpochSecond(), round.changes, List.copyOf(site.gone));
    for (String car : site.changed) {
      site.cars.put(
          car,
          DefaultProfile.withClearings(
              before.getOrDefault(car, LiveCar.unknown(car)), site.car(car), revision));
    }
    LiveQueue.Outcome outcome =
        new LiveQueue.Outcome(
            fleet,
            revision,
            events.stream().map(LiveStore.Pending::number).toList(),
            site.changed.stream().map(site::car).toList(),
            List.copyOf(site.forgotten),
            cars.size(),
            List.copyOf(site.departed),
            site.past,
            site.overview,
            site.finishAlerts(now.getEpochSecond()),
            round.summary,
            round.problems.isEmpty()
                ? null
                : Spelling.FIELDS.spell(String.join(" ", round.problems)),
            fleet.hasWebhook()
                ? new CarsJson(policy)
                    .message(
                        id,
                        revision.number(),
                        new ChargerOrders(
                                fleet.revision(),
                                revision.changed().stream().map(site::car).toList(),
                                revision.gone().stream().map(site::car).toList())
                            .shown(policy))
                : null,
            Instant.ofEpochSecond(round.dueSecond));
    if (queue.commit(outcome)) {
      site.revision = revision.number();
      sites.put(id, site, BYTES_PER_SITE + BYTES_PER_CAR * site.cars.size());
    }
  }

  private Fleet historyOf(UUID id, PolicyDocument policy) {
    return fleets
        .historyFacts(id)
        .flatMap(
            facts ->
                histories
                    .get(id)
                    .filter(known -> known.getKey().equals(facts))
                    .map(Map.Entry::getValue)
                    .or(
                        () ->
                            fleets
                                .history(id, policy.sessions::withDefaults)
                                .map(
                                    upload -> {
                                      histories.put(
                                          id,
                                          Map.entry(facts, upload.fleet()),
                                          200L * facts.sessions());
                                      return upload.fleet();
                                    })))
        .orElseGet(Fleet::of);
  }
}
