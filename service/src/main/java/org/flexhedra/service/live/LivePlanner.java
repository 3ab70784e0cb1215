package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.internal.control.Controller;
import org.flexhedra.application.internal.control.Decision;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Revision;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.control.Surroundings;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.Uncertainty;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.control.CautiousGoal;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.control.SiteReports;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.solver.Solvers;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.fleets.FleetStore;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.requests.InputNotes;

/**
 * Plans a live fleet once, which is called a round. It feeds the fleet's waiting events, its
 * settings and the current prices to the fleet's {@link Controller}, and stores the decision in one
 * transaction, with any changed schedules as the next numbered revision. {@link LiveWorkers} calls
 * it whenever a fleet is due. It keeps controllers in memory between rounds, so that a busy fleet's
 * cars need not be read again.
 */
public final class LivePlanner {
  static final long BYTES_PER_CAR = 2500;
  private static final long BYTES_PER_SITE = 20_000;

  // The limit for a policy that sets none. It is short, because events wait while a plan is made.
  private static final Duration USUAL_TIME_LIMIT = Duration.ofSeconds(20);

  private final LiveStore store;
  private final LiveQueue queue;
  private final PolicyCache policies;
  private final LivePrices prices;
  private final TenantStore tenants;
  private final FleetStore fleets;
  private final Planner planner;
  private final MemoryBudget memory;
  private final Clock clock;
  private final LiveDocuments documents;
  private final FleetCache<Kept> sites;
  private final FleetCache<Map.Entry<UploadFacts, History>> histories;

