package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.CautiousGoal;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.live.PolicyDocument;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.formats.write.SummaryJson;
import org.flexhedra.service.live.LivePrices;
import org.jspecify.annotations.Nullable;

/** Plans a live site once, from a moment on, and gives its cars the schedules that changed. */
final class Round {
  private static final long RETRY_SECONDS = 60;
  private static final String STANDING =
      "The last schedules stand, and new cars charge at once within the limits.";

  /** In the order in which to send them. */
  final List<Revision.Change> changes;

  /** The cars that are present, and then the batteries. */
  private final List<Site.Member> members;

  final List<String> problems = new ArrayList<>();
  private final Horizon horizon;
  @Nullable String summary;
  long dueSecond;

  private final Site site;
  private final PolicyDocument policy;
  private final long now;
  private final RunNotes notes;

  Round(
      Site site,
      PolicyDocument policy,
      Optional<LivePrices.FeedState> feed,
      NextPlan.Tools tools,
      List<Site.Member> cars,
      Instant moment) {
    this.site = site;
    this.policy = policy;
    now = moment.getEpochSecond();
    notes = policy.notes();
    feed.ifPresent(own -> notes.currency(own.feed().currency()));
    Goal given = LivePrices.goalOf(policy, feed);
    horizon = horizonOf(given);
    dueSecond = horizon.startSecondOf(horizon.openSecondOf(0) > now ? 0 : 1);
    members = new ArrayList<>(cars);
    members.addAll(site.batteries(policy, horizon, moment));
    CautiousGoal cautious = new CautiousGoal(given, horizon);
    boolean lacksPrices =
        feed.filter(own -> own.prices().isEmpty()).isPresent()
            || cautious.gaps.stream()
                .anyMatch(
                    gap ->
                        gap.series() == Option.PRICES && gap.second() == horizon.openSecondOf(0));
    tellOfGaps(cautious.gaps, lacksPrices, feed);
    StepGoal goal = withPast(new StepGoal(cautious.goal, horizon));
    NextPlan next = new NextPlan(tools, policy, goal, site, members, takenKwh(goal));
    Optional<Plan> plan =
        lacksPrices && given.objective() == Objective.COST ? standing() : tried(next);
    NextPlan.CarRuns runs =
        plan.map(
                found ->
                    new NextPlan.CarRuns(found.schedules().cars(), found.schedules().rawRuns()))
            .orElseGet(next::standIn);
    Rescheduling rescheduling = new Rescheduling(site, policy, members, horizon, now);
    changes = rescheduling.give(runs, goal, next.remainders(), next.deferral());
    plan.ifPresent(found -> summarise(found, next, rescheduling.keptOutKwh));
    wakeForOutstaying();
    new ChargeNow(site, policy, next.remainders(), goal, now).explain(members, changes);
    List<TightLimit> tightLimits =
        TightLimit.listOf(
            plan.map(Plan::congestions).orElse(List.of()),
            horizon,
            policy.options.flag(Option.HARD_LIMIT) || next.deferral().unservedKwh() > 0);
    site.overview =
        site.overview.next(
            site, members, tightLimits, policy, given, notes.currency().orElse(""), horizon);
  }

  private Horizon horizonOf(Goal goal) {
    Instant moment = Instant.ofEpochSecond(now);
    Horizon whole = policy.horizonAt(moment, goal);
    // On whole steps, the one under way runs as it was planned.
    return policy.options.flag(Option.WHOLE_STEPS) && whole.start().isBefore(moment)
        ? policy.horizonAt(whole.startOf(1), goal)
        : whole.openBetween(moment, whole.end());
  }

