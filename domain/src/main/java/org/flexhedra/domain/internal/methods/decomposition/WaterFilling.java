package org.flexhedra.domain.internal.methods.decomposition;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.SeparableCost;

/** The cheapest split of a total over elements that each have a lower and an upper bound. */
final class WaterFilling {
  private final double[] lower;
  private final double[] upper;
  private final double[] marginalAtLower;
  private final double[] marginalAtUpper;

  private WaterFilling(int[] elements, double[] lower, double[] upper, Marginal marginal) {
    this.lower = lower;
    this.upper = upper;
    marginalAtLower = new double[elements.length];
    marginalAtUpper = new double[elements.length];
    Arrays.setAll(marginalAtLower, i -> marginal.at(elements[i], lower[i]));
    Arrays.setAll(marginalAtUpper, i -> marginal.at(elements[i], upper[i]));
  }

  private interface Marginal {
    double at(int element, double kwh);
  }

  /** The total must lie between the sums of the bounds. */
  static double[] split(
      SeparableCost cost, int[] elements, double[] lower, double[] upper, double total) {
    // An element whose discount ends between its bounds is filled as two: up to there, and from
    // there on.
    int[] kinked =
        IntStream.range(0, elements.length)
            .filter(
                i ->
                    cost.discount[elements[i]] > 0
                        && lower[i] < cost.discountedKwh[elements[i]]
                        && cost.discountedKwh[elements[i]] < upper[i])
            .toArray();
    int[] owner =
        IntStream.concat(Arrays.stream(elements), Arrays.stream(kinked).map(i -> elements[i]))
            .toArray();
    double[] from = Arrays.copyOf(lower, owner.length);
    double[] to = Arrays.copyOf(upper, owner.length);
    for (int k = 0; k < kinked.length; k++) {
      to[elements.length + k] = upper[kinked[k]];
      to[kinked[k]] = cost.discountedKwh[elements[kinked[k]]];
      from[elements.length + k] = to[kinked[k]];
    }
    double[] parts =
        splitSmooth(
            (part, kwh) ->
                cost.marginal(owner[part], kwh, from[part] < cost.discountedKwh[owner[part]]),
            (part, kwh) -> cost.tieBreakingMarginal(owner[part], kwh),
            from,
            to,
            total + Vectors.sum(from, elements.length, from.length));
    for (int k = 0; k < kinked.length; k++) {
      parts[kinked[k]] += parts[elements.length + k] - from[elements.length + k];
    }
    return Arrays.copyOf(parts, elements.length);
  }

  private static double[] splitSmooth(
      Marginal marginal, Marginal tieBreaking, double[] lower, double[] upper, double total) {
    WaterFilling filling = new WaterFilling(Orders.identity(lower.length), lower, upper, marginal);
    Bracket cheapest = filling.bracket(total);
    if (!cheapest.isTie) {
      return cheapest.between(total);
    }
    // All splits inside the bracket cost the same, so the flattest of them wins.
    int[] tied =
        IntStream.range(0, lower.length)
            .filter(i -> cheapest.above[i] > cheapest.below[i])
            .toArray();
    double[] split = cheapest.below;
    if (tied.length > 0) {
      double[] tiedLower = Vectors.at(split, tied);
      double tiedTotal = total - Vectors.sum(split) + Vectors.sum(tiedLower);

      double[] flattest =
          new WaterFilling(tied, tiedLower, Vectors.at(cheapest.above, tied), tieBreaking)
              .bracket(tiedTotal)
              .between(tiedTotal);
      for (int i = 0; i < tied.length; i++) {
        split[tied[i]] = flattest[i];
      }
    }
    return split;
  }

  private Bracket bracket(double total) {
    double[] levels = Arrays.copyOf(marginalAtLower, 2 * lower.length);
    System.arraycopy(marginalAtUpper, 0, levels, lower.length, lower.length);
    Arrays.sort(levels);
    int low = 0;
    int high = levels.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Vectors.sum(filledTo(levels[middle], true)) >= total) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    double[] withoutTies = filledTo(levels[low], false);
    return low == 0 || Vectors.sum(withoutTies) <= total
        ? new Bracket(withoutTies, filledTo(levels[low], true), true)
        : new Bracket(filledTo(levels[low - 1], true), withoutTies, false);
  }

  private double[] filledTo(double level, boolean fillTies) {
    double[] split = new double[lower.length];
    for (int i = 0; i < split.length; i++) {
      boolean full = level >= marginalAtUpper[i];
      boolean empty = level <= marginalAtLower[i];
      if (full || empty) {
        split[i] = full && (fillTies || !empty) ? upper[i] : lower[i];
      } else {
        double share = (level - marginalAtLower[i]) / (marginalAtUpper[i] - marginalAtLower[i]);
        split[i] = lower[i] + share * (upper[i] - lower[i]);
      }
    }
    return split;
  }

  /** Two splits on either side of the total, with no change of slope between them. */
  private static final class Bracket {
    final double[] below;
    final double[] above;
    final boolean isTie;

    Bracket(double[] below, double[] above, boolean isTie) {
      this.below = below;
      this.above = above;
      this.isTie = isTie;
    }

    double[] between(double total) {
      double[] rise = Vectors.minus(above, below);
      double width = Vectors.sum(rise);
      double[] split = below.clone();
      if (width > 0) {
        Vectors.addScaled(split, (total - Vectors.sum(below)) / width, rise);
      }
      return split;
    }
  }
}
