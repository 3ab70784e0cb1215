package org.flexhedra.application;

import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Times the stages of one run, and tells the listener of them. */
final class Stopwatch {
  private final LongSupplier nanoClock;
  private final Progress progress;
  private final Map<Stage, Duration> times = new EnumMap<>(Stage.class);

  Stopwatch(LongSupplier nanoClock, Progress progress) {
    this.nanoClock = nanoClock;
    this.progress = progress;
  }

  <T> T time(Stage stage, Supplier<T> work) {
    progress.report(stage, 0);
    long start = nanoClock.getAsLong();
    try {
      return work.get();
    } finally {
      times.merge(stage, Duration.ofNanos(nanoClock.getAsLong() - start), Duration::plus);
      progress.report(stage, 1);
    }
  }

  DoubleConsumer progressOf(Stage stage) {
    return share -> progress.report(stage, share);
  }

  Map<Stage, Duration> times() {
    return Collections.unmodifiableMap(times);
  }
}
