package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.flexhedra.application.internal.stages.PlanRun;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.control.CautiousGoal;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * One round of the controller: lays the policy's goal on the steps from now on, has {@link
 * NextPlan} plan what the cars still need, and has {@link Rescheduling} give new schedules to the
 * cars whose runs changed.
 */
final class Round {
  private static final long RETRY_SECONDS = 60;
  private static final String STANDING =
      "The last schedules stand, and new cars charge at once within the limits.";

  /** In the order in which to send them. */
  final List<Revision.Change> changes;

  /** The cars that are present, and then the batteries. */
  final List<Site.Member> members;

  final List<String> problems = new ArrayList<>();
  final Horizon horizon;
  final Optional<Decision.NewPlan> plan;
  final Supplier<List<TightLimit>> tightLimits;
  @Nullable InvalidInputException failure;
  long dueSecond;

  private final Site site;
  private final Policy policy;
  private final long now;

  Round(
      Site site, Policy policy, Surroundings surroundings, List<Site.Member> cars, Instant moment) {
    this.site = site;
    this.policy = policy;
    now = moment.getEpochSecond();
    Goal given = surroundings.settings().goal();
    horizon = horizonOf(given);
    dueSecond = horizon.startSecondOf(horizon.openSecondOf(0) > now ? 0 : 1);
    members = new ArrayList<>(cars);
    members.addAll(site.batteries(policy, horizon, moment));

    CautiousGoal cautious = new CautiousGoal(given, horizon);
    boolean lacksPrices =
        surroundings.feed().filter(feed -> !feed.hasPrices()).isPresent()
            || cautious.gaps.stream()
                .anyMatch(
                    gap ->
                        gap.series() == Option.PRICES && gap.second() == horizon.openSecondOf(0));
    tellOfGaps(cautious.gaps, lacksPrices, surroundings.feed());
    StepGoal goal = withPast(new StepGoal(cautious.goal, horizon));

    NextPlan next = new NextPlan(surroundings, policy, goal, site, members, takenKwh(goal));
    Optional<PlanRun> run =
        lacksPrices && given.objective() == Objective.COST ? standing() : tried(next);
    Rescheduling rescheduling = new Rescheduling(site, policy, members, horizon, now);
    changes =
        rescheduling.give(
            run.map(NextPlan.CarRuns::of).orElseGet(next::fallback),
            goal,
            next.needs(),
            next.deferral());

    List<String> alerts = site.warnings();
    plan =
        run.map(
            made ->
                new Decision.NewPlan(
                    made,
                    next.deferral().unservedKwh() + rescheduling.keptOutKwh,
                    () ->
                        RoundWarnings.of(
                            made, next, rescheduling.keptOutKwh, alerts, members, policy)));
    wakeForOutstaying();
    new ChargeNow(site, policy, next.needs(), goal, now).explain(members, changes);
    boolean mayNeedMore = policy.settings.hardLimit() || next.deferral().unservedKwh() > 0;
    tightLimits =
        () ->
            TightLimit.listOf(
                run.map(made -> made.schedules().congestions()).orElse(List.of()),
                horizon,
                mayNeedMore);
  }

  private Horizon horizonOf(Goal goal) {
    Instant moment = Instant.ofEpochSecond(now);
    Horizon whole = policy.horizonAt(moment, goal);
    // On whole steps, the one under way runs as it was planned.
    return policy.settings.wholeSteps() && whole.start().isBefore(moment)
        ? policy.horizonAt(whole.startOf(1), goal)
        : whole.openBetween(moment, Instant.ofEpochSecond(whole.openSecondOf(whole.steps())));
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
