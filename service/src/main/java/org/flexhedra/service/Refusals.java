package org.flexhedra.service;

import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;

/** Says which of several things a refusal is about. */
public final class Refusals {
  private Refusals() {}

  /** Does some work. A refusal keeps its kind, and gets the place before its message. */
  public static <T> T at(String place, Supplier<T> work) {
    try {
      return work.get();
    } catch (InvalidInputException refused) {
      throw new InvalidInputException(refused.kind(), place + ": " + refused.message());
    }
  }

  /** The same for a check that has no result. */
  public static void at(String place, Runnable check) {
    at(
        place,
        () -> {
          check.run();
          return place;
        });
  }
}
