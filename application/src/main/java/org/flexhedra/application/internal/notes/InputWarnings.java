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
import java.util.function.Function;
import java.util.stream.LongStream;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.goal.PeakRules;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.limits.FreePower;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Spacing;
import org.flexhedra.domain.time.Times;

/**
 * Makes the warnings that follow from a request alone, before anything is solved. Examples are an
 * option that has no effect, a period with no sessions in it, and prices that change within a time
 * step. Plans, replays of a log and live sites share these warnings.
 */
public final class InputWarnings {
  private InputWarnings() {}

  /** What the input is for. */
  public enum Use {
    PLAN,
    LIVE_PLAN,
    REPLAY
  }

  /** All warnings about the input of a plan or of a replay. */
  public static List<Warning> of(StepGoal goal, Cars cars, PlanSettings settings, Use use) {
    List<Warning> warnings =
        ofGoal(
            goal,
            use == Use.REPLAY,
            "Leave out "
                + Option.STEP
                + ", and set any "
                + Option.START
                + " and "
                + Option.END
                + " on a multiple of 5 minutes.");
    warnings.addAll(DischargeWarnings.ofGoal(goal, cars));
    warnings.addAll(VehicleWarnings.of(cars));
    // A live site may well be empty, and checks by itself what is left for after the horizon.
    if (use != Use.LIVE_PLAN) {
      warnings.addAll(ofCars(cars));
    }
    warnings.addAll(SiteWarnings.ofWiring(goal));
    // A live plan has only some of the site's cars, and limits of the controller's making.
    if (use != Use.LIVE_PLAN) {
      warnings.addAll(
          SiteWarnings.ofUnusedWiring(
              goal.circuits.tree, cars.size > cars.stationary().count() ? cars.fleet : Fleet.of()));
      warnings.addAll(DischargeWarnings.ofUnusedExportLimit(goal.goal, cars.bands != null));
    }
    warnings.addAll(LineWarnings.ofInput(goal, cars, settings.hardLimit()));
    warnings.addAll(SharedConnectors.warningsOf(cars));
    if (!settings.hardLimit()) {
      addFinerLimit(
          warnings,
          goal,
          cars.bands != null,
          step ->
              "To keep each of their rows, "
                  + step.map(setting -> setting + " or ").orElse("")
                  + "add "
                  + Option.HARD_LIMIT
                  + ".");
    } else if (use != Use.LIVE_PLAN) {
      // A live fleet gives this warning itself, as its policy knows more of the phases.
      warnings.addAll(UnevenLines.warningsOf(HardLimits.of(goal), goal, cars));
    }
    warnings.addAll(settings.uncertainty().warnings(goal, use == Use.REPLAY));
    return warnings;
  }

