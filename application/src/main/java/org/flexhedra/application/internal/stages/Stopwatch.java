package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.flexhedra.application.Progress;
import org.flexhedra.application.Stage;

/**
 * Measures how long each stage of one plan takes, for the timings that the plan reports. It also
 * tells the caller's {@link Progress} listener when a stage starts, advances and ends.
 */
public final class Stopwatch {
  private final LongSupplier nanoClock;
  private final Progress progress;
  private final Map<Stage, Duration> times = new EnumMap<>(Stage.class);

  public Stopwatch(LongSupplier nanoClock, Progress progress) {
    this.nanoClock = nanoClock;
    this.progress = progress;
  }

  public <T> T time(Stage stage, Supplier<T> work) {
    progress.report(stage, 0);
    long start = nanoClock.getAsLong();
    try {
      return work.get();
    } finally {
      times.merge(stage, Duration.ofNanos(nanoClock.getAsLong() - start), Duration::plus);
      progress.report(stage, 1);
    }
  }

  public DoubleConsumer progressOf(Stage stage) {
    return share -> progress.report(stage, share);
  }

  public Map<Stage, Duration> times() {
    return Collections.unmodifiableMap(times);
  }

  /** A stopwatch for work whose times and progress nobody reads. */
  public static Stopwatch idle() {
    return new Stopwatch(() -> 0, Progress.NONE);
  }
}
