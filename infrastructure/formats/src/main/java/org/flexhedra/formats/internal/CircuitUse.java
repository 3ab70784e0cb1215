package org.flexhedra.formats.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.application.CircuitLoad;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.internal.Vectors;

/**
 * How much of its limit a circuit uses.
 *
 * @param share the greatest load over the limit of any step, in kW or on a line
 * @param fullSteps the steps in which it is at its limit
 */
public record CircuitUse(
    CircuitLoad load, double peakKw, double limitAtPeakKw, double share, int fullSteps) {
  private static final double FULL = 1 - 1e-4;

  /**
   * A plan's circuits, the busiest first: those that are full for longest, and then those that come
   * nearest to it.
   */
  public static List<CircuitUse> of(Plan plan) {
    return plan.circuits().stream()
        .map(load -> of(load, plan.canDischarge()))
        .sorted(
            Comparator.comparingInt(CircuitUse::fullSteps)
                .thenComparingDouble(use -> Math.rint(1e4 * use.share))
                .reversed())
        .toList();
  }

  private static CircuitUse of(CircuitLoad load, boolean bothWays) {
    double[] powerKw =
        Arrays.stream(load.powerKw()).map(kw -> bothWays ? Math.abs(kw) : kw).toArray();
    double[] limitKw = load.limitKw();
    List<double[]> linesA = load.linesA();
    double[] shares =
        IntStream.range(0, powerKw.length)
            .mapToDouble(
                step ->
                    linesA.stream()
                        .mapToDouble(
                            amperes ->
                                shareOf(
                                    bothWays ? Math.abs(amperes[step]) : amperes[step],
                                    load.limitA().orElseThrow()))
                        .reduce(shareOf(powerKw[step], limitKw[step]), Math::max))
            .toArray();
    int busiest =
        IntStream.range(0, shares.length)
            .reduce((one, other) -> shares[other] > shares[one] ? other : one)
            .orElseThrow();
    return new CircuitUse(
        load,
        powerKw[busiest],
        limitKw[busiest],
        shares[busiest],
        (int) Arrays.stream(shares).filter(share -> share >= FULL).count());
  }

  private static double shareOf(double load, double limit) {
    return load <= 1e-9 ? 0 : limit > 0 ? load / limit : 1;
  }

  /**
   * For each line of a circuit with a limit in amperes, its greatest mean current in either
   * direction.
   */
  public static List<Double> peaksA(CircuitLoad load) {
    return load.linesA().stream().map(Vectors::maxAbs).toList();
  }

  /** The circuit's name, or words for the connection. */
  public String name() {
    return load.name().isEmpty() ? "the connection" : load.name();
  }
}
