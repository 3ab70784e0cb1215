package org.flexhedra.domain.internal.model.runs;

import org.flexhedra.domain.internal.model.cars.StepEnergies;

/**
 * The schedules that stay as they are when a plan is updated, both as energy per step and as runs
 * to the second. The other cars are planned around them, and have no energy and no runs here.
 */
public record FixedRuns(StepEnergies energies, Runs runs) {}
