package org.flexhedra.domain.internal.proof;

import java.util.function.Supplier;

/** The first thing that is wrong with a plan's folder. Its message is for the user. */
public final class Flaw extends RuntimeException {
  public Flaw(String message) {
    super(message);
  }

  public Flaw(String message, Throwable cause) {
    super(message, cause);
  }

  /** Every comparison is written so that NaN fails it. */
  public static void unless(boolean holds, Supplier<String> message) {
    if (!holds) {
      throw new Flaw(message.get());
    }
  }
}
