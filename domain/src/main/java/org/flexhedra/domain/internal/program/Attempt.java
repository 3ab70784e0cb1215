package org.flexhedra.domain.internal.program;

import org.flexhedra.domain.internal.optimise.FoundLoad;
import org.flexhedra.domain.solver.Answer;
import org.jspecify.annotations.Nullable;

/** Where a method on a backend ended. */
final class Attempt {
  final Answer.Status status;

  /** The best load that was found, if any. */
  final @Nullable FoundLoad load;

  /** The last duals, of which those of {@link Totals} come first. */
  final double[] duals;

  Attempt(Answer.Status status, @Nullable FoundLoad load, double[] duals) {
    this.status = status;
    this.load = load;
    this.duals = duals;
  }
}
