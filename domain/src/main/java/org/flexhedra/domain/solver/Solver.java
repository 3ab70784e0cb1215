package org.flexhedra.domain.solver;

import java.time.Duration;
import java.util.Optional;
import java.util.ServiceLoader;

/**
 * A backend for linear and convex quadratic programs. An implementation is found through {@link
 * ServiceLoader}, so it needs a public constructor with no arguments, which should be quick. It
 * must be safe to call from several threads.
 */
public interface Solver {
  /** The name that users choose it by, in lower case. */
  String name();

  /** What it is, in a few words. */
  String description();

  /** Why it cannot run here, and what would mend that; empty if it can. */
  default Optional<String> unavailableReason() {
    return Optional.empty();
  }

  /** Whether a program of this size fits in memory and has a hope of ending. */
  default boolean canTake(Program.Size size) {
    return true;
  }

  /**
   * The bytes that a program of this size needs outside Java's heap. The service reserves them
   * first.
   */
  default long bytesOutsideHeap(Program.Size size) {
    return 0;
  }

  /**
   * Solves a program. When the time is up, or the thread is interrupted, it returns soon with
   * {@link Answer.Status#TIME_LIMIT}, and leaves nothing running.
   */
  Answer solve(Program program, Duration timeLimit);
}
