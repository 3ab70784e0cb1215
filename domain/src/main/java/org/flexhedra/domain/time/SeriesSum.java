package org.flexhedra.domain.time;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.Internal;

/**
 * The sum of two series, such as two phases of a meter. It has a value only where both have one.
 */
@Internal
public final class SeriesSum implements Series {
  private final Series first;
  private final Series second;

  /** Adds two series, whose rows need not start at the same times. */
  public SeriesSum(Series first, Series second) {
    this.first = first;
    this.second = second;
  }

  @Override
  public double[] meanPerStep(Horizon horizon) {
    double[] sums = first.meanPerStep(horizon);
    double[] others = second.meanPerStep(horizon);
    Arrays.setAll(sums, step -> sum(sums[step], others[step]));
    return sums;
  }

  @Override
  public Staircase staircase(Horizon horizon) {
    return first.staircase(horizon).combinedWith(second.staircase(horizon), SeriesSum::sum);
  }

  @Override
  public Optional<Duration> resolution() {
    return Stream.of(first, second)
        .flatMap(series -> series.resolution().stream())
        .map(Duration::toSeconds)
        .reduce((one, other) -> Spacing.usableStep(Spacing.commonDivisor(one, other)))
        .map(Duration::ofSeconds);
  }

  @Override
  public Optional<Instant> boundaryNear(ZonedDateTime time) {
    return first.boundaryNear(time).or(() -> second.boundaryNear(time));
  }

  @Override
  public boolean changesWithinSteps(Horizon horizon) {
    return first.changesWithinSteps(horizon) || second.changesWithinSteps(horizon);
  }

  @Override
  public Optional<Interval> span() {
    return Stream.of(first, second)
        .flatMap(series -> series.span().stream())
        .reduce(SeriesSum::shared);
  }

  // Parts that never meet are refused by any horizon, with the times of the part that is missing.
  private static Interval shared(Interval one, Interval other) {
    Instant start = Collections.max(List.of(one.start(), other.start()));
    Instant end = Collections.min(List.of(one.end(), other.end()));
    return start.isBefore(end) ? new Interval(start, end) : one;
  }

  // In decimal, so that 0.1 and 0.2 make the very price that 0.3 is.
  private static double sum(double one, double other) {
    return BigDecimal.valueOf(one).add(BigDecimal.valueOf(other)).doubleValue();
  }
}
