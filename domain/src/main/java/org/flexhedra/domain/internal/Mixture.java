package org.flexhedra.domain.internal;

/** Weighted orders of one block of elements. The arrays are never written to. */
public final class Mixture {
  /** The block's steps, rising, and then the spare if it is in the block. */
  public final int[] elements;

  /** Positive, with a sum of 1. */
  public final double[] weights;

  /** For each weight, an order of the indices into {@link #elements}. */
  public final int[][] orders;

  public Mixture(int[] elements, double[] weights, int[][] orders) {
    this.elements = elements;
    this.weights = weights;
    this.orders = orders;
  }

  /** A block of one element. */
  public static Mixture of(int element) {
    return new Mixture(new int[] {element}, new double[] {1}, new int[][] {{0}});
  }
}
