package org.flexhedra.application;

/** How the optimum is found. Every method is exact; they differ in speed and in what they take. */
public enum Method {
  /**
   * {@link #INTERIOR} if anything can discharge or the plan hedges, else {@link #FACETS} for a
   * demand charge or a ramp. Otherwise the faster of {@link #SPLIT} and {@link #FLOW}, judged by
   * the problem's sizes.
   */
  AUTO,
  /** Works on the aggregate, in a time that does not depend on the number of cars. */
  SPLIT,
  /** Works on the cars, and suits long horizons. */
  FLOW,
  /** Runs a backend on the totals alone, and adds the fleet's facets as they are broken. */
  FACETS,
  /** Runs a backend on the paper's program. It needs whole steps and fixed energies. */
  LIFTED,
  /** Runs a backend on the per-car program, which suits small fleets only. */
  DIRECT,
  /** An interior-point method of our own, which serves discharging with losses. */
  INTERIOR
}
