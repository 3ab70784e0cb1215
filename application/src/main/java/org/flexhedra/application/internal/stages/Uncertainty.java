package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.flexhedra.application.Departures;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.ExpectedArrivals;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.replay.ReplayRules;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * What a request says of drivers who leave early, and of cars to come.
 *
 * @param shortfallPrice or NaN if none is set
 */
record Uncertainty(
    Duration margin,
    @Nullable Fleet history,
    double shortfallPrice,
    boolean expectsArrivals,
    Departures departures) {
  private static final String WAY_OUT =
      "Add a stated_departure column, or name it with " + Option.COLUMN + " stated-departure=NAME.";

  private boolean asksForHedge() {
    return history != null || !Double.isNaN(shortfallPrice);
  }

  /** The hedge of one plan, if it has one. */
  @Nullable Hedge hedgeOf(StepGoal goal) {
    if (history == null) {
      if (asksForHedge() || expectsArrivals) {
        throw new InvalidInputException(
            (expectsArrivals ? Option.EXPECT_ARRIVALS : Option.SHORTFALL_PRICE)
                + " has nothing to learn from. Give a past log with "
                + Option.HISTORY
                + ".");
      }
      return null;
    }
    return goal.objective() != Objective.COST || shortfallPrice == 0
        ? null
        : new Hedge(
            staysOf(history, history),
            Double.isNaN(shortfallPrice) ? Hedge.usualPrice(goal.prices) : shortfallPrice);
  }

  /** The cars that one plan keeps room for. */
  List<Session> standInsOf(StepGoal goal) {
    Horizon horizon = goal.horizon;
    return expectsArrivals && history != null
        ? new ExpectedArrivals(Fleet.of(), history, goal.circuits.tree)
            .between(horizon.start().atZone(horizon.zone()), horizon.end())
        : List.of();
  }

  /** The rules of a replay. Of the history it knows only the cars that have left by its start. */
  ReplayRules replayOf(StepGoal goal, Cars cars, boolean hardLimit) {
    Fleet past =
        history == null
            ? Fleet.of()
            : Fleet.of(
                sessionsOf(history)
                    .filter(session -> !session.departure().isAfter(goal.horizon.start()))
                    .toList());
    boolean isStated = departures == Departures.STATED;
    if (isStated && !cars.fleet.has(Detail.STATED_DEPARTURE)) {
      throw new InvalidInputException(
          Option.DEPARTURES
              + " stated needs what drivers said, and none of the "
              + Numbers.count(cars.fleet.size())
              + " sessions has a statement. "
              + WAY_OUT);
    }
    boolean hedges =
        isStated && asksForHedge() && shortfallPrice != 0 && goal.objective() == Objective.COST;
    return new ReplayRules(
        cars.rules.withMargin(margin.toSeconds()),
        hardLimit,
        isStated,
        hedges,
        hedges && history != null ? staysOf(past, history) : null,
        shortfallPrice,
        expectsArrivals ? new ExpectedArrivals(cars.fleet, past, goal.circuits.tree) : null);
  }

  private static Stream<Session> sessionsOf(Fleet fleet) {
    return StreamSupport.stream(fleet.spliterator(), false);
  }

  /** {@code past} is the part of the whole history that may be used. */
  private StatedStays staysOf(Fleet past, Fleet whole) {
    StatedStays stays = StatedStays.of(sessionsOf(past));
    if (stays.statements() < StatedStays.LEAST_STATEMENTS) {
      throw new InvalidInputException(
          Option.HISTORY
              + " has "
              + Numbers.count(stays.statements())
              + " stated departures among its "
              + Numbers.count(past.size())
              + " sessions"
              + (past.size() < whole.size() ? " that end before the replay starts" : "")
              + ", and a hedge needs at least "
              + StatedStays.LEAST_STATEMENTS
              + ". "
              + (whole.has(Detail.STATED_DEPARTURE) ? "Give a longer log of the past." : WAY_OUT)
              + (expectsArrivals
                  ? " To expect arrivals with no hedge, set " + Option.SHORTFALL_PRICE + " 0."
                  : ""));
    }
    return stays;
  }

  /** What was asked for and has no effect. */
  List<String> warnings(StepGoal goal, boolean isReplay) {
    if (asksForHedge()
        && goal.objective() != Objective.COST
        && !(expectsArrivals && Double.isNaN(shortfallPrice))) {
      return List.of(
          "Only the objective cost hedges against cars that leave early. Add "
              + Option.PRICES
              + ", or use "
              + Option.MARGIN
              + ".");
    }
    return isReplay
            && departures == Departures.ACTUAL
            && (!Double.isNaN(shortfallPrice) || (history != null && !expectsArrivals))
        ? List.of(
            "The rolling plans are told the actual departures, and have nothing to hedge against."
                + " Add "
                + Option.DEPARTURES
                + " stated.")
        : List.of();
  }
}
