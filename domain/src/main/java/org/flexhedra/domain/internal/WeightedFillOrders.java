package org.flexhedra.domain.internal;

/**
 * A short recipe, the same for all cars, from which each car can work out when to charge so that
 * together they take the planned energy. If it says "1:00 first, weight 0.7" and "2:00 first,
 * weight 0.3", a car that can take its 10 kWh in either hour takes 7 kWh at 1:00 and 3 kWh at 2:00.
 *
 * <p>An <em>order</em> is a ranking of time steps. For each order, a car charges at full power in
 * the best-ranked steps until it has its energy, and its schedule is the weighted mean of the
 * results. The recipe covers one <em>block</em>, a set of steps that the optimiser settled
 * together, and a {@code Dispatch} holds one recipe for each block. The arrays are never written
 * to.
 */
public final class WeightedFillOrders {
  /**
   * The block's steps in rising order, and then, if the block has it, the spare: an extra step for
   * the energy that cars could take and do not.
   */
  public final int[] elements;

  /** Positive, with a sum of 1. */
  public final double[] weights;

  /** For each weight, an order of the indices into {@link #elements}. */
  public final int[][] orders;

  public WeightedFillOrders(int[] elements, double[] weights, int[][] orders) {
    this.elements = elements;
    this.weights = weights;
    this.orders = orders;
  }

  /** The single order of a block with one element. */
  public static WeightedFillOrders of(int element) {
    return new WeightedFillOrders(new int[] {element}, new double[] {1}, new int[][] {{0}});
  }
}
