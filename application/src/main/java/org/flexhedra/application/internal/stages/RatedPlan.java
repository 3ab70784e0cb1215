package org.flexhedra.application.internal.stages;

import java.util.List;
import java.util.Objects;
import org.flexhedra.application.Status;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.checking.proof.Proof;
import org.flexhedra.domain.internal.checking.schedules.VerifiedSchedules;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.layers.Envelope;
import org.flexhedra.domain.internal.model.limits.FreePower;
import org.flexhedra.domain.internal.model.problem.ChargingProblem;
import org.flexhedra.domain.internal.model.runs.Runs;

/**
 * The result of the planning stages: each car's checked schedule, with a {@link RatedLoad} that
 * says how near their total is to the optimum. {@link PlanAttempts} compares such results, and
 * returns the one that becomes the user's plan.
 *
 * @param fleet what the cars could do together by charging alone
 * @param wasFixed whether some devices had to be held to only charging, or only discharging, in
 *     some steps
 */
public record RatedPlan(
    RatedLoad optimum,
    Envelope fleet,
    VerifiedSchedules verified,
    Lazy<List<Congestion>> congestionSearch,
    boolean wasFixed) {
  public StepEnergies energies() {
    return verified.energies();
  }

  public Runs runs() {
    return verified.runs();
  }

  /** The limits that are too low, the worst first. An unattended plan searches for them now. */
  public List<Congestion> congestions() {
    return congestionSearch.get();
  }

  /** The plan that the gap was proved for. It includes the stand-ins for expected cars. */
  public RatedPlan whole() {
    return Objects.requireNonNullElse(optimum.whole, this);
  }

  RatedPlan rated(RatedLoad other) {
    return new RatedPlan(other, fleet, verified, congestionSearch, wasFixed);
  }

  public Proof proof(ChargingProblem asked) {
    // Schedules may be those of cars whose minimum was cut to what they are served.
    Cars cars = asked.cars();
    return Proof.of(
        optimum.whole == null
            ? asked
            : asked.with(cars.rules.place(whole().energies().cars.fleet, cars.horizon)),
        optimum.certificate.duals().get());
  }

  /**
   * Where cars are short, a search bounds a fleet that is served a little differently. The same
   * holds for its rooms where a hard limit changes within steps, and a search that ran out of time
   * may have no multipliers for its bound. The gap is then widened to what the proof shows for the
   * true problem.
   */
  public RatedPlan withProvenGap(ChargingProblem problem) {
    StepGoal goal = problem.goal();
    Cars asked = problem.cars();
    if (whole().optimum.status != Status.PARTIAL
        && !whole().optimum.solution.timedOut
        && !(problem.hasHardLimit()
            && new FreePower(goal).changesWithinSteps(asked.bands != null).findAny().isPresent())) {
      return this;
    }
    Proof proof = proof(problem);
    return new RatedPlan(
        optimum.recounted(
            TwoWayValue.of(goal, energies().ofFirst(asked)),
            proof.gapOf(whole().energies().ofFirst(proof.problem.cars())),
            goal,
            fleet),
        fleet,
        verified,
        congestionSearch,
        wasFixed);
  }
}
