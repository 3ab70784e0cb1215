package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.application.Departures;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.ExpectedArrivals;
import org.flexhedra.domain.internal.control.History;
import org.flexhedra.domain.internal.control.MeanArrivals;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.Hedge;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * A request's settings for what is not known in advance: drivers who leave earlier than they said,
 * and cars that have yet to arrive. Against early leavers, a plan can keep a margin (cars are ready
 * that long before their departure), or hedge (put a price on the energy that a car would miss if
 * it left early). For cars to come, it can add stand-ins: made-up sessions that keep capacity free.
 * The hedge and the stand-ins are learnt from a history of past sessions, and this record makes
 * both for the {@link Pipeline}.
 *
 * @param shortfallPrice or NaN if none is set
 */
public record Uncertainty(
    Duration margin,
    @Nullable History history,
    double shortfallPrice,
    boolean expectsArrivals,
    Departures departures) {
  private static final String WAY_OUT =
      "Add a stated_departure column, or name it with "
          + Option.COLUMN.setTo("stated-departure=NAME")
          + ".";

  /** Nothing is uncertain. */
  public static final Uncertainty NONE =
      new Uncertainty(Duration.ZERO, null, Double.NaN, false, Departures.ACTUAL);

  public Uncertainty withHistory(@Nullable History other) {
    return new Uncertainty(margin, other, shortfallPrice, expectsArrivals, departures);
  }

  /** At a price of 0, nothing is hedged. */
  public Uncertainty withShortfallPrice(double perKwh) {
    return new Uncertainty(margin, history, perKwh, expectsArrivals, departures);
  }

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
  List<Session> standInsOf(StepGoal goal, Cars cars, boolean isLive) {
    Horizon horizon = goal.horizon;
    Market market = goal.goal.market();
    if (history == null || !(expectsArrivals || (isLive && market.isUsed()))) {
      return List.of();
    }
    History unannounced = history.withoutVehiclesDueIn(cars.fleet, horizon.openSecondOf(0));
    if (isLive && market.isUsed()) {
      return new MeanArrivals(
              unannounced,
              goal.circuits.tree,
              horizon,
              market.hasReserve() ? market.reserveDuration().toSeconds() : 0)
          .until(goal.couplesSteps() ? horizon.end() : endOfCharging(cars));
    }
    return new ExpectedArrivals(unannounced, goal.circuits.tree, isLive)
        .between(
            horizon.start().atZone(horizon.zone()),
            isLive && !goal.couplesSteps() ? endOfCharging(cars) : horizon.end());
  }

  /**
   * When the last car that has anything to take or give leaves. A car that comes later competes
   * with none of them, and a live site will plan again when it does come.
   */
  private static Instant endOfCharging(Cars cars) {
    return cars.horizon.startOf(
        IntStream.range(0, cars.size)
            .filter(car -> cars.mostKwh[car] > 0 || cars.maxDischargeKw(car) > 0)
            .map(car -> cars.last[car] + 1)
            .max()
            .orElse(0));
  }

  /** The rules of a replay. Of the history it knows only the cars that have left by its start. */
  public ReplayRules replayOf(StepGoal goal, Cars cars) {
    History past = history == null ? History.NONE : history.until(goal.horizon.start());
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
    boolean expects = expectsArrivals || goal.goal.market().isUsed();
    return new ReplayRules(
        departures,
        hedges ? shortfallPrice : 0,
        hedges && history != null ? staysOf(past, history) : null,
        expects,
        hedges || expects || departures == Departures.UNKNOWN
            ? past.joinedWith(History.of(cars.fleet).until(goal.horizon.start()))
            : History.NONE);
  }

  /** {@code past} is the part of the whole history that may be used. */
  private StatedStays staysOf(History past, History whole) {
    StatedStays stays = past.stays();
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
              + (whole.stays().statements() > 0 ? "Give a longer log of the past." : WAY_OUT)
              + (expectsArrivals
                  ? " To expect arrivals with no hedge, set " + Option.SHORTFALL_PRICE + " 0."
                  : ""));
    }
    return stays;
  }

  /** What was asked for and has no effect. */
  public List<Warning> warnings(StepGoal goal, boolean isReplay) {
    if (isReplay && departures == Departures.UNKNOWN) {
      return Double.isNaN(shortfallPrice)
          ? List.of()
          : List.of(
              new Warning(
                  Warning.Kind.NO_EFFECT,
                  Option.SHORTFALL_PRICE
                      + " has no effect, as no driver states a departure to hedge against. Leave it"
                      + " out, or set "
                      + Option.DEPARTURES
                      + " stated."));
    }
    if (asksForHedge()
        && goal.objective() != Objective.COST
        && !(expectsArrivals && Double.isNaN(shortfallPrice))) {
      return List.of(
          new Warning(
              Warning.Kind.NO_EFFECT,
              "Only the objective cost hedges against cars that leave early. Add "
                  + Option.PRICES
                  + ", or use "
                  + Option.MARGIN
                  + "."));
    }
    return isReplay
            && departures == Departures.ACTUAL
            && (!Double.isNaN(shortfallPrice)
                || (history != null && !expectsArrivals && !goal.goal.market().isUsed()))
        ? List.of(
            new Warning(
                Warning.Kind.NO_EFFECT,
                "The rolling plans are told the actual departures, and have nothing to hedge"
                    + " against. Add "
                    + Option.DEPARTURES
                    + " stated."))
        : List.of();
  }
}
