package org.flexhedra.domain.internal.control;

import org.flexhedra.domain.fleet.Session;
import org.jspecify.annotations.Nullable;

/**
 * Learns from a car's power readings whether the car follows its limit, draws less, draws nothing
 * because it is full, or draws more. The controller plans the car accordingly. One odd reading
 * means nothing, so every conclusion needs several in a row. Times are seconds since the epoch. It
 * is stored as JSON, so its fields must keep their names.
 *
 * @param streak the latest readings, if they were all odd in the same way
 * @param slowness set while the car is known to draw less than it may
 * @param rest set once the car has drawn nothing though it may, until it draws again
 * @param overdrawnKw what the car draws while it ignores its limit, or 0
 */
public record Uptake(
    @Nullable Streak streak, @Nullable Slowness slowness, @Nullable Rest rest, double overdrawnKw) {
  /** A car that draws what it is allowed. */
  public static final Uptake USUAL = new Uptake(null, null, null, 0);

  /** A car that draws less than this is not charging. */
  public static final double IDLE_KW = 0.1;

  private static final double LEAST_TELLING_LIMIT_KW = 0.5;
  private static final int READINGS_TO_CONCLUDE = 3;
  private static final int READINGS_TO_CONCLUDE_OVERDRAWING = 2;
  private static final long FIRST_REST_SECONDS = 120;
  private static final long LONGEST_REST_SECONDS = 3600;
  // Some cars take most of a minute to wake.
  private static final long WAKING_SECONDS = 60;

  /** The ways in which a reading can be odd. */
  public enum Oddity {
    NOTHING,
    TOO_LITTLE,
    TOO_MUCH
  }

  /** Some readings in a row. {@code kw} is the last. */
  public record Streak(Oddity oddity, int count, long since, double kw) {}

  /**
   * A car that drew only {@code kw}, which was this share of its limit.
   *
   * @param isProportional whether the car takes that share of any limit. Most slow cars have a top
   *     power instead
   */
  public record Slowness(double kw, double share, boolean isProportional) {}

  /**
   * A car that seems to be full gets no power until a time. Then it is tried again, in case it was
   * only waiting.
   */
  public record Rest(long until, long seconds) {}

  /**
   * The conclusions after one more reading.
   *
   * @param allowedKw the car's limit at the reading
   * @param latelyAllowedKw its highest limit of the last seconds, or infinity if that is not known
   * @param ratedKw the maximum power that the car states
   */
  public Uptake after(
      long second, double kw, double allowedKw, double latelyAllowedKw, double ratedKw) {
    if (kw > 1.1 * Math.max(0, latelyAllowedKw) + 0.3) {
      Streak longer = extended(Oddity.TOO_MUCH, second, kw);
      return new Uptake(
          longer,
          null,
          null,
          longer.count < READINGS_TO_CONCLUDE_OVERDRAWING || kw <= overdrawnKw
              ? overdrawnKw
              : 1.02 * kw);
    }
    double stillOverdrawnKw = kw > 1.1 * Math.max(0, allowedKw) + 0.3 ? overdrawnKw : 0;
    if (allowedKw < LEAST_TELLING_LIMIT_KW) {
      return new Uptake(null, slowness, rest, stillOverdrawnKw);
    }
    if (kw < IDLE_KW) {
      return afterDrawingNothing(extended(Oddity.NOTHING, second, kw), second);
    }
    double expectedKw = expectedKw(allowedKw);
    if (kw < 0.9 * expectedKw - IDLE_KW) {
      Streak longer = extended(Oddity.TOO_LITTLE, second, kw);
      return longer.count < READINGS_TO_CONCLUDE
          ? new Uptake(longer, slowness, null, 0)
          : new Uptake(null, slownessOf(kw, allowedKw, ratedKw), null, 0);
    }
    // A car may still be following the higher limit that it had a moment ago.
    boolean hasSpedUp = kw > 1.03 * expectedKw(Math.max(allowedKw, latelyAllowedKw)) + IDLE_KW / 2;
    return new Uptake(null, hasSpedUp ? null : slowness, null, stillOverdrawnKw);
  }

  private Streak extended(Oddity oddity, long second, double kw) {
    if (streak == null || streak.oddity != oddity) {
      return new Streak(oddity, 1, second, kw);
    }
    boolean isRampingUp = oddity == Oddity.TOO_LITTLE && kw > 1.1 * streak.kw + IDLE_KW;
    return isRampingUp
        ? new Streak(oddity, 1, second, kw)
        : new Streak(oddity, streak.count + 1, streak.since, kw);
  }

  private Uptake afterDrawingNothing(Streak idle, long second) {
    if (idle.count < READINGS_TO_CONCLUDE
        || (rest != null && second - idle.since < WAKING_SECONDS)) {
      return new Uptake(idle, slowness, rest, 0);
    }
    long seconds =
        rest == null ? FIRST_REST_SECONDS : Math.min(LONGEST_REST_SECONDS, 4 * rest.seconds);
    return new Uptake(null, slowness, new Rest(second + seconds, seconds), 0);
  }

  /**
   * Tells a car with a top power from one that takes a share of any limit, which a lower limit
   * would starve. A car that takes the same share of a lower limit is of the second kind. So is one
   * that is first seen to be slow below its rated power, until a higher limit shows otherwise.
   */
  private Slowness slownessOf(double kw, double allowedKw, double ratedKw) {
    double share = kw / allowedKw;
    boolean isProportional =
        slowness == null
            ? allowedKw < 0.95 * ratedKw
            : share < 0.8
                && kw < 0.9 * slowness.kw
                && Math.abs(share - slowness.share) < 0.1 * share;
    return new Slowness(kw, share, isProportional);
  }

  /** What the car is expected to draw under a limit. */
  public double expectedKw(double allowedKw) {
    if (slowness == null || allowedKw <= 0) {
      return allowedKw;
    }
    return slowness.isProportional ? slowness.share * allowedKw : Math.min(slowness.kw, allowedKw);
  }

  /**
   * The highest limit that is worth giving the car. It is a little above what a slow car draws, so
   * that the car can show when it speeds up.
   */
  public double usefulKw(Session session) {
    return slowness == null || slowness.isProportional
        ? session.maxPowerKw()
        : Math.min(
            session.maxPowerKw(), Math.max(session.minPowerKw(), 1.05 * slowness.kw + IDLE_KW));
  }

  /** Whether the car is taken to be full at a second. */
  public boolean restsAt(long second) {
    return rest != null && second < rest.until;
  }
}
