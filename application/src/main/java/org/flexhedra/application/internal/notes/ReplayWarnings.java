package org.flexhedra.application.internal.notes;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.Departures;
import org.flexhedra.application.internal.stages.PlanSettings;
import org.flexhedra.application.internal.stages.ReplayRules;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.control.StayGuess;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Shortfall;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;

/**
 * Makes the warnings of a replay, which feeds a past log of sessions to the live controller to show
 * how it would have done. The controller's successive plans are called rolling plans. The warnings
 * tell where those broke the limit on how fast the load may change, and where the log had too
 * little data for an option to work.
 */
public final class ReplayWarnings {
  private ReplayWarnings() {}

  public static List<Warning> of(StepGoal goal, StepEnergies delivered, ReplayRules rules) {
    List<Warning> warnings = new ArrayList<>();
    Cars cars = delivered.cars;
    double[] loadKwh = delivered.loadKwh();
    long jumps =
        IntStream.range(1, loadKwh.length)
            .filter(step -> Math.abs(loadKwh[step] - loadKwh[step - 1]) > goal.rampKwh + 1e-6)
            .count();
    if (jumps > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "The rolling plans break the ramp in "
                  + Numbers.count(jumps)
                  + " steps, where cars came or went unforeseen."));
    }
    long silent =
        IntStream.range(0, cars.size)
            .filter(
                car ->
                    !cars.isStationary(car)
                        && cars.fleet.detail(cars.session[car], Detail.STATED_DEPARTURE) == null)
            .count();
    if (rules.departures() == Departures.STATED && silent > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "Sessions that state no departure: "
                  + Numbers.count(silent)
                  + ". The rolling plans are told their actual one."));
    }
    long statements =
        StatedStays.of(
                StreamSupport.stream(cars.fleet.spliterator(), false)
                    .filter(session -> session.departure().isBefore(goal.horizon.end())))
            .statements();
    if (rules.hedges() && rules.givenStays() == null && statements < StatedStays.LEAST_STATEMENTS) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "Only "
                  + statements
                  + " drivers who stated a departure left during the log, and a hedge needs "
                  + StatedStays.LEAST_STATEMENTS
                  + ", so no plan hedged. Add "
                  + Option.HISTORY
                  + "."));
    }
    if (goal.goal.market().isUsed()) {
      if (rules.past().size() == 0) {
        warnings.add(
            new Warning(
                Warning.Kind.ASSUMPTION,
                "The rolling plans begin with no earlier day to tell them which cars are to come,"
                    + " so they follow a position and hold reserve less well. Add "
                    + Option.HISTORY
                    + "."));
      }
    } else if (rules.expectsArrivals()
        && rules.past().size() == 0
        && !goal.horizon.start().plus(Duration.ofDays(7)).isBefore(goal.horizon.end())) {
      warnings.add(
          new Warning(
              Warning.Kind.NO_EFFECT,
              Option.EXPECT_ARRIVALS
                  + " had no earlier week to go by. Replay a longer log, or add "
                  + Option.HISTORY
                  + "."));
    }
    return warnings;
  }

  /**
   * What to know of a replay with simulated chargers. {@code real} are the logged cars with their
   * faults.
   */
  public static List<Warning> ofFaults(
      StepGoal goal, PlanSettings settings, Cars logged, Cars real) {
    List<Warning> warnings = new ArrayList<>();
    if (!settings.hardLimit() && (goal.goal.limitKw().isPresent() || goal.goal.limitsCircuits())) {
      warnings.add(
          new Warning(
              Warning.Kind.LIMIT_AT_RISK,
              "The plans keep each limit only as the mean of a step, so the load can be above it"
                  + " for part of a step. For a fuse, add "
                  + Option.HARD_LIMIT
                  + "."));
    }
    double lessKwh = Vectors.sum(logged.leastKwh) - Vectors.sum(real.leastKwh);
    if (lessKwh > Shortfall.NOISE_KWH) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "Cars that are slow or full early cannot take "
                  + Numbers.quantity(lessKwh, "kWh")
                  + " of the log's energy under any strategy. That energy does not count as"
                  + " unserved."));
    }
    return warnings;
  }

  /** Defaults for cars that state nothing have no effect where every car states its stay. */
  public static List<Warning> ofDefaults(StayGuess defaults, ReplayRules rules) {
    return defaults.equals(StayGuess.NONE) || rules.departures() == Departures.UNKNOWN
        ? List.of()
        : List.of(
            new Warning(
                Warning.Kind.NO_EFFECT,
                "The stay and the energy of "
                    + Option.DEFAULTS
                    + " have no effect, as the rolling plans are told each car's own. Add "
                    + Option.DEPARTURES
                    + " unknown."));
  }
}
