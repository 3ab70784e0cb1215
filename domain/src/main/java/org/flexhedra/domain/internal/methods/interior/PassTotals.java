package org.flexhedra.domain.internal.methods.interior;

/** What one pass over some variables adds up. */
final class PassTotals {
  /** The number of bounds, and the sum of each one's slack times its multiplier. */
  double bounds;

  double products;

  /** How much cheaper the variables could be within their boxes, at the rows' multipliers. */
  double gap;

  /** The most by which a row is broken, over its scale. */
  double residual;

  /** The longest steps that keep every slack, and every multiplier, from 0 up. */
  double primalLength = 2;

  double dualLength = 2;

  /** By how much the products grow with each length, and with the two multiplied. */
  double byPrimal;

  double byDual;
  double byBoth;

  void add(PassTotals other) {
    bounds += other.bounds;
    products += other.products;
    gap += other.gap;
    residual = Math.max(residual, other.residual);
    primalLength = Math.min(primalLength, other.primalLength);
    dualLength = Math.min(dualLength, other.dualLength);
    byPrimal += other.byPrimal;
    byDual += other.byDual;
    byBoth += other.byBoth;
  }
}
