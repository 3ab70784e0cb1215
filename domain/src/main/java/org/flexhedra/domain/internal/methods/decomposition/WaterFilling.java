package org.flexhedra.domain.internal.methods.decomposition;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Orders;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepCost;

/**
 * Spreads an amount of energy over some time steps at the least cost, as water fills the lowest
 * places first. It ignores when single cars are plugged in, so {@link Decomposition} uses the
 * result as an ideal target that the cars then try to reach.
 *
 * <p>It raises a common marginal cost until all the energy is placed. Each step, here called an
 * <em>element</em>, has a lower and an upper bound.
 */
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
    // Each segment between an element's bounds is filled as a part of its own. The first parts are
    // the elements' lowest segments, and the higher segments follow.
    int most = elements.length;
    for (int element : elements) {
      most += cost.element(element).kinks().length;
    }
    int[] owner = new int[most];
    int[] segment = new int[most];
    double[] from = new double[most];
    double[] to = new double[most];
    int parts = elements.length;
    for (int i = 0; i < elements.length; i++) {
      StepCost own = cost.element(elements[i]);
      int lowest = own.segmentAfter(lower[i]);
      for (int at = lowest, last = own.lastSegment(lower[i], upper[i]); at <= last; at++) {
        int part = at == lowest ? i : parts++;
        owner[part] = i;
        segment[part] = at;
        from[part] = own.startOf(at, lower[i]);
        to[part] = own.endOf(at, upper[i]);
      }
    }
    double[] filled =
        splitSmooth(
            (part, kwh) -> cost.element(elements[owner[part]]).marginal(segment[part], kwh),
            (part, kwh) -> cost.tieBreakingMarginal(elements[owner[part]], kwh),
            Arrays.copyOf(from, parts),
            Arrays.copyOf(to, parts),
            total + Vectors.sum(from, elements.length, parts));
    for (int part = elements.length; part < parts; part++) {
      filled[owner[part]] += filled[part] - from[part];
    }
    return Arrays.copyOf(filled, elements.length);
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
