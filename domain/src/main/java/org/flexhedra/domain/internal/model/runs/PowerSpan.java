package org.flexhedra.domain.internal.model.runs;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.flexhedra.domain.time.Staircase;

/**
 * A constant power from {@code start} up to {@code end}, in seconds since the epoch. The static
 * methods work on schedules: lists of spans that are in order of time and do not overlap.
 */
public record PowerSpan(long start, long end, double kw) {
  /** The rounding of a power in a schedule's file, which has six decimals. */
  public static final double ROUNDING_KW = 1e-6;

  public long seconds() {
    return end - start;
  }

  public double kwSeconds() {
    return kw * seconds();
  }

  /** The total energy of some spans. */
  public static double kwhOf(List<PowerSpan> spans) {
    double kwSeconds = 0;
    for (PowerSpan span : spans) {
      kwSeconds += span.kwSeconds();
    }
    return kwSeconds / 3600;
  }

  /** The mean power of some spans between two seconds. */
  public static double meanKw(List<PowerSpan> spans, long start, long end) {
    return 3600 * kwhOf(between(spans, start, end)) / (end - start);
  }

  /** The index of the first span that ends after a second, or the list's size if there is none. */
  public static int indexAt(List<PowerSpan> spans, long second) {
    int low = 0;
    int high = spans.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (spans.get(middle).end > second) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** The spans, clipped to the time from {@code start} to {@code end}. */
  public static List<PowerSpan> between(List<PowerSpan> spans, long start, long end) {
    List<PowerSpan> parts = new ArrayList<>(2);
    for (int index = indexAt(spans, start);
        index < spans.size() && spans.get(index).start < end;
        index++) {
      PowerSpan span = spans.get(index);
      parts.add(new PowerSpan(Math.max(start, span.start), Math.min(end, span.end), span.kw));
    }
    return parts;
  }

  /** Like {@link #between}, with a span of 0 kW in each gap. */
  public static List<PowerSpan> withPauses(List<PowerSpan> spans, long start, long end) {
    List<PowerSpan> all = new ArrayList<>();
    long covered = start;
    for (PowerSpan span : between(spans, start, end)) {
      all.add(new PowerSpan(covered, span.start, 0));
      all.add(span);
      covered = span.end;
    }
    all.add(new PowerSpan(covered, end, 0));
    all.removeIf(span -> span.seconds() == 0);
    return all;
  }

  /** The runs, with {@code span} in place of whatever they have during its time. */
  public static List<PowerSpan> replaced(List<PowerSpan> runs, PowerSpan span) {
    List<PowerSpan> changed = between(runs, Long.MIN_VALUE, span.start);
    append(changed, span);
    between(runs, span.end, Long.MAX_VALUE).forEach(later -> append(changed, later));
    return changed;
  }

  /** The runs up to a second, and from that second on the {@code later} ones. */
  public static List<PowerSpan> replacedFrom(
      long second, List<PowerSpan> runs, List<PowerSpan> later) {
    List<PowerSpan> changed = between(runs, Long.MIN_VALUE, second);
    between(later, second, Long.MAX_VALUE).forEach(run -> append(changed, run));
    return changed;
  }

  /**
   * Appends a span to the runs. A span that continues the last run at the same power lengthens that
   * run, and an idle span is dropped.
   */
  public static void append(List<PowerSpan> runs, PowerSpan span) {
    PowerSpan last = runs.isEmpty() ? span : runs.get(runs.size() - 1);
    if (!runs.isEmpty() && last.end == span.start && Math.abs(last.kw - span.kw) < 1e-9) {
      runs.set(runs.size() - 1, new PowerSpan(last.start, span.end, last.kw));
    } else if (span.kw != 0) {
      runs.add(span);
    }
  }

  /**
   * The first second at which the power of {@code runs} exceeds the power of {@code others} by more
   * than rounding, if there is such a second.
   */
  public static OptionalLong firstAbove(List<PowerSpan> runs, List<PowerSpan> others) {
    return firstAbove(runs, others, ROUNDING_KW);
  }

  private static OptionalLong firstAbove(
      List<PowerSpan> runs, List<PowerSpan> others, double byKw) {
    return Stream.concat(runs.stream(), others.stream())
        .flatMapToLong(span -> LongStream.of(span.start, span.end))
        .filter(second -> kwAt(runs, second) > kwAt(others, second) + byKw)
        .min();
  }

  /**
   * Whether two lists of runs have the same power at all times, as far as six decimals can tell.
   */
  public static boolean areAlike(List<PowerSpan> runs, List<PowerSpan> others) {
    return areAlike(runs, others, ROUNDING_KW);
  }

  /** Whether the powers of two lists of runs never differ by more than this. */
  public static boolean areAlike(List<PowerSpan> runs, List<PowerSpan> others, double withinKw) {
    return runs.equals(others)
        || (firstAbove(runs, others, withinKw).isEmpty()
            && firstAbove(others, runs, withinKw).isEmpty());
  }

  /** The power of some runs at a second. */
  public static double kwAt(List<PowerSpan> runs, long second) {
    int index = indexAt(runs, second);
    return index < runs.size() && runs.get(index).start <= second ? runs.get(index).kw : 0;
  }

  /** Combines the powers of two schedules second by second, such as into the greater of the two. */
  public static List<PowerSpan> combined(
      List<PowerSpan> first, List<PowerSpan> second, DoubleBinaryOperator combine) {
    long[] changes =
        Stream.concat(first.stream(), second.stream())
            .flatMapToLong(span -> LongStream.of(span.start, span.end))
            .sorted()
            .distinct()
            .toArray();
    List<PowerSpan> runs = new ArrayList<>();
    for (int index = 1; index < changes.length; index++) {
      long start = changes[index - 1];
      append(
          runs,
          new PowerSpan(
              start,
              changes[index],
              combine.applyAsDouble(kwAt(first, start), kwAt(second, start))));
    }
    return runs;
  }

  /** The runs with each power changed. */
  public static List<PowerSpan> mapped(List<PowerSpan> runs, DoubleUnaryOperator change) {
    List<PowerSpan> changed = new ArrayList<>();
    runs.forEach(
        run -> append(changed, new PowerSpan(run.start, run.end, change.applyAsDouble(run.kw))));
    return changed;
  }

  /** The least and the greatest power from one second up to and including another. */
  public static DoubleSummaryStatistics rangeOf(List<PowerSpan> runs, long first, long last) {
    return withPauses(runs, first, last + 1).stream()
        .mapToDouble(PowerSpan::kw)
        .summaryStatistics();
  }

  /** One car's runs as a list. */
  public static List<PowerSpan> listOf(Runs runs, int car) {
    List<PowerSpan> spans = new ArrayList<>(2);
    runs.forEach(car, (start, end, kw) -> spans.add(new PowerSpan(start, end, kw)));
    return spans;
  }

  /** A staircase as spans, with one for each stair. */
  public static List<PowerSpan> listOf(Staircase stairs) {
    return IntStream.range(0, stairs.size())
        .mapToObj(
            stair ->
                new PowerSpan(
                    stairs.startOf(stair), stairs.startOf(stair + 1), stairs.valueOf(stair)))
        .toList();
  }

  /** Presents each car's list of spans as {@link Runs}. */
  public static Runs runsOf(IntFunction<List<PowerSpan>> byCar) {
    return (car, sink) -> byCar.apply(car).forEach(run -> sink.run(run.start, run.end, run.kw));
  }
}
