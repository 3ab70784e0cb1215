package org.flexhedra.domain.internal.methods.decomposition;

import java.util.Arrays;

/**
 * Remembers a guess of the {@link Decomposition}, so that it can be checked at the end. To save
 * time, the decomposition may <em>cut</em> a set of steps into an early part, which the cars fill
 * first, and a late part, with no proof that this is the right cut. The finished load shows whether
 * the guess was right.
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
