package org.flexhedra.service.live;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.control.SiteConditions;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.CautiousGoal;
import org.flexhedra.domain.internal.control.SiteStep;
import org.flexhedra.domain.internal.control.TemporaryLimit;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.PartialSeries;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.capacity.MemoryBudget;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.jspecify.annotations.Nullable;

/**
 * Builds the data for the web pages that show live fleets, which are sites whose cars are planned
 * again as they come and go. It gives a fleet's whole dashboard as a {@link Board}, and a few
 * figures for the list of fleets as a {@link Glance}. It reads only what planning has already
 * stored, and so never slows planning down. A dashboard is cached for some seconds, as a large
 * fleet takes a while to read.
 */
public final class BoardReader {
  private static final Duration SHOWN_PAST = Duration.ofHours(12);
  private static final Duration LEAST_AHEAD = Duration.ofHours(12);
  private static final Duration MOST_AHEAD = Duration.ofDays(3);
  // A board goes stale even with no new revision, as cars start and stop charging.
  private static final Duration LONGEST_KEPT = Duration.ofSeconds(15);
  // Reading a large fleet takes a while, so its board is reused after a new revision: for one
  // second for each this many cars.
  private static final int CARS_FOR_A_SECOND = 4000;
  private static final long BYTES_PER_ROW = 600;

  private final Fleets fleets;
  private final LiveStore store;
  private final PolicyCache policies;
  private final LivePrices prices;
  private final MemoryBudget memory;
  private final Clock clock;
  private final FleetCache<Kept> kept;

  /** A board, and how many rounds its fleet had had when it was read. */
  private record Kept(Board board, long rounds) {}

  /** A fleet that is live, or was so in this month, in a few figures. */
  public record Glance(
      boolean isLive, int cars, int atRisk, Overview.Month month, @Nullable String problem) {}

  /** It keeps boards in about {@code keptBytes} of memory. */
  public BoardReader(
      Fleets fleets,
      LiveStore store,
      PolicyCache policies,
      LivePrices prices,
      MemoryBudget memory,
      long keptBytes,
      Clock clock) {
    this.fleets = fleets;
    this.store = store;
    this.policies = policies;
    this.prices = prices;
    this.memory = memory;
    this.clock = clock;
    kept = new FleetCache<>(keptBytes);
  }

  public Optional<Glance> glance(StoredFleet fleet) {
    return store
        .get(fleet.id())
        .map(
            live -> {
              Overview overview = store.overview(fleet.id()).orElse(Overview.NONE);
              return new Glance(
                  live.isLive(),
                  overview.cars(),
                  overview.atRisk(),
                  overview.month().at(clock.instant()),
                  store.status(fleet.id()).map(LiveStatus::problem).orElse(null));
            })
        .filter(glance -> glance.isLive || glance.month.allEnergyKwh() != 0);
  }

  /** A fleet's board, if it is live. */
  public Optional<Board> of(Tenant tenant, String id) {
    return store
        .get(fleets.find(tenant, id).id())
        .filter(LiveFleet::isLive)
        .map(
            fleet -> {
              LiveStatus status = store.status(fleet.id()).orElse(LiveStatus.NONE);
              return kept.get(fleet.id())
                  .filter(known -> isFresh(known, fleet, status))
                  .map(Kept::board)
                  .orElseGet(
                      () -> {
                        Board board =
                            memory.with(
                                LivePlanner.BYTES_PER_CAR * fleet.cars(),
                                () -> read(fleet, status));
                        kept.put(
                            fleet.id(),
                            new Kept(board, fleet.rounds()),
                            BYTES_PER_ROW
                                * (board.cars().size()
                                    + board.circuits().size()
                                    + board.steps().size()));
                        return board;
                      });
            });
  }

  /** A round may bring a meter's new reading, and leave the status as it was. */
  private boolean isFresh(Kept known, LiveFleet fleet, LiveStatus status) {
    Board board = known.board;
    Duration age = Duration.between(board.at(), clock.instant());
    return age.toSeconds() < board.cars().size() / CARS_FOR_A_SECOND
        || (age.compareTo(LONGEST_KEPT) < 0
            && known.rounds == fleet.rounds()
            && board.status().equals(status));
  }