  /**
   * What stays in memory of a fleet from one round to the next, with the counts of its rounds and
   * calls by then.
   */
  private record Kept(
      Controller controller, Overview overview, PlannedLoad load, long rounds, long calls) {}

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
      LiveDocuments documents,
      Clock clock) {
    this.documents = documents;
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
  void tryOut(Tenant tenant, PolicyDocument document) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    Horizon horizon = document.policy().horizonAt(now, document.question().goal());
    document.policy().requireFewEnoughSteps(horizon);
    Session idle =
        Session.builder("\0")
            .arrival(now)
            .departure(horizon.end())
            .energyKwh(0)
            .maxPowerKw(1)
            .build();
    PlanRequest.Builder request =
        document
            .question()
            .requestOn(Fleet.of(idle), horizon)
            .goal(new CautiousGoal(document.question().goal(), horizon).goal)
            .solver(tenant.solver())
            .timeLimit(Duration.ofSeconds(5));
    if (document.question().wantsOwnHistory()) {
      request.history(Fleet.of()).shortfallPrice(0);
    }
    if (document.question().goal().market().hasReserve()) {
      // Only a single plan's reserve must not rest on expected cars.
      request.expectArrivals(false);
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

  /** Runs the round by another clock, which must not be behind the last revision. */
  void plan(UUID id, Clock time) {
    LiveFleet fleet = store.get(id).filter(LiveFleet::isLive).orElse(null);
    if (fleet == null) {
      return;
    }
    PolicyDocument document = policies.documentOf(fleet);
    // The round changes the controller, so it returns to the cache only after the commit.
    Kept kept =
        sites
            .take(id)
            .filter(known -> known.rounds == fleet.rounds())
            .orElseGet(() -> memory.with(BYTES_PER_CAR * fleet.cars(), () -> read(fleet)));
    Optional<LivePrices.FeedState> feed = prices.stateOf(document);
    Surroundings surroundings =
        new Surroundings(
            planner.pipeline(),
            settingsOf(fleet, document, feed),
            () -> historyOf(id, document.policy()),
            feed.map(LivePrices.FeedState::status),
            new MemoryGuard(memory, document.options()),
            fleet.settledAt());
    List<LiveStore.Pending> events = store.events(id, null);

    if (kept.calls != fleet.calls()) {
      kept.controller.askForPlan();
    }

    // A meter remembers only its last two steps, and this round's readings may start another.
    SiteReports reportsBefore = kept.controller.site().reports();
    Decision decision =
        kept.controller.decide(
            document.policy(),
            surroundings,
            events.stream().map(LiveStore.Pending::event).toList(),
            time.instant());

    Site site = kept.controller.site();
    InputNotes ofPolicy = document.question().notes();
    InputNotes notes =
        feed.map(state -> ofPolicy.withCurrency(state.feed().currency())).orElse(ofPolicy);
    Decision.Planning planning = decision.planning().orElse(null);
    Overview overview =
        planning == null
            ? kept.overview
            : kept.overview.next(
                site,
                decision,
                document.policy(),
                surroundings.settings().goal(),
                notes.currency().orElse(""));
    LiveQueue.Planned planned =
        planning == null
            ? null
            : new LiveQueue.Planned(
                site.past(),
                overview,
                planning
                    .plan()
                    .map(plan -> summaryOf(plan, decision.revision(), notes))
                    .orElse(null),
                planning.problems().isEmpty()
                    ? null
                    : Spelling.FIELDS.spell(String.join(" ", planning.problems())));
    LiveQueue.Load load =
        planning == null && !decision.isNewRevision()
            ? null
            : loadAfter(
                kept.load,
                reportsBefore,
                site,
                document.policy(),
                surroundings.settings().goal(),
                decision.revision().plannedAt());
    LiveQueue.Outcome outcome =
        new LiveQueue.Outcome(
            fleet,
            decision.revision(),
            events.stream().map(LiveStore.Pending::number).toList(),
            decision.changedCars(),
            decision.forgotten(),
            (int)
                decision.members().stream()
                    .filter(member -> !member.session().isStationary())
                    .count(),
            decision.departed(),
            site.reports(),
            site.alerts(),
            planned,
            load,
            fleet.hasWebhook() && decision.isNewRevision()
                ? webhookMessage(fleet, document.policy(), site, decision.revision())
                : null,
            decision.due());
    if (queue.commit(outcome)) {
      sites.put(
          id,
          new Kept(
              kept.controller,
              overview,
              load == null ? kept.load : load.planned(),
              fleet.rounds() + 1,
              planning == null ? kept.calls : fleet.calls()),
          BYTES_PER_SITE + BYTES_PER_CAR * site.cars().size());
    }
  }

  private Kept read(LiveFleet fleet) {
    return new Kept(
        new Controller(StoredSites.read(store, fleet)),
        StoredSites.overviewOf(store, fleet),
        store.plannedLoad(fleet.id()),
        fleet.rounds(),
        fleet.calls());
  }

  private static LiveQueue.Load loadAfter(
      PlannedLoad before,
      SiteReports reportsBefore,
      Site site,
      Policy policy,
      Goal goal,
      long now) {
    PlannedLoad after = before.replacedFrom(now, PlannedLoad.of(site, policy, goal, now));
    return new LiveQueue.Load(after, before.stepsUntil(after.start(), reportsBefore));
  }

  /** The policy's settings, with the feed's prices, the tenant's solver and the fleet's history. */
  private PlanSettings settingsOf(
      LiveFleet fleet, PolicyDocument document, Optional<LivePrices.FeedState> feed) {
    Tenant tenant = tenants.get(fleet.tenantId()).orElseThrow();
    PlanSettings asked = document.policy().settings;
    Duration timeLimit =
        tenant.timeLimit(
            Optional.of(Objects.requireNonNullElse(asked.solving().timeLimit(), USUAL_TIME_LIMIT)));
    PlanSettings settings =
        asked.with(
            asked
                .solving()
                .withGoal(LivePrices.goalOf(document, feed))
                .withSolver(tenant.solver(), timeLimit));
    Uncertainty uncertainty = asked.uncertainty();
    if (document.question().wantsOwnHistory()) {
      return settings.with(uncertainty.withHistory(historyOf(fleet.id(), document.policy())));
    }
    // A position and reserve need the cars that are to come, but no hedge.
    return asked.goal().market().isUsed() && uncertainty.history() == null
        ? settings.with(
            uncertainty.withHistory(historyOf(fleet.id(), document.policy())).withShortfallPrice(0))
        : settings;
  }

  private String summaryOf(Decision.NewPlan made, Revision revision, InputNotes notes) {
    Plan plan = Plan.of(made.run());

    List<String> warnings = new ArrayList<>(plan.warnings());
    warnings.addAll(Spelling.FIELDS.sentences(made.warnings().get()));
    return documents.summary(
        plan, made.furtherShortfallKwh(), notes, revision.changes().size(), warnings);
  }

  private String webhookMessage(LiveFleet fleet, Policy policy, Site site, Revision revision) {
    ChargerOrders orders =
        new ChargerOrders(
            fleet.revision(),
            revision.changed().stream().map(site::car).toList(),
            revision.gone().stream().map(site::car).toList());
    return documents.webhookMessage(policy, fleet.id(), revision.number(), orders.shown(policy));
  }

  private History historyOf(UUID id, Policy policy) {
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
                                      History history = History.of(upload.fleet());
                                      histories.put(
                                          id, Map.entry(facts, history), 400L * facts.sessions());
                                      return history;
                                    })))
        .orElse(History.NONE);
  }
}
