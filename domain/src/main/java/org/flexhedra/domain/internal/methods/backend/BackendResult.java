package org.flexhedra.domain.internal.methods.backend;

import org.flexhedra.domain.internal.methods.optimise.FoundLoad;
import org.flexhedra.domain.solver.Answer;
import org.jspecify.annotations.Nullable;

/**
 * What a planning method that uses an external solver hands back: why it stopped, such as success
 * or the time limit, and the best total load that it found for the fleet.
 */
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
