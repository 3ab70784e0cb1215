package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.application.internal.stages.PlanRun;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.control.CautiousGoal;
import org.flexhedra.domain.internal.control.LoadBands;
import org.flexhedra.domain.internal.control.ReportedGoal;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.jspecify.annotations.Nullable;

/**
 * Brings a live site's charging schedules up to date once, for one call of the {@link Controller}.
 * Such a call is a <em>round</em>. It finds which cars are present and what power the limits leave.
 * It can then make a new {@link #plan}, with {@link NextPlan}, or just {@link #adjust} the last
 * plan to the power that is free now. Either way, {@link Rescheduling} gives new schedules to the
 * cars whose charging changed.
 */
final class Round {
  private static final long RETRY_SECONDS = 60;
  // A car that must be lowered within this time is lowered before any planning.
  private static final long URGENT_SECONDS = 60;
  private static final String STANDING =
      "The last schedules stand, and new cars charge at once within the limits.";

  /** The cars that are present, and then the batteries. */
  final List<Site.Member> members;

  final Horizon horizon;
  final SiteConditions conditions;
  final Activations activations;

  private final Site site;
  private final Policy policy;
  private final Surroundings surroundings;
  private final long now;
  private final CautiousGoal cautious;

  // The steps from this second on. A plan on whole steps begins with the next one.
  private final Horizon fromNow;
  private final Lazy<ReportedGoal> reportedFromNow;
  private final Rescheduling rescheduling;
  private final Lazy<Map<String, List<PowerSpan>>> lastPlanAsGranted;
  private final List<String> problems = new ArrayList<>();
  private @Nullable InvalidInputException failure;
  private long dueSecond;

  /** The site has taken up the events about its cars already. The round takes up the rest. */
  Round(Site site, Policy policy, Surroundings surroundings, List<Event> events, Instant moment) {
    this.site = site;
    this.policy = policy;
    this.surroundings = surroundings;
    now = moment.getEpochSecond();
    Goal given = surroundings.settings().goal();
    Horizon whole = policy.horizonAt(Instant.ofEpochSecond(now), given);
    fromNow =
        whole.openBetween(
            Instant.ofEpochSecond(now), Instant.ofEpochSecond(whole.openSecondOf(whole.steps())));
    // On whole steps, the one under way runs as it was planned.
    horizon =
        policy.settings.wholeSteps() && whole.startSecondOf(0) < now
            ? policy.horizonAt(whole.startOf(1), given)
            : fromNow;
    members = new ArrayList<>(site.present(policy, now, surroundings.keptUntil()));
    trackProfiles();
    members.addAll(site.batteries(policy, horizon, moment));

    cautious = new CautiousGoal(given, horizon);
    Lazy<Goal> goalFromNow =
        new Lazy<>(
            () -> horizon.equals(fromNow) ? cautious.goal : new CautiousGoal(given, fromNow).goal);
    new SiteEvents(
            site,
            policy,
            members,
            new Lazy<>(() -> new StepGoal(goalFromNow.get(), fromNow))::get,
            moment)
        .apply(
            events.stream()
                .filter(
                    event -> event.type() == Event.Type.METER || event.type() == Event.Type.LIMIT)
                .toList());
    conditions = new SiteConditions(site, policy, members, now);
    reportedFromNow = new Lazy<>(() -> conditions.reported(goalFromNow.get(), fromNow));
    SiteAlerts.raise(site, policy, conditions.booked, reportedFromNow::get, now);
    activations =
        new Activations(site, policy, members, conditions, reportedFromNow::get, fromNow, moment);
    activations.apply(events);
    rescheduling = new Rescheduling(site, policy, members, conditions, horizon, now);
    lastPlanAsGranted = new Lazy<>(() -> granted(rescheduling.lastPlan()));
  }

  /**
   * Where profiles must be confirmed, each car's are tracked from its arrival, or from when the
   * policy began to ask for that.
   */
  private void trackProfiles() {
    for (Site.Member member : policy.loop.confirms() ? members : List.<Site.Member>of()) {
      LiveCar car = site.car(member.id());
      if (!car.charger().profiles().isTracked()) {
        site.put(car.with(car.charger().with(ChargerReports.profilesSoFar(car))));
      }
    }
  }

  private Map<String, List<PowerSpan>> granted(Map<String, List<PowerSpan>> planned) {
    return conditions.needGate()
        ? new SendablePower(site, policy, members, now)
            .granted(planned, reportedFromNow.get(), fromNow)
        : planned;
  }

  /** Whether a hard limit is broken, or is about to be, unless some car is lowered. */
  boolean mustLowerAtOnce() {
    return conditions.needGate()
        && lastPlanAsGranted.get().entrySet().stream()
            .anyMatch(
                granted -> {
                  Schedule schedule = site.car(granted.getKey()).schedule();
                  return schedule != null
                      && PowerSpan.firstAbove(
                                  sizesOf(schedule.runsFrom(now)), sizesOf(granted.getValue()))
                              .orElse(Long.MAX_VALUE)
                          < now + URGENT_SECONDS;
                });
  }

