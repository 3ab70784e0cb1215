package org.flexhedra.application.internal.stages;

import org.flexhedra.application.Method;
import org.flexhedra.application.Status;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.cost.StepGoal;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.optimise.BoundedLoad;
import org.flexhedra.domain.internal.optimise.FoundLoad;
import org.jspecify.annotations.Nullable;

/** The chosen total load, with the proof of how good it is. */
public final class RatedLoad {
  private static final double OPTIMAL_GAP = 1e-6;

  public final Method method;
  public final @Nullable String solver;
  public final FoundLoad solution;
  public final double objectiveValue;
  public final double gap;
  public final Status status;
  private final double excess;

  private RatedLoad(
      Method method,
      @Nullable String solver,
      FoundLoad solution,
      double objectiveValue,
      double excess,
      Status status) {
    this.method = method;
    this.solver = solver;
    this.solution = solution;
    this.objectiveValue = objectiveValue;
    this.excess = excess;
    this.status = status;
    gap = excess / Math.max(1, Math.abs(objectiveValue));
  }

  public static RatedLoad of(
      Method method, @Nullable String solver, BoundedLoad load, StepGoal goal, Envelope fleet) {
    return of(method, solver, load, goal.value(load.solution().energyKwh, fleet), goal, fleet);
  }

  static RatedLoad of(
      Method method,
      @Nullable String solver,
      BoundedLoad load,
      double value,
      StepGoal goal,
      Envelope fleet) {
    // Only a cost can be negative, so 0 bounds the others, with none of a proof's rounding.
    double excess =
        goal.objective() == Objective.COST ? load.excess() : Math.min(load.excess(), value);
    // An optimum near 0, as for a signal that can be followed, is judged by the size of its terms.
    boolean proven =
        excess <= OPTIMAL_GAP * Math.max(1, Math.abs(value))
            || excess <= goal.roundingOfValue(fleet.totalKwh());
    return new RatedLoad(
        method,
        solver,
        load.solution(),
        value,
        excess,
        proven ? Status.OPTIMAL : load.solution().timedOut ? Status.TIME_LIMIT : Status.FEASIBLE);
  }

  /** This optimum, of a fleet in which some cars get less than their minimum. */
  public RatedLoad partial() {
    return new RatedLoad(method, solver, solution, objectiveValue, excess, Status.PARTIAL);
  }

  /**
   * This load, with the bound of another optimum if that is higher. It may then lie below its
   * bound, until it is replaced.
   */
  RatedLoad withBoundOf(RatedLoad other) {
    return new RatedLoad(
        method,
        solver,
        solution,
        objectiveValue,
        Math.min(excess, objectiveValue - other.objectiveValue + other.excess),
        status);
  }

  /** The part of this load that some of its cars take. The gap stays that of all together. */
  RatedLoad ofPart(StepEnergies energies, double value, StepGoal goal, Envelope fleet) {
    FoundLoad part =
        new FoundLoad(energies.loadKwh(), solution.multipliers, solution.timedOut, null, energies);
    return of(
        method,
        solver,
        new BoundedLoad(part, gap * Math.max(1, Math.abs(value))),
        value,
        goal,
        fleet);
  }

  /**
   * Other schedules, whose objective is above this one's by some loss, judged against its bound.
   */
  RatedLoad replacedBy(StepEnergies energies, double loss, StepGoal goal, Envelope fleet) {
    FoundLoad other =
        new FoundLoad(energies.loadKwh(), solution.multipliers, solution.timedOut, null, energies);
    return of(
        method,
        solver,
        new BoundedLoad(other, Math.max(0, excess + loss)),
        objectiveValue + loss,
        goal,
        fleet);
  }

  /** Another load for the same goal, judged against this one's bound. */
  public RatedLoad replacedBy(FoundLoad other, StepGoal goal, Envelope fleet) {
    return of(
        method,
        solver,
        new BoundedLoad(
            other, Math.max(0, goal.value(other.energyKwh, fleet) - objectiveValue + excess)),
        goal,
        fleet);
  }
}
