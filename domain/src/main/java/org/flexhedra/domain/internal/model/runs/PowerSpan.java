package org.flexhedra.domain.internal.model.runs;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A constant power between two seconds since the epoch. */
public record PowerSpan(long start, long end, double kw) {
  /** A schedule's file has six decimals. */
  public static final double ROUNDING_KW = 1e-6;

  public long seconds() {
    return end - start;
  }

  public double kwSeconds() {
    return kw * seconds();
  }

  /** The energy of some pieces. */
  public static double kwhOf(List<PowerSpan> pieces) {
    double kwSeconds = 0;
    for (PowerSpan piece : pieces) {
      kwSeconds += piece.kwSeconds();
    }
    return kwSeconds / 3600;
  }

  /** The first of some pieces in order that ends after a second, or their number. */
  public static int indexAt(List<PowerSpan> pieces, long second) {
    int low = 0;
    int high = pieces.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (pieces.get(middle).end > second) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** The parts of some pieces in order that lie between two seconds. */
  public static List<PowerSpan> between(List<PowerSpan> pieces, long start, long end) {
    List<PowerSpan> parts = new ArrayList<>(2);
    for (int index = indexAt(pieces, start);
        index < pieces.size() && pieces.get(index).start < end;
        index++) {
      PowerSpan piece = pieces.get(index);
      parts.add(new PowerSpan(Math.max(start, piece.start), Math.min(end, piece.end), piece.kw));
    }
    return parts;
  }

  /** The same, with a piece of no power for each gap. */
  public static List<PowerSpan> withPauses(List<PowerSpan> pieces, long start, long end) {
    List<PowerSpan> all = new ArrayList<>();
    long covered = start;
    for (PowerSpan piece : between(pieces, start, end)) {
      all.add(new PowerSpan(covered, piece.start, 0));
      all.add(piece);
      covered = piece.end;
    }
    all.add(new PowerSpan(covered, end, 0));
    all.removeIf(piece -> piece.seconds() == 0);
    return all;
  }

  /** Some runs, with one piece in place of whatever they have in its time. */
  public static List<PowerSpan> replaced(List<PowerSpan> runs, PowerSpan piece) {
    List<PowerSpan> changed = between(runs, Long.MIN_VALUE, piece.start);
    append(changed, piece);
    between(runs, piece.end, Long.MAX_VALUE).forEach(later -> append(changed, later));
    return changed;
  }

  /** Adds a piece to the end of some runs, as part of the last if it goes on at the same power. */
  public static void append(List<PowerSpan> runs, PowerSpan piece) {
    PowerSpan last = runs.isEmpty() ? piece : runs.get(runs.size() - 1);
    if (!runs.isEmpty() && last.end == piece.start && Math.abs(last.kw - piece.kw) < 1e-9) {
      runs.set(runs.size() - 1, new PowerSpan(last.start, piece.end, last.kw));
    } else if (piece.kw != 0) {
      runs.add(piece);
    }
  }

  /**
   * The first second at which the power of some runs is above that of others by more than rounding,
   * if there is one.
   */
  public static OptionalLong firstAbove(List<PowerSpan> runs, List<PowerSpan> others) {
    return firstAbove(runs, others, ROUNDING_KW);
  }

  private static OptionalLong firstAbove(
      List<PowerSpan> runs, List<PowerSpan> others, double byKw) {
    return Stream.concat(runs.stream(), others.stream())
        .flatMapToLong(piece -> LongStream.of(piece.start, piece.end))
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

  /** One car's runs as a list. */
  public static List<PowerSpan> listOf(Runs runs, int car) {
    List<PowerSpan> pieces = new ArrayList<>(2);
    runs.forEach(car, (start, end, kw) -> pieces.add(new PowerSpan(start, end, kw)));
    return pieces;
  }

  /** Each car's list as runs. */
  public static Runs runsOf(IntFunction<List<PowerSpan>> byCar) {
    return (car, sink) -> byCar.apply(car).forEach(run -> sink.run(run.start, run.end, run.kw));
  }
}
