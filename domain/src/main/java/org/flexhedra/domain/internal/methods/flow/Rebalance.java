package org.flexhedra.domain.internal.methods.flow;

import java.util.function.IntPredicate;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Corrects some cars' charging schedules after a scheduler has rearranged them, so that they again
 * add up to the planned energy in each time step, with few extra starts of charging.
 *
 * <p>It runs a {@link MaxFlow} with each of the {@link AllowedMoves} in turn, so a car's charging
 * is interrupted only as a last resort.
 */
public final class Rebalance {
  // Under restricted moves, arcs appear and vanish as runs change, so the flow might never end.
  private static final int MOST_RESTRICTED_ROUNDS = 60;

  private Rebalance() {}

  /**
   * Removes each node's excess in place, as far as these cars can. If excess remains, the result
   * tells which nodes have a deficit, or could pass energy on to a node that has.
   */
  public static IntPredicate run(
      StepEnergies energies, FlowNodes nodes, int[] cars, double[] excessKwh, double toleranceKwh) {
    ResidualArcs arcs = new ResidualArcs(energies, new double[0], nodes, cars);
    nodes.passUp(excessKwh);
    MaxFlow flow = new MaxFlow(arcs, excessKwh, toleranceKwh);
    for (AllowedMoves moves : AllowedMoves.values()) {
      if (Vectors.max(excessKwh) > toleranceKwh) {
        arcs.allow(moves);
        flow.run(
            Deadline.none(),
            moves == AllowedMoves.ALL ? Integer.MAX_VALUE : MOST_RESTRICTED_ROUNDS);
      }
    }
    return flow::canReachDeficit;
  }
}
