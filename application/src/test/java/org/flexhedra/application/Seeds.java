package org.flexhedra.application;

import java.util.function.IntConsumer;

/** Runs a property on many seeds, and names the one that fails. */
final class Seeds {
  // For a longer hunt, run with -Dseeds=100.
  private static final int FACTOR = Integer.getInteger("seeds", 1);

  private Seeds() {}

  static void forEach(int count, IntConsumer property) {
    for (int seed = 0; seed < count * FACTOR; seed++) {
      try {
        property.accept(seed);
      } catch (AssertionError | RuntimeException failure) {
        throw new AssertionError("Seed " + seed + ": " + failure, failure);
      }
    }
  }
}
