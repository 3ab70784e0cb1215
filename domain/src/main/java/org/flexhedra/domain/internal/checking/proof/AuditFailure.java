package org.flexhedra.domain.internal.checking.proof;

import java.util.function.Supplier;

/**
 * Thrown by the {@link Audit} of a stored plan at the first thing that is wrong in the plan's
 * files. Its message is for the user.
 */
public final class AuditFailure extends RuntimeException {
  public AuditFailure(String message) {
    super(message);
  }

  public AuditFailure(String message, Throwable cause) {
    super(message, cause);
  }

  /** Every comparison is written so that NaN fails it. */
  public static void unless(boolean holds, Supplier<String> message) {
    if (!holds) {
      throw new AuditFailure(message.get());
    }
  }
}
