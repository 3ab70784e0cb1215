package org.flexhedra.application.internal.replay;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.ToLongFunction;
import org.flexhedra.application.Departures;
import org.flexhedra.application.Status;
import org.flexhedra.application.internal.control.Decision;
import org.flexhedra.application.internal.control.Site;
import org.flexhedra.application.internal.stages.PlanRun;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.time.Horizon;

/**
 * Speeds up a simulation of past charging sessions (a {@link Replay}), by finding the next moment
 * at which the controller is worth calling. A real site calls it at every event and every time
 * step. An {@link ObedientSite} leaves out the calls that cannot change a schedule.
 *
 * <p>Plans take far longer if cars discharge, make trips or have curves, or if they allow for
 * drivers who leave early, so more of those are left out. One is made only when a car arrives,
 * leaves unfinished or stays past its stated departure, and when half of the last plan is used up
 * and some car stays beyond its end. A vehicle's stays that have just become known wait up to three
 * hours for a plan.
 *
 * <p>With a position or reserve, a plan is made at every step. At a large site, arrivals that have
 * time to spare are then planned together, as a busy live site plans them: they wait until they are
 * a fiftieth of the cars, and at most until the next step.
 */
final class NextRound {
  private static final int CARS_FOR_EACH_THAT_WAITS = 50;
  private static final Duration LONGEST_WAIT_OF_AN_ANNOUNCEMENT = Duration.ofHours(3);

  private final Decision decision;
  private final Site site;
  private final long now;
  private final boolean isSlow;
  private final boolean isAnyWorking;
  private final boolean isAnyStayingOn;

  /**
   * The earliest departure of a car that will be short. If the car is still there then, it goes on
   * at once.
   */
  private final long firstShortSecond;

  /** {@code isSlow} tells that the plans hedge, or follow how full batteries are. */
  NextRound(Decision decision, Site site, Horizon whole, boolean isSlow) {
    this.decision = decision;
    this.site = site;
    this.isSlow = isSlow;
    now = decision.revision().plannedAt();
    List<Site.Member> working = decision.members().stream().filter(this::hasWorkLeft).toList();
    Instant end = decision.horizon().end();
    isAnyWorking = !working.isEmpty();
    isAnyStayingOn =
        end.isBefore(whole.end())
            && working.stream().anyMatch(member -> !member.session().departure().isBefore(end));
    firstShortSecond =
        working.stream()
            .filter(member -> site.car(member.id()).shortKwh(member.session(), now) > 0)
            .mapToLong(member -> member.session().departure().getEpochSecond())
            .min()
            .orElse(Long.MAX_VALUE);
  }

  private boolean hasWorkLeft(Site.Member member) {
    return member.session().canDischarge()
        || site.car(member.id()).usage().keptKwh(now, member.efficiency())
            < member.session().energyKwh() - 1e-9;
  }

  /** The second since the epoch of the next round, which may lie after the end of the replay. */
  long second(LogEvents events, ToLongFunction<Session> secondsLeftWhenDone) {
    return Math.min(
        events.nextAnnouncement().getEpochSecond() + LONGEST_WAIT_OF_AN_ANNOUNCEMENT.toSeconds(),
        secondOfOtherNews(events, secondsLeftWhenDone));
  }

  private long secondOfOtherNews(LogEvents events, ToLongFunction<Session> secondsLeftWhenDone) {
    PlanRun plan = decision.plan().map(Decision.NewPlan::run).orElse(null);
    long due = decision.due().getEpochSecond();
    if (plan != null
        && plan.goal().goal.market().isUsed()
        && firstShortSecond > now
        && isAnyWorking) {
      return Math.min(due, nextNews(plan, events, secondsLeftWhenDone).getEpochSecond());
    }
    if (plan == null
        || firstShortSecond <= now
        || (isAnyWorking && !isSlow && !staysOptimal(plan))) {
      return Math.min(due, events.next(leaving -> true).getEpochSecond());
    }
    // A plan that starts within a step holds the limits on the rest of that step.
    boolean anyDepartureMatters = isAnyWorking && !isSlow && !keepsLimitsAtEverySecond(plan);
    Instant news =
        events.next(leaving -> anyDepartureMatters || secondsLeftWhenDone.applyAsLong(leaving) < 0);
    Horizon horizon = decision.horizon();
    long halfUsed =
        isAnyStayingOn ? Math.max(due, horizon.startSecondOf(horizon.steps() / 2)) : Long.MAX_VALUE;
    return Math.min(news.getEpochSecond(), Math.min(firstShortSecond, halfUsed));
  }

  /** The next event that a site with a position or reserve must hear of before its next step. */
  private Instant nextNews(
      PlanRun plan, LogEvents events, ToLongFunction<Session> secondsLeftWhenDone) {
    Market market = plan.goal().goal.market();
    long callSeconds = market.hasReserve() ? market.reserveDuration().toSeconds() : 0;
    long spareSeconds =
        decision.horizon().stepSeconds()
            + Math.max(callSeconds, plan.task().settings().uncertainty().margin().toSeconds());
    boolean isAnyShort =
        plan.schedules().optimum().status == Status.PARTIAL || firstShortSecond != Long.MAX_VALUE;
    // A car that leaves early may turn out not to have counted in the step under way.
    boolean isToldTruth = plan.task().settings().uncertainty().departures() == Departures.ACTUAL;
    return events.next(
        leaving -> secondsLeftWhenDone.applyAsLong(leaving) < (isToldTruth ? 0 : callSeconds),
        isAnyShort ? 1 : decision.members().size() / CARS_FOR_EACH_THAT_WAITS,
        car ->
            Duration.between(car.arrival(), car.departure()).toSeconds()
                    - 3600 * car.minEnergyKwh() / car.maxPowerKw()
                > spareSeconds);
  }

  /**
   * Whether the rest of the plan is the best plan at any later time too, until there is news. That
   * holds where every kWh has a fixed price, and the plan has seen and served every stay in full.
   */
  private boolean staysOptimal(PlanRun plan) {
    PlanSettings settings = plan.task().settings();
    Goal goal = settings.goal();
    return goal.objective() == Objective.COST
        && goal.priceSlope().isEmpty()
        && goal.exportPrice().isEmpty()
        && !plan.goal().couplesSteps()
        && !settings.hardLimit()
        && settings.uncertainty().margin().isZero()
        && !settings.uncertainty().expectsArrivals()
        && plan.schedules().optimum().status == Status.OPTIMAL
        && !isAnyStayingOn
        && firstShortSecond == Long.MAX_VALUE;
  }

  private static boolean keepsLimitsAtEverySecond(PlanRun plan) {
    return HardLimits.of(plan.goal())
        .breach(plan.schedules().energies().cars, plan.schedules().runs())
        .isEmpty();
  }
}
