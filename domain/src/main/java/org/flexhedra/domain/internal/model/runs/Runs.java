package org.flexhedra.domain.internal.model.runs;

/** Each car's schedule to the second, as <em>runs</em>: times of constant power. */
@FunctionalInterface
public interface Runs {
  /**
   * Passes a car's runs to the sink in order of time. The runs do not overlap, and none is idle.
   * Discharging has a negative power.
   */
  void forEach(int car, Sink sink);

  /** These runs as the export side sees them, with discharging positive. */
  default Runs reversed() {
    return (car, sink) -> forEach(car, (start, end, kw) -> sink.run(start, end, -kw));
  }

  /** Receives runs. Times are seconds since the epoch. */
  @FunctionalInterface
  interface Sink {
    void run(long startSecond, long endSecond, double powerKw);
  }
}
