package org.flexhedra.domain.internal.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.PartialSeries;
import org.flexhedra.domain.time.Series;

/**
 * Adds up loads, such as those of all a site's cars, as their mean in each of some periods that
 * follow each other. The periods may differ in length.
 */
public final class LoadSum {
  private final long[] seconds;
  private final double[] kwSeconds;

  /** The periods lie between these seconds, which may come in any order. */
  public LoadSum(LongStream boundaries) {
    seconds = boundaries.sorted().distinct().toArray();
    kwSeconds = new double[seconds.length - 1];
  }

  /**
   * The parts of a goal's other load, less its generation. Each part's first value also stands for
   * the time before the horizon opens.
   */
  public static Stream<List<PowerSpan>> otherLoadsOf(Goal goal, Horizon horizon) {
    return Stream.concat(
        Stream.concat(goal.baseLoadKw().stream(), goal.circuitLoadsKw().values().stream())
            .map(load -> spansOf(load, horizon)),
        goal.generationKw().stream()
            .map(generation -> PowerSpan.mapped(spansOf(generation, horizon), kw -> -kw)));
  }

  /** A series on a horizon. Its first value also stands for the time before the horizon opens. */
  public static List<PowerSpan> spansOf(Series series, Horizon horizon) {
    List<PowerSpan> spans = new ArrayList<>(PowerSpan.listOf(series.staircase(horizon)));
    spans.set(0, new PowerSpan(0, spans.get(0).end(), spans.get(0).kw()));
    return spans;
  }

  /**
   * A goal's position on a horizon. Here a gap stands for no position, and a position of 0 kW has a
   * span.
   */
  public static List<PowerSpan> positionOf(Goal goal, Horizon horizon) {
    return goal.market().positionKw().stream()
        .flatMap(
            position ->
                PowerSpan.listOf(
                    position instanceof PartialSeries partial
                        ? partial.withGaps(horizon)
                        : position.staircase(horizon))
                    .stream())
        .filter(span -> !Double.isNaN(span.kw()))
        .toList();
  }

  public int size() {
    return kwSeconds.length;
  }

  /** When a period starts. Period {@link #size} starts at the end. */
  public long startOf(int period) {
    return seconds[period];
  }

  long secondsOf(int period) {
    return seconds[period + 1] - seconds[period];
  }

  /** The period that has a second. A second before the first period counts as in it. */
  int periodAt(long second) {
    int found = Arrays.binarySearch(seconds, second);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  public void add(List<PowerSpan> load) {
    load.forEach(span -> add(span, 1));
  }

  public void subtract(List<PowerSpan> load) {
    load.forEach(span -> add(span, -1));
  }

  void add(PowerSpan span, int sign) {
    for (int period = periodAt(span.start());
        period < size() && seconds[period] < span.end();
        period++) {
      kwSeconds[period] +=
          sign
              * span.kw()
              * (Math.min(span.end(), seconds[period + 1])
                  - Math.max(span.start(), seconds[period]));
    }
  }

  public double meanKw(int period) {
    return kwSeconds[period] / secondsOf(period);
  }

  /** The periods' means. */
  public List<PowerSpan> spans() {
    List<PowerSpan> spans = new ArrayList<>();
    for (int period = 0; period < size(); period++) {
      PowerSpan.append(spans, new PowerSpan(seconds[period], seconds[period + 1], meanKw(period)));
    }
    return spans;
  }
}
