package org.flexhedra.domain.internal.checking.schedules;

import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.jspecify.annotations.Nullable;

/**
 * Thrown when a charging schedule breaks a rule, such as a power limit. It ends a check early, and
 * never leaves the {@link Checker}.
 */
final class Violation extends RuntimeException {
  final transient HardLimits.@Nullable Breach breach;

  Violation(String finding) {
    this(finding, null);
  }

  Violation(String finding, HardLimits.@Nullable Breach breach) {
    super(finding, null, false, false);
    this.breach = breach;
  }

  /** A plan that fails its check is Flexhedra's own fault, and not the user's. */
  IllegalStateException asFault() {
    return new IllegalStateException("The plan failed its own check: " + getMessage() + ".");
  }
}
