package org.flexhedra.domain.internal.methods.backend;

import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.solver.Program;

/**
 * A way to describe the cars to an external solver, as variables and constraints of a linear or
 * quadratic program, and to read each car's charging schedule from the solution. {@link Direct} and
 * {@link Lifted} are the two ways.
 *
 * <p>The objective is not part of it, and comes from {@link TotalLoadProgram}.
 */
interface Formulation {
  /** The size of what {@link #addTo} adds, known before it is built. */
  Program.Size size();

  /** Adds the cars' variables and rows, and for each step the terms that make up its total. */
  void addTo(Program.Builder program, StepSums sums);

  /** What each car takes at these values, to the backend's accuracy. */
  StepEnergies energies(Cars cars, double[] values);
}
