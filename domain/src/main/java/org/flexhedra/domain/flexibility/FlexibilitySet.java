package org.flexhedra.domain.flexibility;

import java.util.function.IntPredicate;
import org.flexhedra.domain.internal.Orders;

/**
 * All the ways in which a car, or a fleet, can charge: a polytope with a coordinate for the kWh of
 * each step. One more coordinate, the <em>spare</em>, holds the energy that could have been taken
 * and was not. Each order of these elements gives a vertex, and that is all an optimiser needs.
 */
public interface FlexibilitySet {
  /** The number of steps. They count from 0, and this number itself stands for the spare. */
  int steps();

  /**
   * The vertex at which each element in turn takes all that it can (Theorem 2 of Mukhi and Abate).
   * With the steps in order of price, that is the cheapest way to charge.
   *
   * @param order each step once, and optionally the spare. Steps before the spare fill each car to
   *     its most energy, and steps after it only to its least. Left out, it counts as last
   * @return the kWh of each element of the order, indexed by element
   */
  double[] vertex(int[] order);

  /** The most energy that can be taken in the chosen steps together. */
  default double mostKwh(IntPredicate chosen) {
    int spare = steps();
    return sumOver(
        chosen, Orders.chosenFirst(spare + 1, step -> step < spare && chosen.test(step)));
  }

  /** The least energy that must be taken in the chosen steps together. */
  default double leastKwh(IntPredicate chosen) {
    int spare = steps();
    return sumOver(
        chosen, Orders.chosenFirst(spare + 1, step -> step == spare || !chosen.test(step)));
  }

  private double sumOver(IntPredicate chosen, int[] order) {
    double[] vertex = vertex(order);
    double sum = 0;
    for (int step = 0; step < steps(); step++) {
      sum += chosen.test(step) ? vertex[step] : 0;
    }
    return sum;
  }
}
