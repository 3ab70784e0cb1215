package org.flexhedra.domain.internal.control;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Staircase;

/**
 * A configured power limit or load forecast with a correction for certain times, such as "100 kW,
 * but at most 60 kW from 17:00 to 19:00". A live site is planned on these, so that its plan allows
 * for temporary limits and meter readings.
 *
 * <p>{@link ReportedGoal} makes them. Each wraps the configured series, and adds to it, subtracts
 * from it or caps it, exact to the second.
 */
final class ChangedSeries implements Series {
  private final Series given;
  private final List<PowerSpan> spans;
  private final DoubleBinaryOperator change;
  private final double neutral;

  /** {@code change} takes the given value and a span's. With {@code neutral} it changes nothing. */
  private ChangedSeries(
      Series given, List<PowerSpan> spans, DoubleBinaryOperator change, double neutral) {
    this.given = given;
    this.spans = spans;
    this.change = change;
    this.neutral = neutral;
  }

  static Series plus(Series given, List<PowerSpan> spans) {
    return new ChangedSeries(given, spans, Double::sum, 0);
  }

  /** The limit less a power, and never below 0. */
  static Series less(Series limit, double kw) {
    return new ChangedSeries(
        limit,
        List.of(new PowerSpan(Long.MIN_VALUE, Long.MAX_VALUE, kw)),
        (own, less) -> Math.max(0, own - less),
        0);
  }

  static Series atMost(Series given, PowerSpan span) {
    return new ChangedSeries(given, List.of(span), Math::min, Double.POSITIVE_INFINITY);
  }

  @Override
  public Staircase staircase(Horizon horizon) {
    long open = horizon.openSecondOf(0);
    long close = horizon.openSecondOf(horizon.steps());
    Staircase.Builder changes = new Staircase.Builder(open);
    for (PowerSpan span : PowerSpan.between(spans, open, close)) {
      changes.holdUntil(span.start(), neutral);
      changes.holdUntil(span.end(), span.kw());
    }
    changes.holdUntil(close, neutral);
    return given.staircase(horizon).combinedWith(changes.build(), change);
  }

  /**
   * A step that has a limit for only part of its time has no finite mean, and takes the mean of
   * that part.
   */
  @Override
  public double[] meanPerStep(Horizon horizon) {
    double[] means = given.meanPerStep(horizon);
    List<PowerSpan> stairs = PowerSpan.listOf(staircase(horizon));
    for (int step = 0; step < means.length; step++) {
      List<PowerSpan> finite =
          PowerSpan.between(stairs, horizon.openSecondOf(step), horizon.openSecondOf(step + 1));
      finite.removeIf(span -> Double.isInfinite(span.kw()));
      long seconds = finite.stream().mapToLong(PowerSpan::seconds).sum();
      means[step] = seconds > 0 ? 3600 * PowerSpan.kwhOf(finite) / seconds : means[step];
    }
    return means;
  }

  @Override
  public Optional<Duration> resolution() {
    return given.resolution();
  }
}
