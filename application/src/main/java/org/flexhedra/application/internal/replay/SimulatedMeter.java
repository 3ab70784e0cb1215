package org.flexhedra.application.internal.replay;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Simulates the meter at a site's grid connection, from which the controller learns that the
 * building draws more or less than was forecast. It samples the whole load every five seconds. It
 * reports a sample if the load has changed, and else once a minute.
 */
final class SimulatedMeter {
  private static final long SAMPLE_SECONDS = 5;
  private static final long MINUTE = 60;

  private final List<PowerSpan> otherLoad;
  private double reportedKw = Double.NaN;

  SimulatedMeter(List<PowerSpan> otherLoad) {
    this.otherLoad = otherLoad;
  }

  /**
   * The first second after this one at which the meter may report, while the cars draw these runs.
   */
  long nextReportAfter(long second, List<List<PowerSpan>> cars) {
    long sample = Math.floorDiv(second, SAMPLE_SECONDS) * SAMPLE_SECONDS;
    long change =
        loads(cars)
            .mapToLong(runs -> nextChangeAfter(sample, runs))
            .reduce((Math.floorDiv(second, MINUTE) + 1) * MINUTE, Math::min);
    return change + Math.floorMod(-change, SAMPLE_SECONDS);
  }

  private static long nextChangeAfter(long second, List<PowerSpan> runs) {
    int index = PowerSpan.indexAt(runs, second);
    if (index == runs.size()) {
      return Long.MAX_VALUE;
    }
    return runs.get(index).start() > second ? runs.get(index).start() : runs.get(index).end();
  }

  /** What the meter reports at a second, if anything. */
  Optional<Event> reportAt(long second, List<List<PowerSpan>> cars) {
    double kw = loads(cars).mapToDouble(runs -> PowerSpan.kwAt(runs, second)).sum();
    if (second % SAMPLE_SECONDS != 0
        || (second % MINUTE != 0 && Math.abs(kw - reportedKw) < PowerSpan.ROUNDING_KW)) {
      return Optional.empty();
    }
    reportedKw = kw;
    return Optional.of(
        new Event(
            Event.Type.METER,
            "",
            1000 * second,
            true,
            Map.of(EventField.POWER, Double.toString(kw))));
  }

  private Stream<List<PowerSpan>> loads(List<List<PowerSpan>> cars) {
    return Stream.concat(Stream.of(otherLoad), cars.stream());
  }
}
