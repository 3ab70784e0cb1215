package org.flexhedra.application;

import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.optimise.Certified;
import org.flexhedra.domain.internal.optimise.Solution;
import org.jspecify.annotations.Nullable;

/** The chosen total load, with the proof of how good it is. */
final class Optimum {
  private static final double OPTIMAL_GAP = 1e-6;

  final Method method;
  final @Nullable String solver;
  final Solution solution;
  final double objectiveValue;
  final double gap;
  final Status status;

  Optimum(Method method, @Nullable String solver, Certified load, StepGoal goal, Envelope fleet) {
    this.method = method;
    this.solver = solver;
    solution = load.solution();
    double excess = load.excess();
    objectiveValue = goal.value(solution.energyKwh, fleet);
    gap = excess / Math.max(1, Math.abs(objectiveValue));
    // An optimum near 0, as for a signal that can be followed, is judged by the size of its terms.
    boolean proven = gap <= OPTIMAL_GAP || excess <= goal.roundingOfValue(fleet.totalKwh());
    status = proven ? Status.OPTIMAL : solution.timedOut ? Status.TIME_LIMIT : Status.FEASIBLE;
  }
}
