package org.flexhedra.formats.report;

import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.flexhedra.application.Backtest;
import org.flexhedra.application.Offer;
import org.flexhedra.application.internal.offers.FittedOffer;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Parallel;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.OfferFacts;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.report.Chart.Pen;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.RunNotes;

/** An offer as one page. */
final class OfferReport {
  // With spaces that do not break, so that a table keeps each date on one line.
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("EEE\u00a0d\u00a0MMM\u00a0uuuu", Locale.ENGLISH);

  private OfferReport() {}

  static Content of(Offer offer, RunNotes notes) {
    OfferFacts facts = new OfferFacts(offer);
    ReportPage page = new ReportPage(facts.headline(), offer.horizon());
    page.figures(figures(facts, notes.currency().orElse("")));
    page.warnings(notes.warningsWith(offer.warnings()));
    addCharts(page, offer);
    offer.backtest().ifPresent(backtest -> addBacktest(page, backtest));
    page.table(
        "Like days: " + facts.likeDays(),
        List.of("Day", "Cars", "Energy, kWh", "Holds, times the reserve"),
        offer.learnedFrom().stream()
            .map(
                day ->
                    List.of(
                        DATE.format(day.date()),
                        Numbers.count(day.cars()),
                        Wording.figure(day.energyKwh()),
                        day.heldMultiple().stream().mapToObj(Wording::figure).findAny().orElse("")))
            .toList());
    if (offer.confidencePercent().isPresent()) {
      page.note(
          "Every second day shaped the reserve. The other days decided how much of it is offered:"
              + " the last column is the most that each could have held, had its cars been known.");
    }
    page.note("Sessions: " + facts.sessions() + ".");
    page.inputs(notes);
    return page;
  }

  private static List<ReportPage.Figure> figures(OfferFacts facts, String currency) {
    Offer offer = facts.offer();
    List<ReportPage.Figure> figures = new ArrayList<>();
    figures.add(
        new ReportPage.Figure(
            "Position",
            Wording.figure(facts.positionKwh()) + " kWh",
            "up to " + Wording.figure(Vectors.max(offer.positionKw())) + " kW"));
    facts
        .cost()
        .ifPresent(
            cost ->
                figures.add(
                    new ReportPage.Figure(
                        "Cost",
                        (Wording.figure(cost) + " " + currency).strip(),
                        "of the cars' energy")));
    facts
        .reserve()
        .ifPresent(
            text -> {
              figures.add(
                  new ReportPage.Figure(
                      "Reserve", Wording.figure(facts.reserveKwHours()) + " kW hours", text));
              figures.add(
                  new ReportPage.Figure(
                      "Income",
                      (Wording.figure(offer.reserveIncome()) + " " + currency).strip(),
                      "from the reserve"));
            });
    offer
        .backtest()
        .ifPresent(
            backtest ->
                figures.add(
                    new ReportPage.Figure(
                        "Held in the backtest",
                        OfferFacts.held(backtest),
                        OfferFacts.shares(backtest))));
    return figures;
  }

  private static void addCharts(ReportPage page, Offer offer) {
    FittedOffer fitted = offer.fitted();
    boolean hasReserve = offer.confidencePercent().isPresent();
    Chart position =
        range(
                offer.horizon(),
                Parallel.map(
                    fitted.days.size(), 1, (day, next) -> fitted.loadKwOn(fitted.days.get(day))))
            .line("Position", Pen.PLAN, offer.positionKw(), DoubleStream::average);
    if (hasReserve) {
      position.line("Reserve", Pen.UNCONTROLLED, offer.reserveKw(), DoubleStream::min);
    }
    if (fitted.goal.goal.limitKw().isPresent()) {
      position.line("Limit", Pen.LIMIT, fitted.goal.limitKw, DoubleStream::min);
    }
    page.chart(
        "Position",
        "The band runs from the lowest load of a like day to the highest, had each day's cars"
            + " preferred the same steps. The position is their mean."
            + position.joining("mean"),
        position);
    if (hasReserve) {
      List<double[]> mostKw =
          fitted.days.stream()
              .map(day -> fitted.goal.powerKw(day.mostCountedKwh(fitted.goal.roomKwh)))
              .toList();
      double percent = offer.confidencePercent().orElseThrow();
      int passedOver = (int) ((100 - percent) * mostKw.size() / 100);
      double[] usualKw =
          IntStream.range(0, offer.horizon().steps())
              .mapToDouble(
                  step ->
                      mostKw.stream().mapToDouble(kw -> kw[step]).sorted().toArray()[passedOver])
              .toArray();
      Chart reserve =
          range(offer.horizon(), mostKw)
              .line(
                  "Reached on " + Numbers.plain(percent) + "% of the days",
                  Pen.WANTED,
                  usualKw,
                  DoubleStream::min)
              .line("Reserve", Pen.PLAN, offer.reserveKw(), DoubleStream::min);
      page.chart(
          "Reserve",
          "The band is the most that the like days' cars could draw in one step, and so cut. They"
              + " lack the energy to do so all day, which keeps the reserve lower."
              + reserve.joining("lowest"),
          reserve);
    }
  }

  /** A chart with the band between the lowest and the highest of some days' values. */
  private static Chart range(Horizon horizon, List<double[]> daysKw) {
    List<DoubleSummaryStatistics> steps =
        IntStream.range(0, horizon.steps())
            .mapToObj(step -> daysKw.stream().mapToDouble(kw -> kw[step]).summaryStatistics())
            .toList();
    return new Chart(horizon, "kW", true)
        .line(
            "Highest day",
            Pen.EDGE,
            steps.stream().mapToDouble(DoubleSummaryStatistics::getMax).toArray(),
            DoubleStream::max)
        .line(
            "Lowest day",
            Pen.EDGE,
            steps.stream().mapToDouble(DoubleSummaryStatistics::getMin).toArray(),
            DoubleStream::min);
  }

  private static void addBacktest(ReportPage page, Backtest backtest) {
    page.meters(
        "Backtest",
        List.of(
            "Day",
            "Reserve over energy",
            "Energy, kWh",
            "Reserve, kW hours",
            "Imbalance, kWh",
            "Held"),
        backtest.days().stream()
            .map(
                day ->
                    new ReportPage.MeterRow(
                        DATE.format(day.date()),
                        day.energyKwh() > 0 ? day.reserveKwHours() / day.energyKwh() : 0,
                        List.of(
                            Wording.figure(day.energyKwh()),
                            Wording.figure(day.reserveKwHours()),
                            Wording.figure(day.imbalanceKwh()),
                            verdict(day))))
            .toList());
    page.note(
        "Each day's offer was made from that day's own past. The day was then replayed with the"
            + " offer sold, by a controller that learns of each car as it arrives.");
  }

  private static String verdict(Backtest.Day day) {
    if (day.isHeld()) {
      return day.reserveKwHours() > 0 ? "yes" : "none offered";
    }
    return "no: "
        + Wording.counted(day.missedBlocks(), "block")
        + " short by up to "
        + Numbers.rounded(day.shortKw())
        + " kW";
  }
}
