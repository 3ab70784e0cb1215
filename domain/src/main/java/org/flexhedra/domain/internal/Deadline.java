package org.flexhedra.domain.internal;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.function.LongSupplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;

/**
 * The time by which an optimisation must stop. Every query also checks whether the thread was
 * interrupted, so a loop that polls its deadline can be cancelled.
 */
public final class Deadline {
  private static final Duration FOR_EVER = Duration.ofDays(36_500);

  private final LongSupplier nanoClock;
  private final long endNanos;

  private Deadline(Duration limit, LongSupplier nanoClock) {
    this.nanoClock = nanoClock;
    this.endNanos =
        nanoClock.getAsLong() + (limit.compareTo(FOR_EVER) > 0 ? FOR_EVER : limit).toNanos();
  }

  public static Deadline none() {
    return after(FOR_EVER, () -> 0);
  }

  public static Deadline after(Duration limit, LongSupplier nanoClock) {
    return new Deadline(limit, nanoClock);
  }

  /**
   * Whether the time is up.
   *
   * @throws CancellationException if the thread was interrupted
   */
  public boolean passed() {
    return remaining().isZero();
  }

  /** Whether there is a limit at all. */
  public boolean isSet() {
    return remaining().compareTo(FOR_EVER.dividedBy(2)) < 0;
  }

  /** This deadline, postponed if necessary so that at least {@code time} remains. */
  public Deadline leavingAtLeast(Duration time) {
    return remaining().compareTo(time) < 0 ? after(time, nanoClock) : this;
  }

  /** The time that is left, or zero. */
  public Duration remaining() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("Planning was interrupted.");
    }
    return Duration.ofNanos(Math.max(0, endNanos - nanoClock.getAsLong()));
  }

  /** The error for a run whose time ran out before it had any plan. */
  public static InvalidInputException noPlanInTime() {
    return new InvalidInputException(
        ErrorKind.NO_PLAN,
        "The time ran out before the method had a plan that serves every car within the limits."
            + " Raise "
            + Option.TIME_LIMIT
            + ", or set a longer "
            + Option.STEP
            + ".");
  }
}
