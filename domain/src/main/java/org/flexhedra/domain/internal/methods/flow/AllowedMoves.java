package org.flexhedra.domain.internal.methods.flow;

/** Which moves of energy a flow may make, from those that cannot add a start to all. */
public enum AllowedMoves {
  /** Within a car's runs, which keep every step. */
  WITHIN_RUNS,
  /** Also into a step beside a run. */
  BESIDE_RUNS,
  /** Also out of a run's end, to nothing. */
  OFF_ENDS,
  /** Any that the car's power allows. */
  ALL
}
