package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.internal.stages.Calls;
import org.flexhedra.application.internal.stages.Pipeline;
import org.flexhedra.application.internal.stages.PlanRun;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.CountedLoad;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.jspecify.annotations.Nullable;

/**
 * Follows the reserve that a live site has sold: what has been held of the step under way, and
 * which blocks its operator must be warned of.
 */
final class LiveReserve {
  private static final double NOTICEABLE_KW = 0.01;

  private LiveReserve() {}

  /**
   * What the cars that count toward the reserve have drawn so far in the step under way. A car
   * counts if it can be steered, and its schedule gives it its minimum one call before it leaves.
   */
  static double countedKwh(Site site, Policy policy, List<Site.Member> steered, StepGoal goal) {
    long start = goal.horizon.startSecondOf(0);
    long open = goal.horizon.openSecondOf(0);
    if (goal.reserve == null || open == start) {
      return 0;
    }
    long callSeconds = goal.goal.market().reserveDuration().toSeconds();
    Map<String, Session> sessions =
        steered.stream().collect(Collectors.toMap(Site.Member::id, Site.Member::session));
    double kwh = 0;
    for (LiveCar car : site.cars()) {
      double drawnKwh = PowerSpan.kwhOf(PowerSpan.between(car.usage().drawn(), start, open));
      Schedule schedule = car.schedule();
      // A car that has gone has no schedule.
      Session session =
          drawnKwh != 0 && schedule == null
              ? car.session(policy)
                  .filter(own -> own.departure().getEpochSecond() <= open)
                  .orElse(null)
              : sessions.get(car.id());
      if (session != null
          && car.usage()
              .hasMinimumBy(
                  session,
                  session.departure().getEpochSecond() - callSeconds,
                  schedule == null ? 0 : schedule.laterKwh())) {
        kwh += drawnKwh;
      }
    }
    return kwh;
  }

  /**
   * An alert for the block under way, and one for the next, unless the new plan holds the block.
   * Under limits, one call is tried in each: at once, and at the next block's start.
   *
   * @param plan null if none could be made
   */
  static List<Alert> alerts(
      Policy policy, StepGoal goal, @Nullable PlanRun plan, Pipeline pipeline, long now) {
    StepReserve sold = plan == null ? goal.reserve : plan.goal().reserve;
    // A call uses the reserve up, and its own alert tells what is missing.
    if (sold == null || (goal.bands != null && goal.bands.start() <= now)) {
      return List.of();
    }
    Horizon horizon = goal.horizon;
    long length = goal.goal.market().reserveBlock().toSeconds();
    long first = blockStartAt(horizon.openSecondOf(0), policy);
    IntUnaryOperator blockOf = step -> (int) ((horizon.openSecondOf(step) - first) / length);
    double[] plannedKw =
        plan == null
            ? new double[horizon.steps()]
            : Objects.requireNonNull(plan.result().reserveKw());
    double[] heldKw =
        plan == null || !Calls.canFailUnder(goal.goal)
            ? plannedKw
            : callableKw(
                plan,
                sold,
                plannedKw,
                pipeline,
                step ->
                    step == 0
                        || (blockOf.applyAsInt(step) == 1 && blockOf.applyAsInt(step - 1) == 0));
    double[] beyondPositionKw =
        plan == null ? new double[horizon.steps()] : beyondPositionKw(goal, sold, plan);
    List<Alert> alerts = new ArrayList<>();
    for (int block : new int[] {1, 0}) {
      ToDoubleFunction<double[]> mostKw =
          kw ->
              IntStream.range(0, kw.length)
                  .filter(step -> blockOf.applyAsInt(step) == block)
                  .mapToDouble(step -> kw[step])
                  .max()
                  .orElse(0);
      double unplannedKw = mostKw.applyAsDouble(Vectors.minus(sold.soldKw, plannedKw));
      double unheldKw = mostKw.applyAsDouble(Vectors.minus(sold.soldKw, heldKw));
      double shortKw = Math.max(unheldKw, mostKw.applyAsDouble(beyondPositionKw));
      if (shortKw > NOTICEABLE_KW) {
        long start = first + block * length;
        String why =
            plan == null
                ? "No plan is known to hold it."
                : shortKw > unheldKw + NOTICEABLE_KW
                    ? "A call counts from the position, and the load that cannot be paused leaves"
                        + " too little of that to cut."
                    : unheldKw > unplannedKw + NOTICEABLE_KW
                        ? "The limits leave too little room to catch up after a call."
                        : "The cars that are here"
                            + (plan.expectedArrivals() > 0 ? " or expected" : "")
                            + " have too little charging that could be paused.";
        alerts.add(
            new Alert(
                Alert.Kind.RESERVE,
                "",
                Long.toString(start),
                "The reserve that is sold from "
                    + policy.minuteOf(start)
                    + " to "
                    + policy.minuteOf(start + length)
                    + " is up to "
                    + Numbers.rounded(shortKw)
                    + " kW short. "
                    + why
                    + " Buy that reserve back, or hold it elsewhere.",
                now));
      }
    }
    return alerts;
  }

  /**
   * By how much a call for all the sold reserve would fall short in each step, though every car
   * that counts pauses. A call counts from the position, so the other load and the known cars that
   * do not count must fit below the position less the reserve.
   */
  private static double[] beyondPositionKw(StepGoal goal, StepReserve sold, PlanRun plan) {
    double[] shortKw = new double[goal.horizon.steps()];
    if (goal.position == null || goal.reserve == null) {
      return shortKw;
    }
    double[] uncountedKwh = new CountedLoad(sold, plan.schedules().energies()).uncountedKwh;
    for (int step = 0; step < shortKw.length; step++) {
      double soldKw = goal.reserve.soldKw[step];
      double cutKw =
          Math.max(0, (goal.position.kwh()[step] - uncountedKwh[step]) / sold.hoursOf(step));
      if (goal.position.isBought()[step] && cutKw < Activations.ENOUGH_SHARE * soldKw) {
        shortKw[step] = soldKw - cutKw;
      }
    }
    return shortKw;
  }

  /**
   * Blocks count from the first time of the sold reserve, or for a constant one from local
   * midnight.
   */
  static long blockStartAt(long second, Policy policy) {
    Market market = policy.settings.goal().market();
    long origin =
        market
            .reserveKw()
            .flatMap(Series::span)
            .map(span -> span.start().getEpochSecond())
            .orElse(
                (long)
                    -policy
                        .zone
                        .getRules()
                        .getOffset(Instant.ofEpochSecond(second))
                        .getTotalSeconds());
    return second - Math.floorMod(second - origin, market.reserveBlock().toSeconds());
  }

  private static double[] callableKw(
      PlanRun plan, StepReserve sold, double[] plannedKw, Pipeline pipeline, IntPredicate isTried) {
    StepEnergies energies = plan.schedules().whole().energies();
    return pipeline
        .callsOf(ChargingProblem.of(plan.goal(), energies.cars, false), energies)
        .callableOf(
            sold,
            plannedKw,
            new CountedLoad(sold, energies).uncountedKwh,
            plan.goal().goal.market().reserveDuration(),
            isTried);
  }
}
