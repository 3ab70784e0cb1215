package org.flexhedra.domain.internal.methods.optimise;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * The result of optimising a fleet that only charges: the fleet's total energy in each time step,
 * with the {@link Certificate} that says how much better any other plan could be at most.
 */
public record BoundedLoad(FoundLoad solution, Certificate certificate) {
  /** The optimum of the goal without its demand charge and ramp. Empty if a limit is too low. */
  public static Optional<BoundedLoad> separable(
      StepGoal goal,
      Envelope fleet,
      SeparableSolver solver,
      Deadline deadline,
      DoubleConsumer progress) {
    return solver.solve(goal.separable(), deadline, progress).map(load -> of(load, goal, fleet));
  }

  private static BoundedLoad of(FoundLoad solution, StepGoal goal, Envelope fleet) {
    if (solution.breaksCircuits
        || (solution.timedOut && !goal.keepsLimit(solution.energyKwh, fleet.unitKwh()))) {
      throw Deadline.noPlanInTime();
    }
    return new BoundedLoad(
        solution, Certificate.of(goal, fleet, solution.energyKwh, solution.multipliers));
  }
}
