package org.flexhedra.domain.internal.methods.optimise;

import java.util.function.DoubleConsumer;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;

/** A load with its proof. */
public record BoundedLoad(FoundLoad solution, Certificate certificate) {
  /**
   * The optimum of the goal without its demand charge and ramp.
   *
   * @throws LimitTooLowException if the limit cannot be met
   */
  public static BoundedLoad separable(
      StepGoal goal,
      Envelope fleet,
      SeparableSolver solver,
      Deadline deadline,
      DoubleConsumer progress) {
    FoundLoad solution =
        solver
            .solve(goal.separable(), deadline, progress)
            .orElseThrow(() -> new LimitTooLowException(solver.congestions(goal, fleet, deadline)));
    if (solution.breaksCircuits
        || (solution.timedOut && !goal.keepsLimit(solution.energyKwh, fleet.unitKwh()))) {
      throw Deadline.noPlanInTime();
    }
    return new BoundedLoad(
        solution, Certificate.of(goal, fleet, solution.energyKwh, solution.multipliers));
  }
}
