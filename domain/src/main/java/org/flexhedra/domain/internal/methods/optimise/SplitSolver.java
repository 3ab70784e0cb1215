package org.flexhedra.domain.internal.methods.optimise;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.Deadline;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.methods.decomposition.Decomposition;
import org.flexhedra.domain.internal.methods.split.LayerBlock;
import org.flexhedra.domain.internal.model.cost.Multipliers;
import org.flexhedra.domain.internal.model.cost.SeparableCost;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;

/**
 * The planning method {@code split}: finds the fleet's cheapest total energy in each time step
 * without looking at single cars, which makes it fast for large fleets. It is named for splitting
 * the steps into ever smaller sets that can be planned apart.
 *
 * <p>It runs the {@link Decomposition} on the {@link Envelope}, which describes what all cars
 * together can do. With the load it gives a {@link Dispatch}, from which each car can work out its
 * schedule, or only the quicker {@link LoadOutline}.
 */
record SplitSolver(Envelope fleet, Horizon horizon, boolean isOutline) implements SeparableSolver {
  SplitSolver {
    if (horizon.steps() > LayerBlock.MAX_STEPS) {
      throw new InvalidInputException(
          "Optimising on the aggregate takes at most "
              + Numbers.count(LayerBlock.MAX_STEPS)
              + " steps, and this horizon has "
              + Numbers.count(horizon.steps())
              + ". Plan the sessions with "
              + Option.METHOD
              + " flow, or set a longer "
              + Option.STEP
              + ".");
    }
  }

  @Override
  public Optional<FoundLoad> solve(SeparableCost cost, Deadline deadline, DoubleConsumer progress) {
    return Decomposition.solve(
            LayerBlock.whole(fleet, isOutline), cost, fleet.unitKwh(), deadline, progress)
        .map(
            found -> {
              double[] energyKwh = Arrays.copyOf(found.energyKwh, horizon.steps());
              Multipliers multipliers = Multipliers.of(found.multipliers, fleet);
              Dispatch dispatch = LayerBlock.dispatchOf(found.blocks, horizon);
              if (isOutline && !found.timedOut()) {
                return new FoundLoad(
                    energyKwh,
                    multipliers,
                    new LoadOutline(
                        dispatch.blocks().stream().map(block -> block.elements).toList(),
                        () ->
                            Objects.requireNonNull(
                                inFull().solveUnlimited(cost, Deadline.none()).dispatch)));
              }
              // With no time left, only the load that the mixes have reached is sure.
              return new FoundLoad(
                  isOutline ? dispatch.energyKwh(fleet) : energyKwh,
                  multipliers,
                  found.timedOut(),
                  dispatch,
                  null);
            });
  }

  @Override
  public List<Congestion> congestions(StepGoal goal, Envelope whole, Deadline deadline) {
    return isOutline
        ? inFull().congestions(goal, whole, deadline)
        : SeparableSolver.super.congestions(goal, whole, deadline);
  }

  private SplitSolver inFull() {
    return new SplitSolver(fleet, horizon, false);
  }
}
