package org.flexhedra.application.internal.control;

import java.util.List;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;

/**
 * A power limit that was too low to charge all the cars in a live site's last plan, with how high
 * it would have to be. The dashboard shows it as the reason why a car will not be ready. Times are
 * seconds since the epoch. It is stored as JSON, so its fields must keep their names.
 *
 * @param circuit empty for the connection
 * @param from the start of the first congested time
 * @param to the end of the last
 * @param enoughKw the least limit that serves the cars, rounded up to a figure that one would type
 * @param mayNeedMore whether that figure leaves out a hard limit, or the time after the horizon
 * @param enoughA if the limit that is too low is in amperes, the least one that serves the cars.
 *     Else it is 0
 */
public record TightLimit(
    String circuit, long from, long to, double enoughKw, boolean mayNeedMore, double enoughA) {
  private static final int MOST_KEPT = 50;

  // The search for a least limit ends a hair above it.
  private static final double NOISE_KW = 1e-3;

  /** The worst of a plan's congestions. */
  static List<TightLimit> listOf(
      List<Congestion> congestions, Horizon horizon, boolean mayNeedMore) {
    return congestions.stream()
        .limit(MOST_KEPT)
        .map(
            congestion -> {
              List<Interval> times =
                  congestion.times().isEmpty()
                      ? List.of(new Interval(horizon.start(), horizon.end()))
                      : congestion.times();
              double perKw = congestion.leastLimitKw() < 100 ? 10 : 1;
              return new TightLimit(
                  congestion.circuit().orElse(""),
                  times.get(0).start().getEpochSecond(),
                  times.get(times.size() - 1).end().getEpochSecond(),
                  Math.ceil(perKw * (congestion.leastLimitKw() - NOISE_KW)) / perKw,
                  mayNeedMore,
                  congestion.leastLimitA().orElse(0));
            })
        .toList();
  }

  public boolean isInAmperes() {
    return enoughA > 0;
  }
}