  private void tellOfGaps(
      List<CautiousGoal.Gap> gaps, boolean lacksPrices, Optional<LivePrices.FeedState> feed) {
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
      feed.ifPresent(
          own ->
              problems.add(
                  own.problem()
                      .orElse("The feed " + own.feed().name() + " has not published them yet.")));
    }
  }

  /** Brings the site's past up to now, and gives the goal the month's peak. */
  private StepGoal withPast(StepGoal goal) {
    site.past = site.past.upTo(goal, site.cars.values().stream().map(LiveCar::usage).toList());
    if (goal.goal.demandCharge() == 0) {
      return goal;
    }
    double peakKw =
        Math.max(site.past.peakKw(policy.zone).orElse(0), policy.peakSoFarKw(horizon.start()));
    return new StepGoal(
        Goal.builder().goal(goal.goal).peakSoFar(Math.max(0, peakKw)).build(), horizon);
  }

  /** By circuit, what cars have taken in the step under way, also those that have gone since. */
  private double[] takenKwh(StepGoal goal) {
    Circuits tree = goal.circuits.tree;
    double[] kwh = new double[tree.size()];
    site.usagesByCircuit(members, tree)
        .forEach(
            (own, usages) -> {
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
              for (int circuit = own; circuit >= 0; circuit = tree.parent(circuit)) {
                kwh[circuit] += taken;
              }
            });
    return kwh;
  }

  private Optional<Plan> tried(NextPlan next) {
    try {
      return Optional.of(next.make());
    } catch (InvalidInputException failed) {
      problems.add("No plan could be made. " + failed.message(Spelling.FIELDS));
      dueSecond = Math.min(dueSecond, now + RETRY_SECONDS);
      return standing();
    }
  }

  private Optional<Plan> standing() {
    problems.add(STANDING);
    return Optional.empty();
  }

  private void summarise(Plan plan, NextPlan next, double keptOutKwh) {
    notes.times(plan.times());
    List<String> warnings = new ArrayList<>();
    if (keptOutKwh > 0) {
      warnings.add(
          "The chargers' profiles keep out "
              + Numbers.rounded(keptOutKwh)
              + " kWh that the plan gives the cars, as they have too few periods or are rounded"
              + " down. Raise "
              + Option.MAX_PERIODS
              + " in the policy's "
              + Option.OCPP
              + ", or set a longer "
              + Option.STEP
              + ".");
    }
    warnings.addAll(plan.warnings());
    warnings.addAll(BeyondHorizon.warningsOf(next.deferral()));
    warnings.addAll(next.warnings);
    warnings.addAll(site.warnings());
    if (policy.chargers.version().isPresent()) {
      warnings.addAll(
          policy.chargers.warnings(members.stream().map(Site.Member::session).toList()));
    }
    if (!policy.chargers.canDischarge()
        && members.stream()
            .anyMatch(
                member -> member.session().canDischarge() && !member.session().isStationary())) {
      warnings.add(
          "No car discharges, as only OCPP 2.1 in watts can ask for that. Change "
              + Option.OCPP
              + ".");
    }
    if (policy.chargers.version().isEmpty() && plan.fuses().isPresent() && plan.canDischarge()) {
      warnings.add(
          "The schedules keep the hard limit, but their payloads are not checked against it. A car"
              + " that pauses below 6 A beside one that discharges can break it. Describe the"
              + " chargers in the policy's "
              + Option.OCPP
              + ".");
    }
    warnings.addAll(policy.chargers.lineWarnings(plan));
    summary =
        SummaryJson.ofLive(
            plan,
            next.deferral().unservedKwh() + keptOutKwh,
            notes,
            changes.size(),
            Spelling.FIELDS.spell(warnings));
  }

  /**
   * A car that will still be short at its departure is to go on at once, if it has not left by
   * then.
   */
  private void wakeForOutstaying() {
    for (Site.Member member : members) {
      long departure = member.session().departure().getEpochSecond();
      if (departure > now
          && departure < Math.min(dueSecond, member.lapseSecond())
          && !member.session().isStationary()
          && site.car(member.id()).usage().keptKwh(departure, member.efficiency())
              < member.session().minEnergyKwh() - Schedule.NEAR_KWH) {
        dueSecond = departure;
      }
    }
  }
}
