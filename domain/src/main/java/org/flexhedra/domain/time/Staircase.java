package org.flexhedra.domain.time;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.flexhedra.domain.internal.Internal;

/**
 * The values of a series to the second, while a horizon is open. Each stair holds one value from
 * its start until the next stair's, and neighbours differ.
 */
@Internal
public final class Staircase {
  // One more second than there are values: the last is the end.
  private final long[] seconds;
  private final double[] values;

  private Staircase(long[] seconds, double[] values) {
    this.seconds = seconds;
    this.values = values;
  }

  /** A value for each step of a horizon. */
  public static Staircase ofSteps(Horizon horizon, double[] values) {
    Builder stairs = new Builder(horizon.openSecondOf(0));
    for (int step = 0; step < values.length; step++) {
      stairs.holdUntil(horizon.openSecondOf(step + 1), values[step]);
    }
    return stairs.build();
  }

  /** The number of stairs. */
  public int size() {
    return values.length;
  }

  /** When a stair starts, in seconds since the epoch. Stair {@link #size} starts at the end. */
  public long startOf(int stair) {
    return seconds[stair];
  }

  /** The value of a stair. */
  public double valueOf(int stair) {
    return values[stair];
  }

  /** The seconds at which the value changes. */
  public LongStream changes() {
    return Arrays.stream(seconds, 1, Math.max(1, values.length));
  }

  /** The stairs of a shorter horizon. */
  public Staircase during(Horizon part) {
    long start = part.openSecondOf(0);
    long end = part.openSecondOf(part.steps());
    int found = Arrays.binarySearch(seconds, start);
    Builder stairs = new Builder(start);
    for (int stair = found >= 0 ? found : -found - 2; seconds[stair] < end; stair++) {
      stairs.holdUntil(Math.min(end, seconds[stair + 1]), values[stair]);
    }
    return stairs.build();
  }

  /** Combines the values of two staircases that cover the same time, second by second. */
  public Staircase combinedWith(Staircase other, DoubleBinaryOperator combine) {
    Builder stairs = new Builder(seconds[0]);
    int own = 0;
    int theirs = 0;
    while (own < size() && theirs < other.size()) {
      long end = Math.min(seconds[own + 1], other.seconds[theirs + 1]);
      stairs.holdUntil(end, combine.applyAsDouble(values[own], other.values[theirs]));
      own += seconds[own + 1] == end ? 1 : 0;
      theirs += other.seconds[theirs + 1] == end ? 1 : 0;
    }
    return stairs.build();
  }

  /** Collects values in order of time. */
  public static final class Builder {
    private final LongStream.Builder seconds = LongStream.builder();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private long now;
    private double last = Double.NaN;

    /** Starts at a second since the epoch. */
    public Builder(long start) {
      now = start;
    }

    /** Lets a value hold from the end of the last value until {@code second}. */
    public void holdUntil(long second, double value) {
      if (second > now) {
        if (value != last) {
          seconds.add(now);
          values.add(value);
          last = value;
        }
        now = second;
      }
    }

    /** The staircase. */
    public Staircase build() {
      return new Staircase(seconds.add(now).build().toArray(), values.build().toArray());
    }
  }
}
