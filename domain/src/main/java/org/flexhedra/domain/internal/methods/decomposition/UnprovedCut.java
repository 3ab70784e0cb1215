package org.flexhedra.domain.internal.methods.decomposition;

import java.util.Arrays;

/**
 * Records a guess that the search for the cheapest plan made to save time, such as "the cars should
 * take all that they can from 2:00 to 4:00". Checking the guess against the finished plan is far
 * quicker than proving it beforehand.
 *
 * <p>The guess is a <em>cut</em> by {@link Decomposition}: a division of some steps into an
 * <em>early</em> part, which the cars fill first, and a late part. The cut is right if no set of
 * steps falls further short of the target than the early part does.
 */
final class UnprovedCut {
  private static final double TOLERANCE = 1e-9;

  private final int[] elements;
  private final double[] targetKwh;
  private final int[] early;

  /** Both lists of elements are rising. */
  UnprovedCut(int[] elements, double[] targetKwh, int[] early) {
    this.elements = elements;
    this.targetKwh = targetKwh;
    this.early = early;
  }

  /**
   * Whether a load that fills the early elements is at most the target there, and at least the
   * target in the others. Then no set can fall shorter than the early one does.
   */
  boolean isProvedBy(double[] energyKwh, double unitKwh) {
    double wrongWayKwh = 0;
    for (int i = 0; i < elements.length; i++) {
      double aboveKwh = energyKwh[elements[i]] - targetKwh[i];
      wrongWayKwh +=
          Math.max(0, Arrays.binarySearch(early, elements[i]) >= 0 ? aboveKwh : -aboveKwh);
    }
    return wrongWayKwh <= TOLERANCE * unitKwh;
  }
}
