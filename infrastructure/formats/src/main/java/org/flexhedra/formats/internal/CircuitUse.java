package org.flexhedra.formats.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flexhedra.application.CircuitLoad;
import org.flexhedra.application.Plan;

/**
 * How much of its limit a circuit uses.
 *
 * @param share the greatest load over the limit of any step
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
    double[] shares =
        IntStream.range(0, powerKw.length)
            .mapToDouble(
                step ->
                    powerKw[step] <= 1e-9
                        ? 0
                        : limitKw[step] > 0 ? powerKw[step] / limitKw[step] : 1)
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
}
