package org.flexhedra.domain.time;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Internal;

/**
 * A series that need not cover the time that it is asked for, such as a position that was bought
 * only for today. It is 0 wherever it has no value.
 */
@Internal
public final class PartialSeries implements Series {
  private final Series given;
  private final Optional<Interval> span;

  public PartialSeries(Series given) {
    this.given = given;
    span = given.span();
  }

  /** Whether a series has a value throughout each step. Only a partial series may lack one. */
  public static boolean[] coverOf(Series series, Horizon horizon) {
    boolean[] covered = new boolean[horizon.steps()];
    Arrays.fill(covered, true);
    if (series instanceof PartialSeries partial) {
      Staircase stairs = partial.withGaps(horizon);
      for (int stair = 0; stair < stairs.size(); stair++) {
        if (Double.isNaN(stairs.valueOf(stair))) {
          Arrays.fill(
              covered,
              horizon.stepAtSecond(stairs.startOf(stair)),
              horizon.stepAtSecond(stairs.startOf(stair + 1) - 1) + 1,
              false);
        }
      }
    }
    return covered;
  }

  @Override
  public double[] meanPerStep(Horizon horizon) {
    Staircase stairs = staircase(horizon);
    StepMeans means = new StepMeans(horizon);
    for (int stair = 0; stair < stairs.size(); stair++) {
      means.holdUntil(stairs.startOf(stair + 1), stairs.valueOf(stair));
    }
    return means.values();
  }

  @Override
  public Staircase staircase(Horizon horizon) {
    Staircase stairs = withGaps(horizon);
    return stairs.combinedWith(stairs, (value, same) -> Double.isNaN(value) ? 0 : value);
  }

  @Override
  public Optional<Duration> resolution() {
    return given.resolution();
  }

  /** The values to the second, with NaN where there is none. */
  public Staircase withGaps(Horizon horizon) {
    long open = horizon.openSecondOf(0);
    long close = horizon.openSecondOf(horizon.steps());
    long from = Math.max(open, span.map(own -> own.start().getEpochSecond()).orElse(open));
    long to = Math.min(close, span.map(own -> own.end().getEpochSecond()).orElse(close));
    Staircase.Builder stairs = new Staircase.Builder(open);
    if (from < to) {
      stairs.holdUntil(from, Double.NaN);
      add(stairs, horizon, from, to);
    }
    stairs.holdUntil(close, Double.NaN);
    return stairs.build();
  }

  /** Adds the values between two seconds. It finds the steps with a gap by halving. */
  private void add(Staircase.Builder stairs, Horizon horizon, long from, long to) {
    int first = horizon.stepAtSecond(from);
    int end = horizon.stepAtSecond(to - 1) + 1;
    try {
      Staircase own =
          given.staircase(
              horizon
                  .part(first, end, 1)
                  .openBetween(Instant.ofEpochSecond(from), Instant.ofEpochSecond(to)));
      for (int stair = 0; stair < own.size(); stair++) {
        stairs.holdUntil(own.startOf(stair + 1), own.valueOf(stair));
      }
    } catch (InvalidInputException gap) {
      if (end - first == 1) {
        stairs.holdUntil(to, Double.NaN);
        return;
      }
      long middle = horizon.startSecondOf((first + end) / 2);
      add(stairs, horizon, from, middle);
      add(stairs, horizon, middle, to);
    }
  }
}
