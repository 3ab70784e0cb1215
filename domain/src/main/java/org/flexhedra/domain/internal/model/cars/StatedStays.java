package org.flexhedra.domain.internal.model.cars;

import java.time.Instant;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Session;

/**
 * A history of how reliable drivers' stated departure times have been. From it, a {@link Hedge}
 * estimates the chance that a car leaves early. For each past session with a stated departure, it
 * holds a <em>share</em>: the real stay divided by the stated stay.
 */
public final class StatedStays {
  /** A history with fewer statements than this is too small to learn from. */
  public static final int LEAST_STATEMENTS = 20;

  private final double[] risingShares;

  private StatedStays(double[] risingShares) {
    this.risingShares = risingShares;
  }

  /** The shares of the sessions that have a stated departure. */
  public static StatedStays of(Stream<Session> sessions) {
    return ofShares(
        sessions.flatMapToDouble(
            session ->
                session.statedDeparture().stream()
                    .mapToDouble(
                        stated ->
                            secondsUntil(session, session.departure())
                                / secondsUntil(session, stated))));
  }

  /** A history from each driver's real stay divided by the stated stay. */
  public static StatedStays ofShares(DoubleStream shares) {
    return new StatedStays(shares.sorted().toArray());
  }

  public DoubleStream shares() {
    return Arrays.stream(risingShares);
  }

  private static double secondsUntil(Session session, Instant time) {
    return (double) (time.getEpochSecond() - session.arrival().getEpochSecond());
  }

  /** Both histories together. */
  public StatedStays plus(StatedStays more) {
    return more.statements() == 0 ? this : ofShares(DoubleStream.concat(shares(), more.shares()));
  }

  public int statements() {
    return risingShares.length;
  }

  /** The number of drivers who left before their stated departure. */
  public int early() {
    return goneBy(Math.nextDown(1.0), 0);
  }

  /**
   * The number of drivers who had left by this share of their stated stay, which is known to be at
   * least {@code least}.
   */
  int goneBy(double share, int least) {
    int low = least;
    int high = low < risingShares.length && risingShares[low] > share ? low : risingShares.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (risingShares[middle] > share) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
