package org.flexhedra.domain.internal.methods.flow;

/**
 * How much a repair may disturb a car's charging schedule when it moves energy between time steps.
 * {@link Rebalance} tries the gentlest moves first, so that chargers start and stop seldom.
 *
 * <p>A <em>run</em> is here a row of consecutive steps in which the car charges. The constants go
 * from moves that cannot add a start of charging to all moves, and each includes the earlier ones.
 */
public enum AllowedMoves {
  /** Only between steps in which the car already charges, and without emptying a step. */
  WITHIN_RUNS,
  /** Also into an idle step next to a run, which lengthens the run. */
  BESIDE_RUNS,
  /** Also emptying the first or last step of a run, which shortens the run. */
  OFF_ENDS,
  /** Any move that the car's power allows. */
  ALL
}
