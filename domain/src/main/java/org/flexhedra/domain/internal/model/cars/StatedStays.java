package org.flexhedra.domain.internal.model.cars;

import java.time.Instant;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Session;

/** What a history says of drivers' words: each one's real stay over the stay that they stated. */
public final class StatedStays {
  /** Fewer statements than this say little. */
  public static final int LEAST_STATEMENTS = 20;

  private final double[] risingShares;

  private StatedStays(double[] risingShares) {
    this.risingShares = risingShares;
  }

  /** Those of the sessions that made a statement. */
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

  /** From each driver's real stay over the stated one. */
  public static StatedStays ofShares(DoubleStream shares) {
    return new StatedStays(shares.sorted().toArray());
  }

  public DoubleStream shares() {
    return Arrays.stream(risingShares);
  }

  private static double secondsUntil(Session session, Instant time) {
    return (double) (time.getEpochSecond() - session.arrival().getEpochSecond());
  }

  /** These and some more. */
  public StatedStays plus(StatedStays more) {
    return more.statements() == 0 ? this : ofShares(DoubleStream.concat(shares(), more.shares()));
  }

  public int statements() {
    return risingShares.length;
  }

  /** The drivers who left before their word. */
  public int early() {
    return goneBy(Math.nextDown(1.0));
  }

  /** The drivers who had left by this share of their stated stay. */
  int goneBy(double share) {
    int low = 0;
    int high = risingShares.length;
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
