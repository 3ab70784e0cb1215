package org.flexhedra.application.internal.notes;

import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flexhedra.application.Status;
import org.flexhedra.application.internal.stages.RatedLoad;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.FreePower;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Spacing;
import org.flexhedra.domain.time.Staircase;
import org.flexhedra.domain.time.Times;

/** Words what is surprising about a plan that is right. */
public final class Warnings {
  private Warnings() {}

  public static List<Warning> ofCars(Cars cars) {
    List<Warning> warnings = new ArrayList<>();
    if (cars.size == 0) {
      warnings.add(
          new Warning(
              Warning.Kind.DOUBTFUL_INPUT,
              "No session lies in the horizon, "
                  + Times.mention(
                      List.of(new Interval(cars.horizon.start(), cars.horizon.end())),
                      cars.horizon.zone())
                  + ". Check "
                  + Option.START
                  + " and "
                  + Option.END
                  + "."));
    }
    if (cars.deferredKwh > 1e-6) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "Some cars leave after the horizon, and "
                  + Numbers.quantity(cars.deferredKwh, "kWh")
                  + " of what they need may be left for later, with no regard to a limit then. To"
                  + " plan it all, set a later "
                  + Option.END
                  + "."));
    }
    return warnings;
  }

  /** What is lost where sessions are planned or judged as an aggregate. */
  public static List<Warning> ofAggregating(boolean anyCanDischarge, boolean anyNamesCircuit) {
    List<Warning> warnings = new ArrayList<>();
    if (anyCanDischarge) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "Some sessions can discharge, but an aggregate holds no discharging, so here they"
                  + " only charge. To let them, use plan."));
    }
    if (anyNamesCircuit) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "Some sessions name a circuit, but an aggregate holds no circuits, so their limits"
                  + " are dropped here. A load that the cars can take may overload a circuit. To"
                  + " keep the limits, use plan with "
                  + Option.CIRCUITS
                  + "."));
    }
    return warnings;
  }

  public static List<Warning> ofAggregating(Fleet fleet) {
    return ofAggregating(fleet.canDischarge(), fleet.has(Detail.CIRCUIT));
  }

  public static List<Warning> ofGoal(StepGoal steps) {
    return ofGoal(steps, false);
  }

  public static List<Warning> ofReplayedGoal(StepGoal steps) {
    return ofGoal(steps, true);
  }

  private static List<Warning> ofGoal(StepGoal steps, boolean isReplay) {
    List<Warning> warnings = new ArrayList<>();
    Goal goal = steps.goal;
    String objective = goal.objective().name().toLowerCase(Locale.ROOT);
    if (goal.energyValue() != 0 && goal.objective() != Objective.COST) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.ENERGY_VALUE + " has no effect on the objective " + objective + "."));
    }
    if (goal.signalKw().isPresent() && goal.objective() != Objective.TRACK) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.SIGNAL + " has no effect on the objective " + objective + "."));
    }
    if (goal.demandCharge() > 0 && goal.objective() == Objective.TRACK) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.DEMAND_CHARGE + " prices the plan, but does not steer the objective track."));
    }
    if (goal.norm() != 2 && goal.objective() != Objective.TRACK) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.NORM + " has no effect on the objective " + objective + "."));
    }
    if (goal.peakSoFarKw().isPresent() && goal.demandCharge() == 0) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.PEAK_SO_FAR + " has no effect without " + Option.DEMAND_CHARGE + "."));
    }
    // A night at a month's end is not mistaken for a bill. The longest month has a clock change.
    Duration length = Duration.between(steps.horizon.start(), steps.horizon.end());
    if (isReplay || length.compareTo(Duration.ofDays(31).plusHours(1)) > 0) {
      addOneDemandCharge(warnings, steps);
    }
    addBlurred(warnings, "prices change", goal.prices(), steps.horizon);
    addBlurred(warnings, "export price changes", goal.exportPrice(), steps.horizon);
    if (goal.objective() == Objective.TRACK) {
      addBlurred(warnings, "signal changes", goal.signalKw(), steps.horizon);
    }
    double[] baseKw = steps.circuits.baseKw(Circuits.CONNECTION);
    List<Interval> overloaded = steps.horizon.intervalsWhere(t -> baseKw[t] > steps.limitKw[t]);
    if (!overloaded.isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "The base load alone is above the limit from "
                  + Times.mention(overloaded, steps.horizon.zone())
                  + ". The fleet draws nothing then."));
    }
    return warnings;
  }

  private static void addOneDemandCharge(List<Warning> warnings, StepGoal steps) {
    Horizon horizon = steps.horizon;
    YearMonth first = YearMonth.from(horizon.start().atZone(horizon.zone()));
    YearMonth last = YearMonth.from(horizon.end().minusSeconds(1).atZone(horizon.zone()));
    if (steps.goal.demandCharge() > 0 && last.isAfter(first)) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "The demand charge is counted only once, on the highest load of the "
                  + (first.until(last, ChronoUnit.MONTHS) + 1)
                  + " months from "
                  + first
                  + " to "
                  + last
                  + ". A tariff that bills each month's peak costs more. For such a bill, run each"
                  + " month on its own, with "
                  + Option.START
                  + " and "
                  + Option.END
                  + "."));
    }
  }

  private static void addBlurred(
      List<Warning> warnings, String what, Optional<Series> series, Horizon horizon) {
    if (series.filter(own -> own.changesWithinSteps(horizon)).isPresent()) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              ("The %s within steps of %s from %s, and only each step's mean counts, so a better"
                      + " plan may exist. Leave out "
                      + Option.STEP
                      + ", and set any "
                      + Option.START
                      + " and "
                      + Option.END
                      + " on a multiple of 5 minutes.")
                  .formatted(
                      what,
                      Times.format(horizon.step()),
                      Times.mention(horizon.start(), horizon.zone()))));
    }
  }

  public static void addMomentaryExcess(List<Warning> warnings, StepGoal goal, double[] peakKw) {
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
                      peakKw[worst] + goal.circuits.baseKw(Circuits.CONNECTION)[worst],
                      goal.limitKw[worst],
                      "kW"),
                  Times.mention(horizon.startOf(worst), horizon.zone()))));
    }
  }

  public static List<Warning> ofOutcome(StepGoal goal, RatedLoad optimum) {
    List<Warning> warnings = ofGoal(goal);
    if (optimum.status == Status.FEASIBLE
        && optimum.solver != null
        && goal.missedCost(optimum.solution.energyKwh) == 0) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              "The answer of "
                  + optimum.solver
                  + " was too rough, or had no duals, to prove this plan optimal. Try another "
                  + Option.SOLVER
                  + "."));
    }
    return warnings;
  }

  /** For a plan that keeps its limits only on each step's mean. */
  public static void addFinerLimit(List<Warning> warnings, StepGoal goal, boolean bothWays) {
    Horizon horizon = goal.horizon;
    long[] changes = new FreePower(goal).changesWithinSteps(bothWays).toArray();
    if (changes.length == 0) {
      return;
    }
    // Steps count from the start or from midnight, so the advised step must fit both.
    long start = horizon.startSecondOf(0);
    long midnight =
        horizon.start().atZone(horizon.zone()).truncatedTo(ChronoUnit.DAYS).toEpochSecond();
    long fitting =
        LongStream.concat(Arrays.stream(changes), LongStream.of(midnight))
            .map(second -> second - start)
            .reduce(horizon.stepSeconds(), Spacing::commonDivisor);
    warnings.add(
        new Warning(
            Warning.Kind.LIMIT_AT_RISK,
            "A limit, or the other load under it, changes within a step, first at "
                + Times.mention(
                    Instant.ofEpochSecond(Arrays.stream(changes).min().orElseThrow()),
                    horizon.zone())
                + ", and only each step's mean is kept. To keep each of their rows, "
                + (fitting >= 60
                    ? "set "
                        + Option.STEP
                        + " "
                        + Times.format(Duration.ofSeconds(fitting))
                        + " or "
                    : "")
                + "add "
                + Option.HARD_LIMIT
                + "."));
  }

  /** Names the times at which the base load alone is above the limit, though its mean is not. */
  public static void addBriefBaseOverload(List<Warning> warnings, StepGoal goal) {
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
