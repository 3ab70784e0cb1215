package org.flexhedra.domain.internal;

/**
 * A recipe by which each car can work out its own share of the planned load, in one <em>block</em>:
 * a set of steps that the optimiser settled together. It lists a few <em>orders</em>, which are
 * rankings of those steps, each with a weight. For each order, a car charges at full power in the
 * best-ranked steps until it has its energy, and the weighted mean of the results is the car's
 * schedule. A {@code Dispatch} holds one of these for each block. The arrays are never written to.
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
