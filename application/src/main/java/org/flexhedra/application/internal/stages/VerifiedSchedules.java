package org.flexhedra.application.internal.stages;

import java.util.List;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.runs.Runs;

/**
 * Verified schedules for a goal, with the optimum that they follow.
 *
 * @param wasFixed whether steps had to be fixed to one direction
 */
public record VerifiedSchedules(
    RatedLoad optimum,
    Envelope fleet,
    StepEnergies energies,
    Runs runs,
    List<Congestion> congestions,
    boolean wasFixed) {
  /** For cars that only charge. */
  VerifiedSchedules(
      RatedLoad optimum,
      Envelope fleet,
      StepEnergies energies,
      Runs runs,
      List<Congestion> congestions) {
    this(optimum, fleet, energies, runs, congestions, false);
  }
}
