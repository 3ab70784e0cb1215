package org.flexhedra.domain.internal.live;

import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.fuse.Piece;
import org.flexhedra.domain.time.Horizon;
import org.jspecify.annotations.Nullable;

/**
 * A live site's load in the steps of the last day, and its peak before those.
 *
 * @param steps in order of time. The last is still under way
 * @param olderPeak the highest of the earlier steps, within the month of the latest of them
 */
public record PastLoad(List<Step> steps, @Nullable Step olderPeak) {
  /** How long a step is kept. A car's usage must reach as far back. */
  public static final long KEPT_SECONDS = 86_400;

  public static final PastLoad NONE = new PastLoad(List.of(), null);

  /**
   * One step, between two seconds since the epoch. {@code baseKw} is all other load, less the
   * generation.
   */
  public record Step(long start, long end, double fleetKwh, double baseKw) {
    double totalKw() {
      return baseKw + fleetKwh * 3600 / (end - start);
    }

    private YearMonth month(ZoneId zone) {
      return YearMonth.from(Instant.ofEpochSecond(start).atZone(zone));
    }
  }

  /** The past when a horizon opens, from all that the cars have drawn. */
  public PastLoad upTo(Horizon ahead, double baseKw, List<Usage> usages) {
    long start = ahead.startSecondOf(0);
    List<Step> all = new ArrayList<>();
    Step peak = olderPeak;
    for (Step step : steps) {
      if (step.start < start - KEPT_SECONDS) {
        peak =
            peak == null
                    || !peak.month(ahead.zone()).equals(step.month(ahead.zone()))
                    || step.totalKw() > peak.totalKw()
                ? step
                : peak;
      } else if (step.end <= start) {
        all.add(step);
      }
    }
    // Steps in which no plan was made, as the service was down, keep the last known base load.
    for (int last = all.size() - 1; last >= 0 && all.get(last).end < start; last++) {
      long end = all.get(last).end;
      all.add(
          new Step(
              end,
              start - (start - end - 1) / ahead.stepSeconds() * ahead.stepSeconds(),
              0,
              all.get(last).baseKw));
    }
    all.add(new Step(start, ahead.startSecondOf(1), 0, baseKw));
    return new PastLoad(filled(all, usages), peak);
  }

  private static List<Step> filled(List<Step> steps, List<Usage> usages) {
    long[] ends = steps.stream().mapToLong(Step::end).toArray();
    double[] kwSeconds = new double[ends.length];
    for (Usage usage : usages) {
      for (Piece piece : usage.drawn()) {
        int found = Arrays.binarySearch(ends, piece.start());
        for (int step = found >= 0 ? found + 1 : -found - 1;
            step < ends.length && steps.get(step).start < piece.end();
            step++) {
          kwSeconds[step] +=
              piece.kw()
                  * (Math.min(piece.end(), ends[step])
                      - Math.max(piece.start(), steps.get(step).start));
        }
      }
    }
    return IntStream.range(0, ends.length)
        .mapToObj(
            step ->
                new Step(
                    steps.get(step).start,
                    ends[step],
                    kwSeconds[step] / 3600,
                    steps.get(step).baseKw))
        .toList();
  }

  /** The highest total load of a finished step in this month, if it has one. */
  public OptionalDouble peakKw(ZoneId zone) {
    YearMonth month = steps.get(steps.size() - 1).month(zone);
    return Stream.concat(Stream.ofNullable(olderPeak), steps.stream().limit(steps.size() - 1L))
        .filter(step -> step.month(zone).equals(month))
        .mapToDouble(Step::totalKw)
        .max();
  }

  /** The fleet's energy in the last finished step, or infinity if there is none. */
  public double lastKwh() {
    return steps.size() > 1 ? steps.get(steps.size() - 2).fleetKwh : Double.POSITIVE_INFINITY;
  }
}
