package org.flexhedra.domain.internal.model.runs;

import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * Runs that are settled, and beside which other cars are planned. The other cars have none here.
 */
public record FixedRuns(StepEnergies energies, Runs runs) {}