  private static List<PowerSpan> sizesOf(List<PowerSpan> runs) {
    return PowerSpan.mapped(runs, Math::abs);
  }

  /** Gives each car as much of the last plan as there is room for now, and returns the changes. */
  List<Revision.Change> adjust() {
    site.basis.reserveAlerts.forEach(site::raise);
    rescheduling.adjust(lastPlanAsGranted.get());
    return changes();
  }

  /** The changes so far, in the order in which to send them. */
  List<Revision.Change> changes() {
    return rescheduling.changes();
  }

  /** Plans what the cars still need, and gives them their new schedules. */
  Decision.Planning plan() {
    dueSecond =
        Math.min(
            conditions.nextPlanSecond(),
            horizon.startSecondOf(horizon.openSecondOf(0) > now ? 0 : 1));
    Goal given = surroundings.settings().goal();
    boolean lacksPrices =
        surroundings.feed().filter(feed -> !feed.hasPrices()).isPresent()
            || cautious.gaps.stream()
                .anyMatch(
                    gap ->
                        gap.series() == Option.PRICES && gap.second() == horizon.openSecondOf(0));
    tellOfGaps(cautious.gaps, lacksPrices, surroundings.feed());
    StepGoal uncalled = goalToPlan();
    Optional<LoadBands> bands = activations.bandsOn(uncalled);
    StepGoal goal =
        bands
            .map(
                own ->
                    uncalled.within(
                        own.onSteps(
                            members.stream()
                                .mapToDouble(member -> member.session().maxPowerKw())
                                .sum())))
            .orElse(uncalled);

    NextPlan next = new NextPlan(surroundings, policy, goal, site, conditions, takenKwh(goal));
    Optional<PlanRun> run =
        lacksPrices && given.objective() == Objective.COST ? standing() : tried(next);
    NextPlan.CarRuns runs = run.map(NextPlan.CarRuns::of).orElseGet(next::fallback);
    rescheduling.give(
        bands.map(own -> next.following(own, runs)).orElse(runs),
        goal,
        next.needs(),
        next.deferral(),
        this::granted);

    if (rescheduling.pausesAll) {
      problems.add(
          "All cars are paused, as no profiles were found that keep the hard limits while cars"
              + " discharge. Raise "
              + Option.MAX_PERIODS
              + " in the policy's "
              + Option.OCPP
              + ", or let no car discharge.");
      dueSecond = Math.min(dueSecond, now + RETRY_SECONDS);
    }

    site.basis.reserveAlerts = next.reserveAlerts(run, now);
    site.basis.reserveAlerts.forEach(site::raise);
    List<String> alerts = site.warnings();
    Optional<Decision.NewPlan> plan =
        run.map(
            made ->
                new Decision.NewPlan(
                    made,
                    next.deferral().unservedKwh() + rescheduling.keptOutKwh,
                    () ->
                        RoundWarnings.of(
                            made, next, rescheduling.keptOutKwh, alerts, members, policy)));
    wakeForCarsThatGoOn();
    site.basis.notePlan(conditions, dueSecond);
    new ChargeNow(site, policy, next.needs(), goal, now).explain(members, changes());
    boolean mayNeedMore = policy.settings.hardLimit() || next.deferral().unservedKwh() > 0;
    return new Decision.Planning(
        plan,
        problems,
        Optional.ofNullable(failure),
        () ->
            TightLimit.listOf(
                run.map(made -> made.schedules().congestions()).orElse(List.of()),
                horizon,
                mayNeedMore));
  }

  private void tellOfGaps(
      List<CautiousGoal.Gap> gaps, boolean lacksPrices, Optional<Surroundings.FeedStatus> feed) {
    long needed =
        members.stream()
            .mapToLong(member -> member.session().departure().getEpochSecond())
            .max()
            .orElse(0);
    boolean pricesEnd = lacksPrices;
    if (lacksPrices) {
      problems.add("There are no prices for " + policy.minuteOf(now) + ".");
    }
    for (CautiousGoal.Gap gap : gaps) {
      if (gap.second() < needed && !(lacksPrices && gap.series() == Option.PRICES)) {
        pricesEnd |= gap.series() == Option.PRICES;
        problems.add(
            gap.series()
                + " has no value for "
                + policy.minuteOf(gap.second())
                + ". Until it has, the plan takes the "
                + (gap.takesHighest() ? "highest" : "lowest")
                + " known one.");
      }
    }
    if (pricesEnd) {
      feed.ifPresent(own -> problems.add(own.whyNoMore()));
    }
  }

