package org.flexhedra.domain.internal.methods.optimise;

import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;

/**
 * The optimiser's answer together with a guarantee of its quality: how much energy all cars
 * together should take in each time step, and a statement such as "no plan costs over 0.01 less".
 *
 * <p>The guarantee is a {@link Certificate}. This is the result for a fleet that only charges.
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