  /** An empty horizon, and energy that is left for after the horizon. */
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
  public static List<Warning> ofAggregating(
      boolean anyCanDischarge, boolean anyNamesCircuit, boolean anyHasTripOrCurve) {
    List<Warning> warnings = new ArrayList<>();
    if (anyHasTripOrCurve) {
      warnings.add(ofDroppedTripsAndCurves("an aggregate"));
    }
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
              "Some sessions name a circuit, but an aggregate holds no circuits unless it is given"
                  + " them, so their limits are dropped here. A load that the cars can take may"
                  + " overload a circuit. To keep the limits, aggregate or plan with "
                  + Option.CIRCUITS
                  + "."));
    }
    return warnings;
  }

  public static List<Warning> ofAggregating(Fleet fleet) {
    return ofAggregating(fleet.canDischarge(), fleet.has(Detail.CIRCUIT), fleet.hasTripsOrCurves());
  }

  /** The same at a site whose aggregate was made with a wiring. */
  public static List<Warning> ofAggregating(Fleet fleet, Circuits kept) {
    return ofAggregating(
        fleet.canDischarge(),
        fleet.has(Detail.CIRCUIT) && kept.size() == 1,
        fleet.hasTripsOrCurves());
  }

  /** Where a site's aggregate does not keep the limits that the site was given. */
  public static List<Warning> ofAggregatedSite(StepGoal site, boolean noCarNamesACircuit) {
    List<Warning> warnings = new ArrayList<>();
    addOverloaded(warnings, site);
    warnings.addAll(SiteWarnings.ofWiring(site));
    if (noCarNamesACircuit && site.circuits.tree.size() > 1) {
      warnings.add(SiteWarnings.ofUnusedWiring());
    }
    addFinerLimit(
        warnings,
        site,
        false,
        step ->
            "Schedules that are made from the aggregate alone can break the limit then, even with "
                + Option.HARD_LIMIT
                + "."
                + step.map(setting -> " To keep each row, " + setting + ".").orElse(""));
    return warnings;
  }

  /** For a summary of sessions that holds only their energies, such as "an offer". */
  public static Warning ofDroppedTripsAndCurves(String summary) {
    return new Warning(
        Warning.Kind.NO_EFFECT,
        "Some sessions have trips or charging curves, but "
            + summary
            + " holds neither. Here a vehicle's later stay takes just the energy of the trip that"
            + " follows it, and every car can take its full power until it is full. The real cars"
            + " may not be able to follow. To heed trips and curves, use plan.");
  }

  /**
   * Options that have no effect, and series that the steps blur.
   *
   * @param toFinerSteps the sentence that tells how to get steps which blur nothing
   */
  static List<Warning> ofGoal(StepGoal steps, boolean isReplay, String toFinerSteps) {
    List<Warning> warnings = new ArrayList<>();
    Goal goal = steps.goal;
    String objective = goal.objective().name().toLowerCase(Locale.ROOT);
    Market market = goal.market();
    if (market.positionKw().isPresent()
        && (goal.objective() != Objective.COST
            || (market.buyPrice().isEmpty() && market.sellPrice().isEmpty()))) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.POSITION
                  + " does not steer the plan, as leaving it costs nothing. Give "
                  + Option.BUY_PRICE
                  + " and "
                  + Option.SELL_PRICE
                  + ", with the objective cost."));
    }
    if (!market.hasReserve()
        && !(market.reserveBlock().equals(Market.USUAL_BLOCK)
            && market.reserveDuration().equals(Market.USUAL_DURATION))) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.RESERVE_BLOCK
                  + " and "
                  + Option.RESERVE_DURATION
                  + " have no effect with no reserve. Add "
                  + Option.RESERVE
                  + " or "
                  + Option.RESERVE_PRICE
                  + "."));
    }
    if (market.hasReserve()) {
      ofBlocks(market.reserveBlock(), steps.horizon)
          .ifPresent(text -> warnings.add(new Warning(Warning.Kind.ASSUMPTION, text)));
    }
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
    if (goal.peaks().hasCharges() && goal.objective() == Objective.TRACK) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              (goal.demandCharge() > 0 ? Option.DEMAND_CHARGE.toString() : "A demand charge")
                  + " prices the plan, but does not steer the objective track."));
    }
    if (goal.norm() != 2 && goal.objective() != Objective.TRACK) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.NORM + " has no effect on the objective " + objective + "."));
    }
    if (goal.peakSoFarKw().isPresent() && !goal.peaks().hasCharges()) {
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
    warnings.addAll(PeakWarnings.of(steps));
    addBlurred(warnings, "prices change", goal.prices(), steps.horizon, toFinerSteps);
    addBlurred(warnings, "export price changes", goal.exportPrice(), steps.horizon, toFinerSteps);
    addBlurred(warnings, "position changes", market.positionKw(), steps.horizon, toFinerSteps);
    if (goal.objective() == Objective.TRACK) {
      addBlurred(warnings, "signal changes", goal.signalKw(), steps.horizon, toFinerSteps);
    }
    if (goal.firmGenerationPercent() < 100 && goal.generationKw().isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.FIRM_GENERATION + " has no effect without " + Option.GENERATION + "."));
    }
    addOverloaded(warnings, steps);
    return warnings;
  }

  private static void addOverloaded(List<Warning> warnings, StepGoal steps) {
    double[] baseKw = steps.circuits.firmBaseKw(Circuits.CONNECTION);
    List<Interval> overloaded = steps.horizon.intervalsWhere(t -> baseKw[t] > steps.limitKw[t]);
    if (!overloaded.isEmpty()) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "The base load alone is above the limit from "
                  + Times.mention(overloaded, steps.horizon.zone())
                  + ". The fleet draws nothing then."));
    }
  }

  /** The warning for blocks of reserve that end within a step. */
  public static Optional<String> ofBlocks(Duration block, Horizon horizon) {
    return block.toSeconds() % horizon.stepSeconds() == 0
        ? Optional.empty()
        : Optional.of(
            "Blocks of "
                + Times.format(block)
                + " end within steps of "
                + Times.format(horizon.step())
                + ", so each block is taken to be the whole steps that start in it. Plan on steps"
                + " that divide the block.");
  }

  private static void addOneDemandCharge(List<Warning> warnings, StepGoal steps) {
    Horizon horizon = steps.horizon;
    YearMonth first = YearMonth.from(horizon.start().atZone(horizon.zone()));
    YearMonth last = YearMonth.from(horizon.end().minusSeconds(1).atZone(horizon.zone()));
    if (steps.goal.peaks().all.stream().anyMatch(PeakRules.Rule::isDueOnce)
        && last.isAfter(first)) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "The demand charge is counted only once, on the highest load of the "
                  + (first.until(last, ChronoUnit.MONTHS) + 1)
                  + " months from "
                  + first
                  + " to "
                  + last
                  + ". A tariff that bills each month's peak costs more. For such a bill, add "
                  + Option.BILLING
                  + " month."));
    }
  }

  private static void addBlurred(
      List<Warning> warnings,
      String what,
      Optional<Series> series,
      Horizon horizon,
      String advice) {
    if (series.filter(own -> own.changesWithinSteps(horizon)).isPresent()) {
      warnings.add(
          new Warning(
              Warning.Kind.NOT_OPTIMAL,
              "The "
                  + what
                  + " within steps of "
                  + Times.format(horizon.step())
                  + " from "
                  + Times.mention(horizon.start(), horizon.zone())
                  + ", and only each step's mean counts, so a better plan may exist. "
                  + advice));
    }
  }

  /**
   * For limits that are kept only on each step's mean.
   *
   * @param advice ends the warning. It is given the words that set a step which would do, if one
   *     would
   */
  private static void addFinerLimit(
      List<Warning> warnings,
      StepGoal goal,
      boolean bothWays,
      Function<Optional<String>, String> advice) {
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
                + ", and only each step's mean is kept. "
                + advice.apply(
                    fitting >= 60
                        ? Optional.of(
                            "set " + Option.STEP + " " + Times.format(Duration.ofSeconds(fitting)))
                        : Optional.empty())));
  }
}