  /**
   * Brings the site's past up to now, and gives the goal for the steered cars, with the month's
   * peak.
   */
  private StepGoal goalToPlan() {
    ReportedGoal reported = conditions.reported(cautious.goal, horizon);
    StepGoal measured = new StepGoal(reported.goal, horizon);
    site.past =
        site.past.upTo(
            measured, site.cars.values().stream().map(LiveCar::usage).toList(), site.reports);
    Goal goal = conditions.toPlan(reported);
    if (!goal.peaks().isPlain) {
      goal = Goal.builder().goal(goal).rollingPeaks(knownPeaks(goal.peaks())).build();
    } else if (goal.demandCharge() > 0) {
      double peakKw =
          Math.max(site.past.peakKw(policy.zone).orElse(0), policy.peakSoFarKw(horizon.start()));
      goal = Goal.builder().goal(goal).peakSoFar(Math.max(0, peakKw)).build();
    }
    return goal.equals(measured.goal) ? measured : new StepGoal(goal, horizon);
  }

  /** Each demand charge's peak in the period under way, and in the period before. */
  private PeakRules.Rolling knownPeaks(PeakRules rules) {
    Map<String, Double> soFarKw = new HashMap<>();
    Map<String, Double> lastKw = new HashMap<>();
    for (PeakRules.Rule rule : rules.all) {
      ToDoubleFunction<Interval> peakKw =
          period ->
              Math.max(
                  site.past.peakKw(rule.charge(), period, policy.zone),
                  policy.peakSoFarKw(rule, period));
      Interval period = rule.billing().periodAt(horizon.start(), policy.zone);
      soFarKw.put(rule.name(), peakKw.applyAsDouble(period));
      lastKw.put(
          rule.name(),
          peakKw.applyAsDouble(
              rule.billing().periodAt(period.start().minusSeconds(1), policy.zone)));
    }
    return new PeakRules.Rolling(
        soFarKw, lastKw, rules.rolling == null ? null : rules.rolling.replayed());
  }

  /** By limit, what cars have taken in the step under way, also those that have gone since. */
  private double[] takenKwh(StepGoal goal) {
    double[] kwh = new double[policy.limits.count()];
    site.usagesByLimits(members, policy)
        .forEach(
            (uses, usages) -> {
              double taken =
                  usages.stream()
                      .mapToDouble(
                          usage ->
                              PowerSpan.kwhOf(
                                  PowerSpan.between(
                                      usage.drawn(),
                                      horizon.startSecondOf(0),
                                      horizon.openSecondOf(0))))
                      .sum();
              uses.forEach(use -> kwh[use.limit()] += use.factor() * taken);
            });
    // Room that has shrunk within this step does not make the cars owe anything for its earlier
    // part.
    boolean hasNewLimit =
        site.reports.limitsAfter(now).stream()
            .anyMatch(
                limit ->
                    limit.start() > horizon.startSecondOf(0)
                        && limit.start() < horizon.startSecondOf(1));
    if (hasNewLimit || (policy.settings.hardLimit() && conditions.changeTheRoom())) {
      double pastHours = horizon.stepHours() * (1 - horizon.openShare(0));
      Arrays.setAll(
          kwh,
          limit ->
              kwh[limit] > 0
                  ? Math.min(kwh[limit], pastHours * Math.max(0, goal.circuits.freeKw(limit)[0]))
                  : kwh[limit]);
    }
    return kwh;
  }

  private Optional<PlanRun> tried(NextPlan next) {
    try {
      return Optional.of(next.make());
    } catch (InvalidInputException failed) {
      problems.add("No plan could be made. " + failed.message());
      failure = failed;
      dueSecond = Math.min(dueSecond, now + RETRY_SECONDS);
      return standing();
    }
  }

  private Optional<PlanRun> standing() {
    problems.add(STANDING);
    return Optional.empty();
  }

  /**
   * A car goes on at once if it is still there and short at its departure, or has had its guess of
   * energy and is not full.
   */
  private void wakeForCarsThatGoOn() {
    for (Site.Member member : conditions.steered()) {
      LiveCar car = site.car(member.id());
      Schedule schedule = car.schedule();
      List<PowerSpan> planned =
          schedule != null && car.facts().guessesEnergy() ? schedule.plannedFrom(now) : List.of();
      if (!planned.isEmpty()) {
        dueSecond = Math.min(dueSecond, planned.get(planned.size() - 1).end());
      }

      long departure = member.session().departure().getEpochSecond();
      if (departure > now
          && departure < Math.min(dueSecond, member.lapseSecond())
          && !member.session().isStationary()
          && car.usage().keptKwh(departure, member.efficiency())
              < member.session().minEnergyKwh() - Schedule.NEAR_KWH) {
        dueSecond = departure;
      }
    }
  }
}
