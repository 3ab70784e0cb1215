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
  private static final Duration LEAST_GRACE = Duration.ofMillis(200);

  private final LongSupplier nanoClock;
  private final long endNanos;
  private final long graceNanos;

  private Deadline(LongSupplier nanoClock, long endNanos, long graceNanos) {
    this.nanoClock = nanoClock;
    this.endNanos = endNanos;
    this.graceNanos = graceNanos;
  }

  public static Deadline none() {
    return after(FOR_EVER, () -> 0);
  }

  public static Deadline after(Duration limit, LongSupplier nanoClock) {
    long nanos = (limit.compareTo(FOR_EVER) > 0 ? FOR_EVER : limit).toNanos();
    return new Deadline(
        nanoClock, nanoClock.getAsLong() + nanos, nanos / 10 + LEAST_GRACE.toNanos());
  }

  /**
   * Whether the time is up.
   *
   * @throws CancellationException if the thread was interrupted
   */
  public boolean passed() {
    return remaining().isZero();
  }

  /**
   * Whether the time has been up for a tenth of the limit. Even work that would turn a result into
   * a plan must then stop.
   */
  public boolean isOverdue() {
    return passed() && nanoClock.getAsLong() - endNanos > graceNanos;
  }

  /** Stops work that has no result unless it ends, once that is {@linkplain #isOverdue overdue}. */
  public void requireNotOverdue() {
    if (isOverdue()) {
      throw noPlanInTime();
    }
  }

  /** This deadline for work that is so small that it may always be finished. */
  public Deadline neverOverdue() {
    return new Deadline(nanoClock, endNanos, Long.MAX_VALUE);
  }

  /** This deadline, brought forward to leave time for what must follow. */
  public Deadline earlierBy(Duration time) {
    return new Deadline(
        nanoClock, endNanos - time.toNanos(), Math.max(graceNanos, graceNanos + time.toNanos()));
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
