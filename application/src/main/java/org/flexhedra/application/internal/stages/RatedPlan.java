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
 * Verified schedules for a goal, with their load and its gap.
 *
 * @param fleet what the cars could do together by charging alone
 * @param wasFixed whether steps had to be fixed to one direction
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

  public Proof proof(StepGoal goal, Cars asked, boolean hardLimit) {
    // Schedules may be those of cars whose minimum was cut to what they are served.
    Cars cars =
        optimum.whole == null
            ? asked
            : asked.rules.place(whole().energies().cars.fleet, asked.horizon);
    return Proof.of(ChargingProblem.of(goal, cars, hardLimit), optimum.certificate.duals().get());
  }

  /**
   * Where cars are short, a search bounds a fleet that is served a little differently. The same
   * holds for its rooms where a hard limit changes within steps. The gap is then widened to what
   * the proof shows for the true question.
   */
  public RatedPlan withProvenGap(StepGoal goal, Cars asked, boolean hardLimit) {
    if (whole().optimum.status != Status.PARTIAL
        && !(hardLimit
            && new FreePower(goal).changesWithinSteps(asked.bands != null).findAny().isPresent())) {
      return this;
    }
    Proof proof = proof(goal, asked, hardLimit);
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
