package org.flexhedra.application.internal.stages;

import java.util.List;
import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.runs.Runs;

/** Verified schedules for a goal, with the optimum that they follow. */
public record VerifiedSchedules(
    RatedLoad optimum,
    Envelope fleet,
    StepEnergies energies,
    Runs runs,
    List<Congestion> congestions) {}