  private Board read(LiveFleet fleet, LiveStatus status) {
    PolicyDocument document = policies.documentOf(fleet);
    Policy policy = document.policy();
    Site site = StoredSites.read(store, fleet);
    Overview overview = StoredSites.overviewOf(store, fleet);
    Instant moment = clock.instant();
    Instant now = moment.truncatedTo(ChronoUnit.SECONDS);
    Optional<LivePrices.FeedState> feed = prices.stateOf(document);
    Goal given = LivePrices.goalOf(document, feed);
    Horizon whole = policy.horizonAt(now, given);
    Horizon horizon = whole.openBetween(now, whole.end());
    List<Site.Member> present = site.present(policy, now.getEpochSecond(), Instant.EPOCH);
    List<Site.Member> batteries = site.batteries(policy, horizon, now);
    Instant planEnd =
        policy.horizonAt(Objects.requireNonNullElse(status.plannedAt(), now), given).end();
    CautiousGoal cautious = new CautiousGoal(given, horizon);
    SiteConditions conditions = new SiteConditions(site, policy, present, now.getEpochSecond());
    Optional<SiteLoads> loads =
        laid(cautious.goal, horizon)
            .map(
                forecast ->
                    new SiteLoads(
                        forecast,
                        site,
                        conditions,
                        Stream.concat(present.stream(), batteries.stream()).toList(),
                        policy));
    RiskCauses causes =
        new RiskCauses(
            policy,
            loads.map(
                own ->
                    new LimitCauses(
                        own, overview, policy, site, present, planEnd.getEpochSecond())),
            now.getEpochSecond());
    List<BoardCar> cars = shown(present, site, policy, causes, now, planEnd);
    Instant lastDeparture =
        cars.stream()
            .map(car -> car.session().departure())
            .reduce(now.plus(LEAST_AHEAD), BinaryOperator.maxBy(Comparator.naturalOrder()));
    long end = Math.min(lastDeparture.getEpochSecond(), now.plus(MOST_AHEAD).getEpochSecond());
    List<CarUsage> usages = site.cars().stream().map(LiveCar::usage).toList();
    // The price that stands in for a missing one is not shown as if it were the market's.
    long pricedUntil =
        given.prices().isEmpty()
            ? 0
            : feed.filter(own -> own.prices().isEmpty()).isPresent()
                ? now.getEpochSecond()
                : cautious.gaps.stream()
                    .filter(gap -> gap.series() == Option.PRICES)
                    .mapToLong(CautiousGoal.Gap::second)
                    .findFirst()
                    .orElse(Long.MAX_VALUE);
    return new Board(
        status,
        moment,
        policy.zone,
        overview.month().at(now),
        loads
            .map(own -> own.goal)
            .map(
                own ->
                    Stream.concat(
                        site.past().upTo(own, usages, site.reports()).finished().stream(),
                        SiteStep.filled(SiteStep.listOf(own), usages).stream()
                            .map(step -> step.meteredBy(site.reports()))))
            .orElse(Stream.of())
            .filter(
                step -> step.end() > now.minus(SHOWN_PAST).getEpochSecond() && step.start() < end)
            .map(step -> Board.Step.of(step, pricedUntil))
            .toList(),
        loads.map(own -> BoardCircuit.of(Circuits.CONNECTION, own)).orElse(null),
        policy.loop.headroomKw(),
        loads.stream()
            .flatMap(
                own -> own.watchedCircuits().mapToObj(circuit -> BoardCircuit.of(circuit, own)))
            .sorted(Comparator.comparingLong(circuit -> -Math.round(100 * circuit.fullness())))
            .toList(),
        given.circuits().names(),
        site.reports().limitsAfter(now.getEpochSecond()).stream()
            .sorted(Comparator.comparingLong(TemporaryLimit::start))
            .toList(),
        site.reports().activations().stream()
            .filter(call -> call.terms().end() > call.terms().start())
            .sorted(Comparator.comparingLong(call -> call.terms().start()))
            .toList(),
        given
            .market()
            .reserveKw()
            .map(sold -> PowerSpan.listOf(new PartialSeries(sold).staircase(withPast(whole))))
            .orElse(List.of()),
        cars,
        shown(batteries, site, policy, causes, now, planEnd));
  }

  /** A horizon with the steps before it that a board shows. */
  private static Horizon withPast(Horizon ahead) {
    Duration past = ahead.step().multipliedBy(SHOWN_PAST.dividedBy(ahead.step()) + 1);
    return Horizon.of(ahead.start().minus(past), ahead.end(), ahead.step()).shownIn(ahead.zone());
  }

  /**
   * The goal on the horizon's steps, if its series cover them. If they do not, the rounds fail too,
   * and the status says why.
   */
  private static Optional<StepGoal> laid(Goal goal, Horizon horizon) {
    try {
      return Optional.of(new StepGoal(goal, horizon));
    } catch (InvalidInputException unfit) {
      return Optional.empty();
    }
  }

  private static List<BoardCar> shown(
      List<Site.Member> members,
      Site site,
      Policy policy,
      RiskCauses causes,
      Instant now,
      Instant planEnd) {
    return members.stream()
        .map(
            member ->
                BoardCar.of(
                    member,
                    site.car(member.id()),
                    policy,
                    causes,
                    now.getEpochSecond(),
                    planEnd.getEpochSecond()))
        .sorted(
            Comparator.comparing((BoardCar car) -> !car.isAtRisk())
                .thenComparing(car -> car.session().departure())
                .thenComparing(car -> car.session().id()))
        .toList();
  }
}
