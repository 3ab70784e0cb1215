package org.flexhedra.domain.internal.program;

import org.flexhedra.domain.internal.optimise.Solution;
import org.flexhedra.domain.solver.Answer;
import org.jspecify.annotations.Nullable;

/** Where a method on a backend ended. */
final class Attempt {
  final Answer.Status status;

  /** The best load that was found, if any. */
  final @Nullable Solution load;

  /** The last duals, of which those of {@link Totals} come first. */
  final double[] duals;

  Attempt(Answer.Status status, @Nullable Solution load, double[] duals) {
    this.status = status;
    this.load = load;
    this.duals = duals;
  }
}
