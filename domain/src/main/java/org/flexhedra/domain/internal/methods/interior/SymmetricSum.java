package org.flexhedra.domain.internal.methods.interior;

/** A symmetric matrix that the parts of the built-in solver add their terms to. */
@FunctionalInterface
interface SymmetricSum {
  /** Adds to an entry, and so to its mirror image. */
  void add(int row, int column, double value);
}
