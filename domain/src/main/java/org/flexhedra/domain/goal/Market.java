package org.flexhedra.domain.goal;

import java.time.Duration;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Times;

/**
 * What an aggregator has bought and sold ahead for its fleet: a position, which is the load that it
 * bought, and reserve, which is its promise to cut the load when it is called.
 *
 * @param buyPrice what a kWh above the position costs, if not its price
 * @param sellPrice what a kWh below the position earns, if not its price
 * @param reserveKw the reserve that is sold already
 * @param reservePrice what one more kW of reserve earns in an hour
 * @param reserveBlock the time for which reserve is constant
 * @param reserveDuration how long a call may last
 */
@Internal
public record Market(
    Optional<Series> positionKw,
    Optional<Series> buyPrice,
    Optional<Series> sellPrice,
    Optional<Series> reserveKw,
    Optional<Series> reservePrice,
    Duration reserveBlock,
    Duration reserveDuration) {
  public static final Duration USUAL_BLOCK = Duration.ofHours(1);
  public static final Duration USUAL_DURATION = Duration.ofMinutes(30);

  /** Whether reserve is sold, or has a price. */
  public boolean hasReserve() {
    return reserveKw.isPresent() || reservePrice.isPresent();
  }

  /** Whether there is a position or reserve. */
  public boolean isUsed() {
    return positionKw.isPresent() || hasReserve();
  }

  /** Refuses what does not go with the rest of a goal. */
  void check(Goal goal) {
    if (positionKw.isEmpty() && (buyPrice.isPresent() || sellPrice.isPresent())) {
      throw new InvalidInputException(
          (buyPrice.isPresent() ? Option.BUY_PRICE : Option.SELL_PRICE)
              + " prices the difference from a position, and there is none. Add "
              + Option.POSITION
              + ".");
    }
    if (positionKw.isPresent() && goal.exportPrice().isPresent()) {
      throw new InvalidInputException(
          "With "
              + Option.POSITION
              + ", all energy below the position earns "
              + Option.SELL_PRICE
              + ". Give that in place of "
              + Option.EXPORT_PRICE
              + ".");
    }
    if (hasReserve() && goal.objective() != Objective.COST) {
      throw new InvalidInputException(
          "Only the objective cost holds reserve. Leave out "
              + (goal.signalKw().isPresent() ? Option.SIGNAL : Option.OBJECTIVE)
              + ", and give a load that must be followed as "
              + Option.POSITION
              + ".");
    }
  }

  /** Refuses a time that can be no block and no call. */
  public static Duration checked(Option option, Duration time) {
    if (time.compareTo(Duration.ofMinutes(1)) < 0 || time.compareTo(Duration.ofDays(7)) > 0) {
      throw new InvalidInputException(
          option
              + " "
              + Times.format(time)
              + " is out of range. Give a time from 1m to 168h, like 30m.");
    }
    return time;
  }
}
