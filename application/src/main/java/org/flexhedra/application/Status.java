package org.flexhedra.application;

/** How good a plan is. A plan of any status is safe to run. */
public enum Status {
  /** Every car is served, and no plan is better. */
  OPTIMAL,
  /** Every car is served, but the gap leaves room for a better plan. */
  FEASIBLE,
  /**
   * The limit is too low and some cars get less than their minimum, or sold reserve is not held.
   */
  PARTIAL,
  /** The best plan that was found in the time allowed. */
  TIME_LIMIT
}
