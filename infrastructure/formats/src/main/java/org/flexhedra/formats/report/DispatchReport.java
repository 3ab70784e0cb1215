package org.flexhedra.formats.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.flexhedra.application.Load;
import org.flexhedra.application.Optimised;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.RunNotes;

/** A dispatch of several members as one page. */
final class DispatchReport {
  private static final int MOST_CHARTED_MEMBERS = 12;

  private DispatchReport() {}

  static Content of(Optimised optimum, List<MemberShare> shares, RunNotes notes) {
    Horizon horizon = optimum.horizon();
    String currency = notes.currency().orElse("");
    ReportPage page =
        new ReportPage(
            Wording.verdict(optimum.status())
                + " for "
                + Wording.counted(optimum.dispatch().cars(), "car")
                + " of "
                + Wording.counted(shares.size(), "member"),
            horizon);
    page.figures(figures(optimum.load(), currency));
    page.warnings(notes.warningsWith(optimum.warnings()));

    StepGoal goal = optimum.stepGoal();
    Chart total =
        loadChart(
            horizon,
            optimum.load().powerKw(),
            goal.baseKw,
            goal.goal.limitKw().map(limit -> goal.limitKw));
    goal.goal
        .signalKw()
        .ifPresent(
            signal ->
                total.line(
                    "Signal, with the other load",
                    Chart.Pen.WANTED,
                    Vectors.plus(goal.signalKw, goal.baseKw),
                    DoubleStream::average));
    page.chart(
        "All members together",
        "The total load, as the mean of each step." + total.joining("highest"),
        total);
    if (goal.goal.prices().isPresent()) {
      Chart prices =
          new Chart(horizon, (currency + " per kWh").strip(), true)
              .line("Price", Chart.Pen.WANTED, goal.prices, DoubleStream::average);
      page.chart("Prices", "As the dispatch pays them." + prices.joining("mean"), prices);
    }
    addMembers(page, shares, horizon);
    page.inputs(notes);
    return page;
  }

  private static List<ReportPage.Figure> figures(Load load, String currency) {
    List<ReportPage.Figure> figures = new ArrayList<>();
    figures.add(
        new ReportPage.Figure("Energy", Wording.figure(load.energyKwh()) + " kWh", "of the cars"));
    load.cost()
        .ifPresent(
            cost ->
                figures.add(
                    new ReportPage.Figure(
                        "Cost",
                        (Wording.figure(cost) + " " + currency).strip(),
                        "of all members together")));
    figures.add(
        new ReportPage.Figure(
            "Peak", Wording.figure(load.peakKw()) + " kW", "with the other load"));
    return figures;
  }

  private static void addMembers(ReportPage page, List<MemberShare> shares, Horizon horizon) {
    page.table(
        "Members",
        List.of("Member", "Kind", "Cars", "Energy, kWh", "Peak, kW"),
        shares.stream()
            .map(
                share ->
                    List.of(
                        share.name(),
                        share.liveFrom().isPresent()
                            ? "Live fleet"
                            : share.fleetId().isPresent() ? "Fleet" : "Uploaded aggregate",
                        Numbers.count(share.cars()),
                        Wording.figure(share.energyKwh(horizon)),
                        Wording.figure(Vectors.max(share.siteKw()))))
            .toList());
    if (shares.size() > MOST_CHARTED_MEMBERS) {
      page.note(
          "The "
              + MOST_CHARTED_MEMBERS
              + " members that take the most energy are drawn below. "
              + DispatchFiles.SHARES
              + " has all.");
    }
    shares.stream()
        .sorted(Comparator.comparingDouble(share -> -share.energyKwh(horizon)))
        .limit(MOST_CHARTED_MEMBERS)
        .forEach(
            share -> {
              Chart chart = loadChart(horizon, share.powerKw(), share.otherKw(), share.limitKw());
              page.chart(share.name(), "This member's share." + chart.joining("highest"), chart);
            });
  }

  private static Chart loadChart(
      Horizon horizon, double[] carsKw, double[] otherKw, Optional<double[]> limitKw) {
    Chart chart = new Chart(horizon, "kW", true);
    boolean hasOther = Vectors.maxAbs(otherKw) > 0;
    if (hasOther) {
      chart.line("Other load", Chart.Pen.BASE, otherKw, DoubleStream::max);
    }
    limitKw.ifPresent(kw -> chart.line("Limit", Chart.Pen.LIMIT, kw, DoubleStream::min));
    return chart.line(
        hasOther ? "Cars and other load" : "Cars",
        Chart.Pen.PLAN,
        Vectors.plus(carsKw, otherKw),
        DoubleStream::max);
  }
}
