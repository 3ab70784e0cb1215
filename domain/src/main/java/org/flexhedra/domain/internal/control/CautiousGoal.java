package org.flexhedra.domain.internal.control;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.PartialSeries;
import org.flexhedra.domain.time.Series;
import org.flexhedra.domain.time.Staircase;

/**
 * Fills the gaps in a live site's prices, power limits and forecasts, since the site must be
 * planned even when those have run out. A gap takes the most cautious known value, such as the
 * highest price or the lowest limit.
 */
public final class CautiousGoal {
  private static final long DAY = 86_400;
  private static final int QUARTER = 900;

  public final Goal goal;

  /** The series that lack a value, each with the first time at which it does. */
  public final List<Gap> gaps = new ArrayList<>();

  private final Horizon horizon;

  /** A series with no value from some second on. {@code takesHighest} tells what stands in. */
  public record Gap(Option series, long second, boolean takesHighest) {}

  public CautiousGoal(Goal given, Horizon horizon) {
    this.horizon = horizon;
    Goal.Builder own = Goal.builder().goal(given);
    given.prices().ifPresent(series -> own.prices(filled(series, Option.PRICES, true)));
    given
        .exportPrice()
        .ifPresent(series -> own.exportPrice(filled(series, Option.EXPORT_PRICE, false)));
    given
        .priceSlope()
        .ifPresent(series -> own.priceSlope(filled(series, Option.PRICE_SLOPE, true)));
    given.signalKw().ifPresent(series -> own.signal(filled(series, Option.SIGNAL, false)));
    given.baseLoadKw().ifPresent(series -> own.baseLoad(filled(series, Option.BASE_LOAD, true)));
    given
        .generationKw()
        .ifPresent(series -> own.generation(filled(series, Option.GENERATION, false)));
    given.limitKw().ifPresent(series -> own.limit(filled(series, Option.LIMIT, false)));
    given
        .exportLimitKw()
        .ifPresent(series -> own.exportLimit(filled(series, Option.EXPORT_LIMIT, false)));
    given
        .circuitLoadsKw()
        .forEach(
            (name, series) -> own.circuitLoad(name, filled(series, Option.CIRCUIT_LOAD, true)));
    given
        .circuitLimitsKw()
        .forEach(
            (name, series) -> own.circuitLimit(name, filled(series, Option.CIRCUIT_LIMIT, false)));
    fillMarket(given.market(), own);
    goal = own.build();
  }

  /** Where the position or the sold reserve has no value, nothing was bought or sold. */
  private void fillMarket(Market market, Goal.Builder own) {
    market.reserveKw().map(PartialSeries::new).ifPresent(own::reserve);
    market
        .positionKw()
        .map(PartialSeries::new)
        .ifPresent(
            position -> {
              own.position(position);
              market
                  .buyPrice()
                  .ifPresent(series -> own.buyPrice(filled(series, Option.BUY_PRICE, true)));
              market
                  .sellPrice()
                  .ifPresent(series -> own.sellPrice(filled(series, Option.SELL_PRICE, false)));
              // These two prices play no part where there is no position.
              boolean[] isBought = PartialSeries.coverOf(position, horizon);
              gaps.removeIf(
                  gap ->
                      (gap.series == Option.BUY_PRICE || gap.series == Option.SELL_PRICE)
                          && !isBought[horizon.stepAtSecond(gap.second)]);
            });
  }

  private Series filled(Series series, Option option, boolean takesHighest) {
    double[] known = knownOn(series, horizon);
    OptionalInt gap =
        IntStream.range(0, known.length).filter(step -> Double.isNaN(known[step])).findFirst();
    DoubleSummaryStatistics seen =
        gap.isEmpty()
            ? new DoubleSummaryStatistics()
            : DoubleStream.concat(Arrays.stream(known), nearestDay(series))
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
    if (seen.getCount() == 0) {
      return series;
    }
    gaps.add(new Gap(option, horizon.openSecondOf(gap.getAsInt()), takesHighest));
    double cautious = takesHighest ? seen.getMax() : seen.getMin();
    return new Series() {
      @Override
      public double[] meanPerStep(Horizon steps) {
        return Arrays.stream(knownOn(series, steps))
            .map(value -> Double.isNaN(value) ? cautious : value)
            .toArray();
      }

      @Override
      public Staircase staircase(Horizon steps) {
        return filledStaircase(series, steps, cautious);
      }

      @Override
      public Optional<Duration> resolution() {
        return series.resolution();
      }
    };
  }

  /** The series to the second, with the cautious value in each step that it does not cover. */
  private static Staircase filledStaircase(Series series, Horizon steps, double cautious) {
    double[] known = knownOn(series, steps);
    Staircase.Builder stairs = new Staircase.Builder(steps.openSecondOf(0));
    for (int from = 0, to = 1; to <= known.length; to++) {
      if (to == known.length || Double.isNaN(known[to]) != Double.isNaN(known[from])) {
        if (!Double.isNaN(known[from])) {
          Staircase own = series.staircase(steps.part(from, to, 1));
          IntStream.range(0, own.size())
              .forEach(stair -> stairs.holdUntil(own.startOf(stair + 1), own.valueOf(stair)));
        }
        stairs.holdUntil(steps.openSecondOf(to), cautious);
        from = to;
      }
    }
    return stairs.build();
  }

  /** The values of the series' last day, or of its first if it is still to begin. */
  private DoubleStream nearestDay(Series series) {
    return series.span().stream()
        .flatMapToDouble(
            span -> {
              long first = span.start().getEpochSecond();
              long last = span.end().getEpochSecond();
              long from = first > horizon.openSecondOf(0) ? first : Math.max(first, last - DAY);
              Horizon day =
                  Horizon.of(
                      Instant.ofEpochSecond(from),
                      Instant.ofEpochSecond(from + DAY),
                      Duration.ofSeconds(QUARTER));
              return Arrays.stream(
                  knownOn(
                      series,
                      day.openBetween(Instant.ofEpochSecond(from), Instant.ofEpochSecond(last))));
            });
  }

  /** Each step's mean, or NaN where the series has none. */
  private static double[] knownOn(Series series, Horizon steps) {
    double[] values = Vectors.filled(steps.steps(), Double.NaN);
    long first = series.span().map(span -> span.start().getEpochSecond()).orElse(Long.MIN_VALUE);
    long last = series.span().map(span -> span.end().getEpochSecond()).orElse(Long.MAX_VALUE);
    int[] inside =
        IntStream.range(0, values.length)
            .filter(
                step ->
                    steps.openShare(step) > 0
                        && steps.openSecondOf(step) >= first
                        && steps.openSecondOf(step + 1) <= last)
            .toArray();
    if (inside.length > 0) {
      fill(values, series, steps, inside[0], inside[inside.length - 1] + 1);
    }
    return values;
  }

  private static void fill(double[] values, Series series, Horizon steps, int from, int to) {
    try {
      System.arraycopy(series.meanPerStep(steps.part(from, to, 1)), 0, values, from, to - from);
    } catch (InvalidInputException gap) {
      if (to - from > 1) {
        fill(values, series, steps, from, (from + to) / 2);
        fill(values, series, steps, (from + to) / 2, to);
      }
    }
  }
}
