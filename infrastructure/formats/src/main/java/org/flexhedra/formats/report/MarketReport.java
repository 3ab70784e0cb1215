package org.flexhedra.formats.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.report.Chart.Pen;
import org.flexhedra.formats.report.ReportPage.Figure;

/** The part of a plan's report that shows its imbalance against a position, and its reserve. */
final class MarketReport {
  private MarketReport() {}

  static List<Figure> figures(Plan plan, DoubleFunction<String> money) {
    List<Figure> figures = new ArrayList<>();
    plan.load()
        .imbalance()
        .ifPresent(
            imbalance ->
                figures.add(
                    new Figure(
                        "Imbalance",
                        Wording.figure(imbalance.energyKwh()) + " kWh",
                        "off the position, which costs " + money.apply(imbalance.cost()))));
    plan.reserve()
        .ifPresent(
            reserve -> {
              figures.add(
                  new Figure(
                      "Reserve",
                      "up to " + Wording.figure(Wording.mostKw(reserve)) + " kW",
                      reserve.income() > 0
                          ? "which earns " + money.apply(reserve.income())
                          : "held for calls"));
              if (reserve.shortKw() > 0) {
                figures.add(
                    new Figure(
                        "Reserve short",
                        Wording.figure(reserve.shortKw()) + " kW",
                        "sold, but not held"));
              }
            });
    return figures;
  }

  static void addReserve(ReportPage page, Plan plan) {
    StepReserve asked = plan.stepGoal().reserve;
    double[] heldKw = plan.reserveKw().orElse(null);
    if (asked == null || heldKw == null) {
      return;
    }
    Chart chart =
        new Chart(plan.horizon(), "kW", true)
            .line("Fleet's load", Pen.BASE, plan.load().powerKw(), DoubleStream::min)
            .line("Held", Pen.PLAN, heldKw, DoubleStream::min);
    if (Vectors.max(asked.soldKw) > 0) {
      chart.line("Sold", Pen.LIMIT, asked.soldKw, DoubleStream::max);
    }
    page.chart(
        "Reserve",
        "The kW by which the fleet can cut its load for "
            + Times.format(plan.goal().market().reserveDuration())
            + ", with no car short. Cars that have no time to catch up do not count."
            + chart.joining("extreme"),
        chart);
  }
}
