package org.flexhedra.application.internal.stages;

import org.flexhedra.application.Method;
import org.flexhedra.application.Status;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.checking.proof.Audit;
import org.flexhedra.domain.internal.methods.optimise.BoundedLoad;
import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.Certificate;
import org.flexhedra.domain.internal.model.cost.Duals;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.jspecify.annotations.Nullable;

/**
 * The cars' total load in each time step, together with how good that load is: its objective value,
 * its gap and its status. The gap is the most that the value can be above the optimum, relative to
 * the value, and the certificate holds the numbers that prove it. The {@link Optimiser} makes the
 * first one. A later stage that changes the schedules derives another, so that a plan's gap is
 * always that of its final load.
 */
public final class RatedLoad {

  public final Method method;
  public final @Nullable String solver;
  public final FoundLoad solution;
  public final double objectiveValue;
  public final double gap;
  public final Status status;
  public final Certificate certificate;

  /**
   * The plan that includes the stand-ins for expected cars, if this load leaves them out. The
   * certificate is then that plan's.
   */
  public final @Nullable RatedPlan whole;

  private RatedLoad(
      Method method,
      @Nullable String solver,
      FoundLoad solution,
      double objectiveValue,
      Certificate certificate,
      Status status,
      @Nullable RatedPlan whole) {
    this.method = method;
    this.solver = solver;
    this.solution = solution;
    this.objectiveValue = objectiveValue;
    this.certificate = certificate;
    this.whole = whole;
    this.status = status;
    gap = certificate.excess() / Math.max(1, Math.abs(objectiveValue));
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
        goal.objective() == Objective.COST
            ? load.certificate().excess()
            : Math.min(load.certificate().excess(), value);
    // An optimum near 0, as for a signal that can be followed, is judged by the size of its terms.
    boolean proven =
        excess <= Audit.OPTIMAL_GAP * Math.max(1, Math.abs(value))
            || excess <= goal.terms.roundingOfValue(fleet.totalKwh());
    return new RatedLoad(
        method,
        solver,
        load.solution(),
        value,
        new Certificate(excess, load.certificate().duals()),
        proven ? Status.OPTIMAL : load.solution().timedOut ? Status.TIME_LIMIT : Status.FEASIBLE,
        null);
  }

  /** This optimum, of a fleet in which some cars get less than their minimum. */
  public RatedLoad partial() {
    return new RatedLoad(
        method, solver, solution, objectiveValue, certificate, Status.PARTIAL, whole);
  }

  /** This load, marked as one whose search the time limit has cut short, if it has. */
  RatedLoad outOfTimeIf(boolean timedOut) {
    return !timedOut
        ? this
        : new RatedLoad(
            method,
            solver,
            new FoundLoad(
                solution.energyKwh,
                solution.multipliers,
                true,
                solution.dispatch,
                solution.energies),
            objectiveValue,
            certificate,
            status,
            whole);
  }

  /** This load with another value, and a bound that other multipliers prove. */
  RatedLoad provedBy(Duals duals, double value, double bound, StepGoal goal, Envelope fleet) {
    RatedLoad rated =
        of(
            method,
            solver,
            new BoundedLoad(solution, new Certificate(Math.max(0, value - bound), () -> duals)),
            value,
            goal,
            fleet);
    return status == Status.PARTIAL ? rated.partial() : rated;
  }

  /** This load, not called optimal even if its gap is 0. */
  RatedLoad atMostFeasible() {
    return status == Status.OPTIMAL
        ? new RatedLoad(
            method, solver, solution, objectiveValue, certificate, Status.FEASIBLE, whole)
        : this;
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
        certificate.or(
            new Certificate(
                objectiveValue - other.objectiveValue + other.certificate.excess(),
                other.certificate.duals())),
        status,
        whole);
  }

  /** This load with its value counted car by car, and a gap that is at least this wide. */
  RatedLoad recounted(double counted, double leastGap, StepGoal goal, Envelope fleet) {
    // A sum in another order must not make the objective depend on the scheduler.
    double value =
        Math.abs(counted - objectiveValue) <= 1e-9 * Math.max(1, Math.abs(counted))
            ? objectiveValue
            : counted;
    Certificate widened =
        new Certificate(
            Math.max(gap, leastGap) * Math.max(1, Math.abs(value)), certificate.duals());
    RatedLoad rated = of(method, solver, new BoundedLoad(solution, widened), value, goal, fleet);
    return new RatedLoad(
        method,
        solver,
        solution,
        value,
        // The gap of a part is that of the whole, however small the part's own value is.
        whole == null ? rated.certificate : widened,
        status == Status.PARTIAL ? status : rated.status,
        whole);
  }

  /** The part of a load that some of its cars take. The gap stays that of all together. */
  static RatedLoad ofPart(
      RatedPlan whole, StepEnergies energies, double value, StepGoal goal, Envelope fleet) {
    RatedLoad all = whole.optimum();
    FoundLoad part =
        new FoundLoad(
            energies.loadKwh(), all.solution.multipliers, all.solution.timedOut, null, energies);
    RatedLoad rated =
        of(
            all.method,
            all.solver,
            new BoundedLoad(
                part,
                new Certificate(all.gap * Math.max(1, Math.abs(value)), all.certificate.duals())),
            value,
            goal,
            fleet);
    return new RatedLoad(
        all.method, all.solver, part, value, rated.certificate, rated.status, whole);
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
        new BoundedLoad(other, certificate.plus(loss)),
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
            other, certificate.plus(goal.value(other.energyKwh, fleet) - objectiveValue)),
        goal,
        fleet);
  }
}
