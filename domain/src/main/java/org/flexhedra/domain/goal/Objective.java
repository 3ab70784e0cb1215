package org.flexhedra.domain.goal;

/**
 * What is minimised. Below, x is the fleet's mean power in a step, b the base load less the
 * generation, and h the step in hours.
 */
public enum Objective {
  /**
   * The sum of h x (price + slope (x + b)), plus the demand charge on the greatest x + b if that is
   * above 0, less the value of the energy above the cars' minima. Energy that would otherwise be
   * fed in costs the export price.
   */
  COST,
  /** The sum of (x + b) squared. */
  FLATTEN,
  /** The norm of x less the signal. */
  TRACK
}
