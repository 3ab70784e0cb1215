package org.flexhedra.domain.internal.methods.interior;

/**
 * The progress figures of one round of the built-in solver, {@link PredictorCorrector}: how far the
 * charging schedules still are from optimal, how badly a constraint is broken, and how far the next
 * move may go. The solver decides from them whether to stop. Each thread collects its own, and they
 * are then added.
 */
final class PassTotals {
  /** The number of bounds, and then the sum of each bound's slack times its multiplier. */
  double bounds;

  double complementarity;

  /**
   * The duality gap: how much cheaper the variables could be within their bounds, at the rows'
   * multipliers.
   */
  double gap;

  /** The largest violation of a row, relative to the row's scale. */
  double residual;

  /** The longest primal and dual steps that keep every slack and every multiplier non-negative. */
  double primalLength = 2;

  double dualLength = 2;

  /**
   * The growth of the complementarity per unit of the primal length, of the dual length, and of
   * their product.
   */
  double byPrimal;

  double byDual;
  double byBoth;

  void add(PassTotals other) {
    bounds += other.bounds;
    complementarity += other.complementarity;
    gap += other.gap;
    residual = Math.max(residual, other.residual);
    primalLength = Math.min(primalLength, other.primalLength);
    dualLength = Math.min(dualLength, other.dualLength);
    byPrimal += other.byPrimal;
    byDual += other.byDual;
    byBoth += other.byBoth;
  }
}
