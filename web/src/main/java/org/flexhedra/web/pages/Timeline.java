package org.flexhedra.web.pages;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.flexhedra.domain.schedule.Run;

/** A stay and its runs as bars, between two times that the rows of a list share. */
public record Timeline(List<Bar> bars) {
  // Shorter runs cannot be seen, and a page has fifty of these.
  private static final int MOST_BARS = 100;

  /** {@code kind} is its style's class, and the other two are in percent of the whole. */
  public record Bar(String kind, String x, String width) {}

  public static Timeline of(
      Instant from, Instant to, Instant arrival, Instant departure, List<Run> runs) {
    int runsPerBar = (runs.size() + MOST_BARS - 1) / MOST_BARS;
    List<Bar> bars = new ArrayList<>(List.of(bar("stay", from, to, arrival, departure)));
    for (int first = 0; first < runs.size(); first += runsPerBar) {
      Run run = runs.get(first);
      bars.add(
          bar(
              run.powerKw() < 0 ? "gives" : "draws",
              from,
              to,
              run.start(),
              runs.get(Math.min(runs.size(), first + runsPerBar) - 1).end()));
    }
    return new Timeline(bars);
  }

  private static Bar bar(String kind, Instant from, Instant to, Instant start, Instant end) {
    ToDoubleFunction<Instant> percent =
        time ->
            Math.max(
                0,
                Math.min(
                    100,
                    100.0
                        * Duration.between(from, time).toSeconds()
                        / Math.max(1, Duration.between(from, to).toSeconds())));
    double x = percent.applyAsDouble(start);
    return new Bar(
        kind,
        String.format(Locale.ROOT, "%.1f", x),
        String.format(Locale.ROOT, "%.1f", Math.max(0.3, percent.applyAsDouble(end) - x)));
  }
}
