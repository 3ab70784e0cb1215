package org.flexhedra.formats.report;

import java.util.List;
import java.util.stream.DoubleStream;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.internal.CircuitUse;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.report.Chart.Pen;

/** The part of a report that shows each circuit against its limit. */
final class CircuitReport {
  private static final int MOST_ROWS = 200;
  private static final int MOST_CHARTS = 4;

  private CircuitReport() {}

  static void addTo(ReportPage page, Plan plan) {
    List<CircuitUse> uses = CircuitUse.of(plan);
    if (uses.isEmpty()) {
      return;
    }
    page.meters(
        "Circuits",
        List.of("Circuit", "Use", "Load, kW", "Limit, kW", "Hours full"),
        uses.stream()
            .limit(MOST_ROWS)
            .map(
                use ->
                    new ReportPage.MeterRow(
                        CarTimeline.shortened(use.load().name()),
                        use.share(),
                        List.of(
                            Wording.figure(use.peakKw()),
                            Double.isFinite(use.limitAtPeakKw())
                                ? Wording.figure(use.limitAtPeakKw())
                                : "none",
                            Numbers.plain(
                                Math.rint(100 * use.fullSteps() * plan.horizon().stepHours())
                                    / 100))))
            .toList());
    page.note(
        "The busiest first, each in its fullest step, with all other load on it."
            + (uses.size() > MOST_ROWS
                ? " These are "
                    + MOST_ROWS
                    + " of "
                    + Numbers.count(uses.size())
                    + "; circuits.csv has all."
                : ""));
    for (CircuitUse use : uses.subList(0, Math.min(MOST_CHARTS, uses.size()))) {
      Chart chart =
          new Chart(plan.horizon(), "kW", true)
              .line("Planned", Pen.PLAN, use.load().powerKw(), DoubleStream::max)
              .line("Limit", Pen.LIMIT, use.load().limitKw(), DoubleStream::min);
      page.chart(
          "Circuit " + CarTimeline.shortened(use.load().name()),
          "Its total load in each step." + chart.joining("extreme"),
          chart);
    }
  }
}
