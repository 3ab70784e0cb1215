package org.flexhedra.application;

import java.util.function.DoubleConsumer;
import org.flexhedra.domain.goal.LimitTooLowException;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.cars.Cars;
import org.flexhedra.domain.internal.cost.Certificate;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.optimise.AutoRule;
import org.flexhedra.domain.internal.optimise.Bottleneck;
import org.flexhedra.domain.internal.optimise.SeparableSolver;
import org.flexhedra.domain.internal.optimise.Solution;

/** The optimise stage: picks the method, runs it, and certifies its load. */
final class Optimiser {
  private final StepGoal goal;
  private final Envelope fleet;
  private final Cars cars;

  Optimiser(StepGoal goal, Envelope fleet, Cars cars) {
    this.goal = goal;
    this.fleet = fleet;
    this.cars = cars;
  }

  Optimum run(Method asked, Deadline deadline, DoubleConsumer progress) {
    Method method =
        asked != Method.AUTO
            ? asked
            : AutoRule.prefersSplit(cars, fleet, goal.separable()) ? Method.SPLIT : Method.FLOW;
    SeparableSolver solver =
        method == Method.SPLIT
            ? SeparableSolver.split(fleet, goal.horizon)
            : SeparableSolver.flow(fleet, cars);
    Solution solution =
        solver
            .solve(goal.separable(), deadline, progress)
            .orElseThrow(
                () -> new LimitTooLowException(Bottleneck.of(goal, fleet, solver, deadline)));
    double excess = Certificate.gap(goal, fleet, solution.energyKwh, solution.multipliers);
    return new Optimum(method, solution, goal, fleet, excess);
  }
}
