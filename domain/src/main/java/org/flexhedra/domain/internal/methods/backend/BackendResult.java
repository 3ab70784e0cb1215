package org.flexhedra.domain.internal.methods.backend;

import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.solver.Answer;
import org.jspecify.annotations.Nullable;

/** How a method that runs on an LP or QP backend ended, with its best load. */
final class BackendResult {
  final Answer.Status status;

  /** The best load that was found, if any. */
  final @Nullable FoundLoad load;

  /** The last duals, of which those of {@link TotalLoadProgram} come first. */
  final double[] duals;

  BackendResult(Answer.Status status, @Nullable FoundLoad load, double[] duals) {
    this.status = status;
    this.load = load;
    this.duals = duals;
  }
}
