package org.flexhedra.formats.write;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flexhedra.application.Stage;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.formats.read.Reading;
import org.jspecify.annotations.Nullable;

/** What a shell knows of a run and the plan does not: its files, its currency and its times. */
public final class RunNotes {
  private final List<Reading> readings = new ArrayList<>();
  private final Map<String, Duration> times = new LinkedHashMap<>();
  private @Nullable String currency;

  /** Starts with no notes. */
  public RunNotes() {}

  /** Notes how a file was read. */
  public void add(Reading reading) {
    readings.add(reading);
  }

  /** Notes the currency of the prices. */
  public void currency(String currency) {
    this.currency = currency;
  }

  /** Adds to the time of a stage. */
  @Internal
  public void time(String stage, Duration time) {
    times.merge(stage, time, Duration::plus);
  }

  /** Adds the times of a use case's stages. */
  @Internal
  public void times(Map<Stage, Duration> stages) {
    stages.forEach((stage, time) -> time(Names.ofState(stage), time));
  }

  /** The time of each stage, in the order in which they ran. */
  @Internal
  public Map<String, Duration> times() {
    return new LinkedHashMap<>(times);
  }

  /** How each file was read. */
  public List<Reading> readings() {
    return List.copyOf(readings);
  }

  /** The currency of the prices, if their file named it. */
  public Optional<String> currency() {
    return Optional.ofNullable(currency);
  }

  /** The readers' warnings, and then the given ones. */
  @Internal
  public List<String> warningsWith(List<String> others) {
    List<String> warnings = new ArrayList<>();
    readings.forEach(reading -> warnings.addAll(reading.warnings()));
    warnings.addAll(others);

    return warnings;
  }
}
