package org.flexhedra.domain.internal.model.runs;

import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * The schedules of the cars that keep their runs while other cars are planned around them. The
 * other cars have no energy and no runs here.
 */
public record FixedRuns(StepEnergies energies, Runs runs) {}
