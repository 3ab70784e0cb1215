package org.flexhedra.solver.ojalgo;

import java.time.Duration;
import org.ojalgo.optimisation.Optimisation;

/** The time that is left for one solve, which may take several calls of ojAlgo. */
final class Budget {
  private final long startNanos = System.nanoTime();
  private final Duration limit;

  Budget(Duration limit) {
    this.limit = limit;
  }

  private Duration left() {
    return limit.minusNanos(System.nanoTime() - startNanos);
  }

  boolean isSpent() {
    return left().isNegative() || Thread.currentThread().isInterrupted();
  }

  /** Options that stop ojAlgo once the time is spent, and never before. */
  Optimisation.Options options() {
    Optimisation.Options options = new Optimisation.Options();
    Duration left = left();
    options.time_abort = left.toDays() > 365 ? Long.MAX_VALUE : Math.max(0, left.toMillis()) + 2;
    options.time_suffice = options.time_abort;
    return options;
  }
}
