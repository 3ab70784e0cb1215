package org.flexhedra.formats.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.flexhedra.application.CircuitLoad;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.formats.internal.CircuitUse;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.report.Chart.Pen;

/** The part of a report that shows each circuit against its limits, in kW and on each line. */
final class CircuitReport {
  private static final int MOST_ROWS = 200;
  private static final int MOST_CHARTS = 4;
  // Only a chart shows when a line is the full one.
  private static final int MOST_CHARTS_OF_LINES = 12;
  private static final List<Pen> PENS = List.of(Pen.PLAN, Pen.OTHER_PLAN, Pen.THIRD_LINE);

  private CircuitReport() {}

  static void addTo(ReportPage page, Plan plan) {
    List<CircuitUse> uses = CircuitUse.of(plan);
    if (uses.isEmpty()) {
      return;
    }
    addTable(page, plan, uses);
    uses.stream()
        .filter(use -> use.load().limitA().isPresent())
        .limit(MOST_CHARTS_OF_LINES)
        .forEach(use -> addLines(page, plan, use.load()));
    uses.stream()
        .filter(
            use ->
                !use.load().name().isEmpty()
                    && Arrays.stream(use.load().limitKw()).anyMatch(Double::isFinite))
        .limit(MOST_CHARTS)
        .forEach(use -> addPower(page, plan, use.load()));
  }

  private static void addTable(ReportPage page, Plan plan, List<CircuitUse> uses) {
    boolean hasLines = plan.goal().limitsLines();
    List<String> columns = new ArrayList<>(List.of("Circuit", "Use", "Load, kW", "Limit, kW"));
    if (hasLines) {
      columns.addAll(List.of("L1, A", "L2, A", "L3, A", "Limit, A"));
    }
    columns.add("Hours full");
    page.meters(
        "Circuits",
        columns,
        uses.stream()
            .limit(MOST_ROWS)
            .map(
                use ->
                    new ReportPage.MeterRow(
                        CarTimeline.shortened(use.name()),
                        use.share(),
                        cellsOf(use, plan, hasLines)))
            .toList());
    page.note(
        "The busiest first, each in its fullest step, with all other load on it."
            + (hasLines ? " Each line has its own highest mean of a step." : "")
            + (uses.size() > MOST_ROWS
                ? " These are "
                    + MOST_ROWS
                    + " of "
                    + Numbers.count(uses.size())
                    + "; circuits.csv has all."
                : ""));
  }

  private static List<String> cellsOf(CircuitUse use, Plan plan, boolean hasLines) {
    List<String> cells = new ArrayList<>();
    cells.add(Wording.figure(use.peakKw()));
    cells.add(Double.isFinite(use.limitAtPeakKw()) ? Wording.figure(use.limitAtPeakKw()) : "none");
    if (use.load().limitA().isPresent()) {
      CircuitUse.peaksA(use.load()).forEach(amperes -> cells.add(Wording.figure(amperes)));
      cells.add(Wording.figure(use.load().limitA().orElseThrow()));
    } else if (hasLines) {
      cells.addAll(List.of("", "", "", "none"));
    }
    cells.add(Numbers.plain(Math.rint(100 * use.fullSteps() * plan.horizon().stepHours()) / 100));
    return cells;
  }

  private static void addLines(ReportPage page, Plan plan, CircuitLoad load) {
    Chart chart = new Chart(plan.horizon(), "A", true);
    List<double[]> linesA = load.linesA();
    for (int line = 0; line < linesA.size(); line++) {
      chart.line("L" + (line + 1), PENS.get(line), linesA.get(line), DoubleStream::max);
    }
    double[] limitA = Vectors.filled(plan.horizon().steps(), load.limitA().orElseThrow());
    chart.line("Limit", Pen.LIMIT, limitA, DoubleStream::min);
    if (plan.canDischarge()
        && linesA.stream().flatMapToDouble(Arrays::stream).anyMatch(amperes -> amperes < -1e-3)) {
      chart.line("Limit on feeding in", Pen.LIMIT, Vectors.scaled(limitA, -1), DoubleStream::max);
    }
    page.chart(
        "Lines of "
            + (load.name().isEmpty()
                ? "the connection"
                : "circuit " + CarTimeline.shortened(load.name())),
        "Each line's mean current in each step, with all other load." + chart.joining("extreme"),
        chart);
  }

  private static void addPower(ReportPage page, Plan plan, CircuitLoad load) {
    Chart chart =
        new Chart(plan.horizon(), "kW", true)
            .line("Planned", Pen.PLAN, load.powerKw(), DoubleStream::max)
            .line("Limit", Pen.LIMIT, load.limitKw(), DoubleStream::min);
    page.chart(
        "Circuit " + CarTimeline.shortened(load.name()),
        "Its total load in each step." + chart.joining("extreme"),
        chart);
  }
}
