package org.flexhedra.domain.time;

import java.util.Arrays;
import org.flexhedra.domain.internal.Internal;

/**
 * Decides how long rows with no end hold. A series that mostly keeps a pace has a gap where it
 * misses a beat. One that does not was written by hand, and each row holds until the next.
 */
@Internal
public final class Spacing {
  private static final long MINUTE = 60;
  private static final long QUARTER = 900;
  private static final long HOUR = 3600;
  private static final int STEADY_RUN = 3;

  private Spacing() {}

  /** The seconds for which the row at each of these increasing times holds. */
  public static long[] holdSeconds(long[] starts) {
    int count = starts.length - 1;
    if (count == 0) {
      return new long[] {HOUR};
    }
    long[] distances = new long[count];
    Arrays.setAll(distances, row -> starts[row + 1] - starts[row]);
    long[] holds = Arrays.copyOf(distances, count + 1);
    boolean[] steady = steady(distances);
    if (keepsPace(distances, steady)) {
      cutAtGaps(holds, steady);
    }
    holds[count] = holds[count - 1];
    return holds;
  }

  /** The seconds for which the row that ends at each of these increasing times has held. */
  public static long[] heldSeconds(long[] ends) {
    long[] mirrored = new long[ends.length];
    Arrays.setAll(mirrored, row -> -ends[ends.length - 1 - row]);
    long[] holds = holdSeconds(mirrored);
    Arrays.setAll(mirrored, row -> holds[ends.length - 1 - row]);
    return mirrored;
  }

  /** The greatest number that divides both. */
  public static long commonDivisor(long first, long second) {
    return second == 0 ? Math.abs(first) : commonDivisor(second, first % second);
  }

  /** Changes at odd seconds are a meter's jitter, and no reason to plan by the second. */
  static long usableStep(long seconds) {
    return seconds < MINUTE ? QUARTER : seconds;
  }

  private static boolean[] steady(long[] distances) {
    long usual = usualShortDistance(distances);
    boolean[] steady = new boolean[distances.length];
    int from = 0;
    while (from < distances.length) {
      int to = from;
      while (to < distances.length && distances[to] == distances[from]) {
        to++;
      }
      boolean isSteady =
          to - from >= STEADY_RUN || distances[from] == usual || isHourlyEdge(distances, from, to);
      Arrays.fill(steady, from, to, isSteady);
      from = to;
    }
    return steady;
  }

  // Markets went from hours to quarters, so a series may open or close with a few hours.
  private static boolean isHourlyEdge(long[] distances, int from, int to) {
    boolean opens = from == 0;
    boolean closes = to == distances.length;
    return distances[from] == HOUR
        && (to - from > 1 ? opens || closes : opens && !closes && distances[to] == QUARTER);
  }

  /** The distance of up to an hour that more than half of the rows keep, or 0. */
  private static long usualShortDistance(long[] distances) {
    long[] sorted = distances.clone();
    Arrays.sort(sorted);
    long median = sorted[sorted.length / 2];
    long count = Arrays.stream(sorted).filter(distance -> distance == median).count();
    return median <= HOUR && 2 * count > sorted.length ? median : 0;
  }

  private static boolean keepsPace(long[] distances, boolean[] steady) {
    long steadyRows = 0;
    long steadySeconds = 0;
    long seconds = 0;
    for (int row = 0; row < distances.length; row++) {
      seconds += distances[row];
      if (steady[row]) {
        steadyRows++;
        steadySeconds += distances[row];
      }
    }
    return 4 * steadyRows >= 3L * distances.length
        || (2 * steadyRows > distances.length && 4 * steadySeconds >= seconds);
  }

  private static void cutAtGaps(long[] holds, boolean[] steady) {
    long[] paceAfter = new long[steady.length + 1];
    for (int row = steady.length - 1; row >= 0; row--) {
      paceAfter[row] = steady[row] ? holds[row] : paceAfter[row + 1];
    }
    long paceBefore = 0;
    for (int row = 0; row < steady.length; row++) {
      if (steady[row]) {
        paceBefore = holds[row];
      } else if (holds[row] >= 2 * Math.max(paceBefore, paceAfter[row])) {
        holds[row] = paceBefore > 0 ? paceBefore : paceAfter[row];
      }
    }
  }
}
