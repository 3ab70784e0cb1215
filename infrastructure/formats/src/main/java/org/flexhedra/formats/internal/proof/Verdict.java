package org.flexhedra.formats.internal.proof;

import java.util.OptionalDouble;

/** What checking a plan's folder has shown. */
public sealed interface Verdict {
  /** The first thing that is wrong. */
  record Fails(String problem) implements Verdict {}

  /**
   * The plan and its proof hold.
   *
   * @param cars its batteries count too
   * @param expected the cars that it keeps room for
   * @param roundingOfGap how much of a gap the files' decimals could explain
   * @param isRoomAveraged whether an older release averaged a hard limit's room over each minute
   * @param reserveShortKw the most by which sold reserve is not held, if the plan has reserve
   */
  record Holds(
      String objective,
      double value,
      double lowerBound,
      double gap,
      double claimedGap,
      double roundingOfGap,
      int cars,
      int expected,
      int shortCars,
      double shortfallKwh,
      boolean hasHardLimit,
      boolean isRoomAveraged,
      int limitsInAmperes,
      OptionalDouble reserveShortKw)
      implements Verdict {}
}
