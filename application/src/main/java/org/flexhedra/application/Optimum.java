package org.flexhedra.application;

import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.optimise.Solution;

/** The chosen total load, with the proof of how good it is. */
final class Optimum {
  private static final double OPTIMAL_GAP = 1e-6;

  final Method method;
  final Solution solution;
  final double objectiveValue;
  final double gap;
  final Status status;

  /** {@code excess} is the most by which the objective can be above the optimum. */
  Optimum(Method method, Solution solution, StepGoal goal, Envelope fleet, double excess) {
    this.method = method;
    this.solution = solution;
    objectiveValue =
        goal.value(goal.powerKw(solution.energyKwh), fleet.totalKwh() - fleet.spareKwh());
    gap = excess / Math.max(1, Math.abs(objectiveValue));
    // An optimum near 0, as for a signal that can be followed, is judged by the size of its terms.
    boolean proven = gap <= OPTIMAL_GAP || excess <= goal.roundingOfValue(fleet.totalKwh());
    status = proven ? Status.OPTIMAL : solution.timedOut ? Status.TIME_LIMIT : Status.FEASIBLE;
  }
}
