package org.flexhedra.domain.internal.runs;

/** Each car's schedule to the second, as stretches of constant power. */
@FunctionalInterface
public interface Runs {
  /** Gives a car's runs in order of time. They do not overlap, and none is idle. */
  void forEach(int car, Sink sink);

  /** Takes runs. Times are seconds since the epoch. */
  @FunctionalInterface
  interface Sink {
    void run(long startSecond, long endSecond, double powerKw);
  }
}
