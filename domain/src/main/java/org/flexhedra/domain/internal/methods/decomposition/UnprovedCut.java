package org.flexhedra.domain.internal.methods.decomposition;

import java.util.Arrays;

/**
 * A cut of a block that was guessed, to save the time of proving it. The finished load shows
 * whether the guess was right.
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
