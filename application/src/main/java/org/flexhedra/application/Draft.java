package org.flexhedra.application;

import org.flexhedra.domain.goal.Congestion;
import org.flexhedra.domain.internal.cars.StepEnergies;
import org.flexhedra.domain.internal.layers.Envelope;
import org.flexhedra.domain.internal.schedule.Runs;
import org.jspecify.annotations.Nullable;

/** Verified schedules for a goal, with the optimum that they follow. */
record Draft(
    Optimum optimum,
    Envelope fleet,
    StepEnergies energies,
    Runs runs,
    @Nullable Congestion congestion) {}
