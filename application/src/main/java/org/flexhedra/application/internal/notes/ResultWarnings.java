package org.flexhedra.application.internal.notes;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.flexhedra.application.Status;
import org.flexhedra.application.internal.stages.Calls;
import org.flexhedra.application.internal.stages.RatedLoad;
import org.flexhedra.application.internal.stages.RatedPlan;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.FreePower;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Staircase;
import org.flexhedra.domain.time.Times;

/**
 * Makes the warnings about a finished plan, which has passed its checks but may still disappoint.
 * The plan may not be proved optimal, may leave cars short of energy, or may keep a limit only on
 * average over each time step. {@link InputWarnings} has the warnings that need no result.
 */
public final class ResultWarnings {
  private ResultWarnings() {}

  /** The warnings for the optimal load of an aggregate, which has no schedules. */
  public static List<Warning> ofLoad(StepGoal goal, RatedLoad optimum) {
    List<Warning> warnings =
        InputWarnings.ofGoal(goal, false, "Aggregate again with a shorter " + Option.STEP + ".");
    addUnproved(warnings, goal, optimum);
    warnings.addAll(SiteWarnings.ofExport(goal, optimum.solution.energyKwh));
    return warnings;
  }

  /**
   * The warnings for a plan's schedules.
   *
   * @param missingKwh what each car lacks of its minimum
   * @param momentaryKw the fleet's greatest power within each step
   */
  public static List<Warning> ofPlan(
      StepGoal goal,
      RatedPlan plan,
      boolean hardLimit,
      double[] missingKwh,
      Supplier<double[]> momentaryKw) {
    List<Warning> warnings = new ArrayList<>();
    RatedLoad optimum = plan.optimum();
    Cars cars = plan.energies().cars;
    // A plan that gives up some reserve has a gap by design, and ReserveWarnings tells why.
    boolean mayGiveUpReserve =
        goal.reserve != null && (Calls.canFailUnder(goal.goal) || cars.bands != null);
    if (!hardLimit && !plan.wasFixed() && !mayGiveUpReserve) {
      addUnproved(warnings, goal, optimum);
    }
    warnings.addAll(SiteWarnings.ofCongestions(plan.congestions(), hardLimit));
    double unavoidableKwh = missingKwh.length == 0 ? 0 : Vectors.sum(Shortfall.unavoidable(cars));
    if (unavoidableKwh > Shortfall.NOISE_KWH) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "Vehicles lack "
                  + Numbers.quantity(unavoidableKwh, "kWh")
                  + " for their trips even if they always charge as fast as they can. The plan goes"
                  + " on as if that were made up on the road. Give them longer stays, more power,"
                  + " larger batteries or shorter trips."));
    }
    boolean isOutOfTime = optimum.solution.timedOut && optimum.status == Status.PARTIAL;
    if (isOutOfTime) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "The time ran out, so a longer search may leave the cars less short, or tell which"
                  + " limit would do. Raise "
                  + Option.TIME_LIMIT
                  + "."));
    }
    if (hardLimit) {
      addBriefBaseOverload(warnings, goal);
      double congestedKwh = plan.congestions().stream().mapToDouble(Congestion::shortfallKwh).sum();
      if (!isOutOfTime && Vectors.sum(missingKwh) > congestedKwh + unavoidableKwh + 1e-3) {
        warnings.add(SiteWarnings.ofHardLimitShortfall(goal, cars, plan.runs(), missingKwh));
      }
    }
    warnings.addAll(DischargeWarnings.ofPlan(goal, plan, hardLimit));
    warnings.addAll(
        SiteWarnings.ofExport(
            goal, optimum.solution.energyKwh, cars.bands != null && optimum.gap > 1e-6));
    if (!hardLimit) {
      warnings.addAll(SiteWarnings.ofMoments(goal, cars, plan.runs()));
      warnings.addAll(LineWarnings.ofMoments(goal, cars, plan.runs()));
      if (goal.goal.limitKw().isPresent()) {
        addMomentaryExcess(warnings, goal, momentaryKw.get());
      }
    }
    return warnings;
  }

  private static void addUnproved(List<Warning> warnings, StepGoal goal, RatedLoad optimum) {
    if (optimum.status == Status.FEASIBLE
        && optimum.solver != null
        && goal.bill.beyondConvexPart(optimum.solution.energyKwh) == 0) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              "The answer of "
                  + optimum.solver
                  + " was too rough, or had no duals, to prove this plan optimal. Try another "
                  + Option.SOLVER
                  + "."));
    }
  }

  private static void addMomentaryExcess(List<Warning> warnings, StepGoal goal, double[] peakKw) {
    Horizon horizon = goal.horizon;
    int worst = -1;
    double worstExcessKw = 0;
    for (int t = 0; t < horizon.steps(); t++) {
      double excessKw = peakKw[t] - goal.roomKwh[t] / (horizon.stepHours() * horizon.openShare(t));
      if (excessKw > Math.max(worstExcessKw, 1e-5 + 1e-7 * peakKw[t])) {
        worst = t;
        worstExcessKw = excessKw;
      }
    }
    if (worst >= 0) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              String.format(
                  Locale.ROOT,
                  "The limit of %s holds on each step's mean, but the load reaches %s for part"
                      + " of the step from %s. For a fuse, add "
                      + Option.HARD_LIMIT
                      + ".",
                  Numbers.quantity(goal.limitKw[worst], "kW"),
                  Numbers.quantityApart(
                      peakKw[worst] + goal.circuits.firmBaseKw(Circuits.CONNECTION)[worst],
                      goal.limitKw[worst],
                      "kW"),
                  Times.mention(horizon.startOf(worst), horizon.zone()))));
    }
  }

  /** Names the times at which the base load alone is above the limit, though its mean is not. */
  private static void addBriefBaseOverload(List<Warning> warnings, StepGoal goal) {
    Staircase freeKw = new FreePower(goal).toDraw(Circuits.CONNECTION);
    double[] meanKw = goal.circuits.freeKw(Circuits.CONNECTION);
    Horizon horizon = goal.horizon;
    List<Interval> overloaded =
        IntStream.range(0, freeKw.size())
            .filter(stair -> freeKw.valueOf(stair) < -PowerSpan.ROUNDING_KW)
            .filter(
                stair ->
                    meanKw[horizon.stepAtSecond(freeKw.startOf(stair))] >= 0
                        || meanKw[horizon.stepAtSecond(freeKw.startOf(stair + 1) - 1)] >= 0)
            .mapToObj(
                stair ->
                    new Interval(
                        Instant.ofEpochSecond(freeKw.startOf(stair)),
                        Instant.ofEpochSecond(freeKw.startOf(stair + 1))))
            .toList();
    if (!overloaded.isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "The base load alone is above the limit for part of a step, from "
                  + Times.mention(overloaded, horizon.zone())
                  + ". The fleet draws nothing then."));
    }
  }
}
