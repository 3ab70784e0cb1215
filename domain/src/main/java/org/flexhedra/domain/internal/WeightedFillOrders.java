package org.flexhedra.domain.internal;

/**
 * One block's part of a dispatch: orders in which to fill the block's elements, with a weight for
 * each order. The weighted mean of the orders' vertices is the block's load. The arrays are never
 * written to.
 */
public final class WeightedFillOrders {
  /** The block's steps in rising order, and then the spare if the block has it. */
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

  /** The only mixture of a block with one element. */
  public static WeightedFillOrders of(int element) {
    return new WeightedFillOrders(new int[] {element}, new double[] {1}, new int[][] {{0}});
  }
}
