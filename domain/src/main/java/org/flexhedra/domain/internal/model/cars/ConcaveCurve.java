package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.ChargingCurve;

/**
 * A charging curve in the form that a linear program can hold: as the least of some straight lines.
 * Only a concave curve has that form, and most measured curves are not concave. This one then lies
 * under the true curve, and is chosen to lose little charging time.
 *
 * <p>Stored plans are verified against the same choice, so a change to it needs a new version of
 * the proof.
 *
 * @param isExact whether it is the true curve, in its range
 */
record ConcaveCurve(List<Line> lines, boolean isExact) {
  private static final int PASSES = 4;
  private static final int NARROWINGS = 24;
  private static final int SAMPLES = 50;
  // What the time above the state of charge that the car needs counts for.
  private static final double WEIGHT_BEYOND_NEED = 0.05;

  /** The power {@code kw + slope * soc}. */
  record Line(double kw, double slope) {
    static Line through(double soc, double kw, double slope) {
      return new Line(kw - slope * soc, slope);
    }

    double at(double soc) {
      return kw + slope * soc;
    }
  }

  /**
   * A true curve on a charger, between two states of charge. The car needs to reach the one between
   * them.
   */
  record Range(
      ChargingCurve curve, double chargerKw, double fromSoc, double neededSoc, double toSoc) {
    double kwAt(double soc) {
      return Math.min(chargerKw, curve.kwAt(soc));
    }
  }

  /**
   * The curve for a range. A line is laid through each corner at which the true curve bends upward.
   * Whatever their slopes, the least of these lines and the true curve is concave.
   */
  static ConcaveCurve under(Range range) {
    double[] corners = range.curve.cornersBetween(range.fromSoc, range.toSoc, range.chargerKw);
    List<Line> pieces =
        IntStream.range(1, corners.length)
            .mapToObj(
                end -> {
                  double startKw = range.kwAt(corners[end - 1]);
                  double riseKw = range.kwAt(corners[end]) - startKw;
                  return Line.through(
                      corners[end - 1],
                      startKw,
                      Math.abs(riseKw) < 1e-9 ? 0 : riseKw / (corners[end] - corners[end - 1]));
                })
            .toList();
    double[] valleys =
        IntStream.range(1, pieces.size())
            .filter(piece -> pieces.get(piece).slope > pieces.get(piece - 1).slope + 1e-9)
            .mapToDouble(piece -> corners[piece])
            .toArray();
    Line[] cuts =
        Arrays.stream(valleys).mapToObj(soc -> new Line(range.kwAt(soc), 0)).toArray(Line[]::new);
    for (int turn = 0; turn < PASSES * valleys.length; turn++) {
      tilt(range, cuts, turn % valleys.length, valleys[turn % valleys.length]);
    }
    return new ConcaveCurve(lowest(corners, pieces, cuts), valleys.length == 0);
  }

  /**
   * Gives one line the slope at which charging is quickest. The time is convex in that slope, and
   * the line must not fall below 0.
   */
  private static void tilt(Range range, Line[] cuts, int cut, double soc) {
    double kw = range.kwAt(soc);
    double low = -kw / (range.toSoc - soc);
    double high = kw / (soc - range.fromSoc);
    DoubleUnaryOperator timeAt =
        slope -> {
          cuts[cut] = Line.through(soc, kw, slope);
          return time(range, cuts, range.fromSoc, range.neededSoc)
              + WEIGHT_BEYOND_NEED * time(range, cuts, range.neededSoc, range.toSoc);
        };
    // A line that lies above the others is judged alone, so that it frees them to rise in their
    // turn.
    DoubleUnaryOperator judged =
        slope ->
            timeAt.applyAsDouble(slope)
                + 0.01 * time(range, new Line[] {cuts[cut]}, range.fromSoc, range.toSoc);
    for (int narrowing = 0; narrowing < NARROWINGS; narrowing++) {
      double third = (high - low) / 3;
      if (judged.applyAsDouble(low + third) < judged.applyAsDouble(high - third)) {
        high -= third;
      } else {
        low += third;
      }
    }
    cuts[cut] = Line.through(soc, kw, (low + high) / 2);
  }

  /** In proportion to the time that charging takes between two states of charge. */
  private static double time(Range range, Line[] cuts, double fromSoc, double toSoc) {
    double time = 0;
    for (int sample = 0; sample <= SAMPLES; sample++) {
      double soc = fromSoc + (toSoc - fromSoc) * sample / SAMPLES;
      double kw = range.kwAt(soc);
      for (Line cut : cuts) {
        kw = Math.min(kw, cut.at(soc));
      }
      time += (toSoc - fromSoc) / Math.max(1e-9, kw);
    }
    return time;
  }

  /** The lines that are the lowest somewhere. */
  private static List<Line> lowest(double[] corners, List<Line> pieces, Line[] cuts) {
    Set<Line> lowest = new LinkedHashSet<>();
    for (int piece = 0; piece < pieces.size(); piece++) {
      List<Line> lines = Stream.concat(Stream.of(pieces.get(piece)), Arrays.stream(cuts)).toList();
      double from = corners[piece];
      double to = corners[piece + 1];
      DoubleStream crossings =
          lines.stream()
              .flatMapToDouble(
                  one ->
                      lines.stream()
                          .mapToDouble(other -> (other.kw - one.kw) / (one.slope - other.slope)))
              .filter(soc -> soc > from && soc < to);
      double[] ends = DoubleStream.concat(crossings, DoubleStream.of(from, to)).sorted().toArray();
      for (int end = 1; end < ends.length; end++) {
        double middle = (ends[end - 1] + ends[end]) / 2;
        if (ends[end] - ends[end - 1] > 1e-9) {
          lowest.add(Collections.min(lines, Comparator.comparingDouble(line -> line.at(middle))));
        }
      }
    }
    return List.copyOf(lowest);
  }
}
