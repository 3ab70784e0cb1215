package org.flexhedra.application.internal.replay;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.model.site.LineUse;
import org.flexhedra.domain.internal.model.site.SiteLimits;

/**
 * Simulates the meter at a site's grid connection, from which the controller learns that the
 * building draws more or less than was forecast. It samples the whole load every five seconds. It
 * reports a sample if the load has changed, and else once a minute. Where the connection has a
 * limit in amperes, it gives each line's current too.
 */
final class SimulatedMeter {
  private static final long SAMPLE_SECONDS = 5;
  private static final long MINUTE = 60;

  private final SiteLimits site;
  private final Load otherLoad;
  // The whole load, and then that on each line if currents are reported.
  private double[] reportedKw = {};

  /** The runs of something that draws power, and the lines that it loads. */
  record Load(List<PowerSpan> runs, LineUse lineUse) {}

  /** The other load is even. */
  SimulatedMeter(SiteLimits site, List<PowerSpan> otherLoad) {
    this.site = site;
    this.otherLoad = new Load(otherLoad, LineUse.ALL);
  }

  /**
   * The first second after this one at which the meter may report, while the cars draw these loads.
   */
  long nextReportAfter(long second, List<Load> cars) {
    long sample = Math.floorDiv(second, SAMPLE_SECONDS) * SAMPLE_SECONDS;
    long change =
        loads(cars)
            .mapToLong(load -> nextChangeAfter(sample, load.runs))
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
  Optional<Event> reportAt(long second, List<Load> cars) {
    double[] kw =
        DoubleStream.concat(
                DoubleStream.of(kwAt(second, cars, use -> 1)),
                site.linesOf(Circuits.CONNECTION)
                    .mapToDouble(
                        limit -> kwAt(second, cars, use -> use.shareOn(site.lineOf(limit), false))))
            .toArray();
    boolean isSame =
        reportedKw.length > 0
            && Vectors.maxAbs(Vectors.minus(kw, reportedKw)) < PowerSpan.ROUNDING_KW;
    if (second % SAMPLE_SECONDS != 0 || (second % MINUTE != 0 && isSame)) {
      return Optional.empty();
    }
    reportedKw = kw;
    Map<String, String> fields = new TreeMap<>(Map.of(EventField.POWER, Double.toString(kw[0])));
    if (kw.length > 1) {
      fields.put(
          EventField.AMPS,
          Arrays.stream(kw)
              .skip(1)
              .mapToObj(onLine -> Double.toString(onLine / site.kwPerAmp()))
              .collect(Collectors.joining(",")));
    }
    return Optional.of(new Event(Event.Type.METER, "", 1000 * second, true, fields));
  }

  private double kwAt(long second, List<Load> cars, ToDoubleFunction<LineUse> share) {
    return loads(cars)
        .mapToDouble(load -> share.applyAsDouble(load.lineUse) * PowerSpan.kwAt(load.runs, second))
        .sum();
  }

  private Stream<Load> loads(List<Load> cars) {
    return Stream.concat(Stream.of(otherLoad), cars.stream());
  }
}
