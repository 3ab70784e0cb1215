package org.flexhedra.domain.internal.methods.flow;

import java.util.function.IntPredicate;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.StepEnergies;

/** Brings some cars' load to a target, with the fewest new starts that the flow can find. */
public final class Rebalance {
  // Restricted arcs come and go as runs grow, so those rounds need not end by themselves.
  private static final int MOST_RESTRICTED_ROUNDS = 60;

  private Rebalance() {}

  /**
   * Removes {@code excessKwh}, which has an entry for each node, as far as these cars can. If some
   * is left, the result tells the nodes that are short, or could pass energy on to one that is.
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
    return flow::isStarved;
  }
}
