package org.flexhedra.domain.internal.methods.optimise;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.methods.decomposition.Decomposition;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.site.Network;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Horizon;

/**
 * Finds a fleet's cheapest total energy in each time step, when each step's cost depends on that
 * step's energy alone, as with hourly prices but not with a charge on the peak.
 *
 * <p>Such a cost is called <em>separable</em>, and must be convex in each step. The planning
 * methods {@code split} and {@code flow} implement this, with no external solver. Other methods
 * call it as a subroutine.
 */
@FunctionalInterface
public interface SeparableSolver {
  /** Empty if no load keeps the cost's limits. See {@link Decomposition#solve}. */
  Optional<FoundLoad> solve(SeparableCost cost, Deadline deadline, DoubleConsumer progress);

  /**
   * {@link #solve} for a cost with no limits. Only rooms within the network that are a hair too
   * small can leave it without an answer.
   */
  default FoundLoad solveUnlimited(SeparableCost cost, Deadline deadline) {
    return solve(cost, deadline, share -> {})
        .orElseThrow(
            () ->
                new InvalidInputException(
                    ErrorKind.NO_PLAN, "No load fits the limits. Raise them."));
  }

  /** Why no load keeps a goal's limits, the worst first. */
  default List<Congestion> congestions(StepGoal goal, Envelope fleet, Deadline deadline) {
    return List.of(
        new CongestionSearch(goal, Circuits.CONNECTION, fleet, this, deadline).congestion());
  }

  /** The {@code split} method, which gives a dispatch. */
  static SeparableSolver split(Envelope fleet, Horizon horizon) {
    return new SplitSolver(fleet, horizon, false);
  }

  /** The {@code split} method, which stops early and gives only a {@link LoadOutline}. */
  static SeparableSolver outline(Envelope fleet, Horizon horizon) {
    return new SplitSolver(fleet, horizon, true);
  }

  /** The {@code flow} method, which gives each car's energies. */
  static SeparableSolver flow(
      Envelope fleet, Cars cars, Network network, ShortcutScheduler warmStart) {
    return new FlowSolver(fleet, cars, network, warmStart);
  }
}
