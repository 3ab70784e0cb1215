package org.flexhedra.formats.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flexhedra.application.Load;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.goal.Objective;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.checking.proof.AmpereValue;
import org.flexhedra.domain.internal.checking.proof.LimitValue;
import org.flexhedra.domain.internal.model.cars.StepEnergyBounds;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.report.Chart.Pen;
import org.flexhedra.formats.report.ReportPage.Figure;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.RunNotes;

/**
 * A plan as one page: its figures, its load among all that the fleet could do, its cars and its
 * problems.
 */
public final class PlanReport {
  private static final int MOST_PROBLEMS = 100;
  private static final int MOST_LIMITS = 10;

  private final Plan plan;
  private final Horizon horizon;
  private final String currency;
  private final ReportPage page;

  private PlanReport(Plan plan, RunNotes notes) {
    this.plan = plan;
    horizon = plan.horizon();
    currency = notes.currency().orElse("");
    page =
        new ReportPage(Wording.verdict(plan.status()) + " for " + Wording.devices(plan), horizon);
    page.figures(figures());
    page.warnings(notes.warningsWith(plan.warnings()));
    plan.hedging()
        .ifPresent(
            hedging ->
                page.note(
                    "In the history, "
                        + Wording.leftEarly(hedging.leftEarly(), hedging.statements())
                        + ". At "
                        + money(hedging.shortfallPrice())
                        + " for a missing kWh, "
                        + Wording.expectedMissing(hedging)
                        + "."));
    plan.expectedArrivals()
        .ifPresent(
            count ->
                page.note(
                    "It expects "
                        + Wording.counted(count, "more car")
                        + ", whose load is not drawn."));
    addLoad();
    MarketReport.addReserve(page, plan);
    plan.goal().prices().ifPresent(this::addPrices);
    BillReport.addTo(page, plan.goal(), "Planned", plan.load(), plan.baseline(), currency);
    addLimitValues();
    addAmpereValues();
    DischargeReport.addTo(page, plan, this::money);
    CircuitReport.addTo(page, plan);
    CarTimeline.addTo(page, plan.schedules());
    addProblems();
    page.inputs(notes);
  }

  /** The report, with the notes as they stand when it is written. */
  public static Content of(Plan plan, RunNotes notes) {
    return out -> new PlanReport(plan, notes).page.writeTo(out);
  }

  private List<Figure> figures() {
    List<Figure> figures = new ArrayList<>();
    Load load = plan.load();
    Load baseline = plan.baseline();
    if (load.cost().isPresent()) {
      double cost = load.cost().orElseThrow();
      double uncontrolled = baseline.cost().orElseThrow();
      String change = Wording.change(cost, uncontrolled);
      figures.add(new Figure("Cost", money(cost), "uncontrolled: " + money(uncontrolled)));
      figures.add(
          new Figure(
              cost <= uncontrolled + 0.005 ? "Saving" : "Extra cost",
              money(Math.abs(uncontrolled - cost)),
              change.isEmpty()
                  ? "against uncontrolled"
                  : change.substring(1) + " of uncontrolled"));
    }
    figures.add(
        new Figure(
            "Peak",
            Wording.figure(load.peakKw()) + " kW",
            "uncontrolled: " + Wording.figure(baseline.peakKw()) + " kW"));
    if (plan.shortfallKwh() > 0) {
      figures.add(
          new Figure(
              "Shortfall",
              Wording.figure(plan.shortfallKwh()) + " kWh",
              plan.schedules().cars().fleet.has(Detail.TRIP_KWH)
                  ? "needed, but more than the limits, the stays or the batteries allow"
                  : "needed, but kept out by the limit"));
    }
    figures.addAll(MarketReport.figures(plan, this::money));
    DischargeReport.figure(plan, this::money).ifPresent(figures::add);
    if (plan.goal().generationKw().isPresent()) {
      figures.add(
          new Figure(
              "Solar used by cars",
              Wording.figure(load.generationUsedKwh()) + " kWh",
              "of "
                  + Wording.figure(load.generationKwh())
                  + " kWh generated; uncontrolled: "
                  + Wording.figure(baseline.generationUsedKwh())
                  + " kWh"));
    }
    figures.add(
        new Figure(
            "Energy",
            Wording.figure(load.energyKwh()) + " kWh",
            String.format(
                Locale.ROOT,
                "objective %s, gap %.0e",
                Names.ofChoice(plan.goal().objective()),
                plan.gap())));
    return figures;
  }

  private String money(double amount) {
    return (Wording.figure(amount) + " " + currency).strip();
  }

  private void addLoad() {
    Goal goal = plan.goal();
    double[] baseKw = plan.stepGoal().baseKw;
    boolean hasBase = goal.baseLoadKw().isPresent() || Vectors.maxAbs(baseKw) > 0;
    String base = goal.generationKw().isPresent() ? "Base load less generation" : "Base load";
    StepEnergyBounds reach = plan.reach();
    double perHour = 1 / horizon.stepHours();
    UnaryOperator<double[]> total = fleetKw -> Vectors.plus(baseKw, fleetKw);
    Chart chart =
        new Chart(horizon, "kW", true)
            .line(
                "Most possible",
                Pen.EDGE,
                total.apply(Vectors.scaled(reach.mostKwh, perHour)),
                DoubleStream::max)
            .line(
                "Least possible",
                Pen.EDGE,
                total.apply(Vectors.scaled(reach.leastKwh, perHour)),
                DoubleStream::min);
    if (hasBase) {
      chart.line(base, Pen.BASE, baseKw, DoubleStream::max);
    }
    chart.line(
        "Uncontrolled",
        Pen.UNCONTROLLED,
        total.apply(plan.baseline().powerKw()),
        DoubleStream::max);
    goal.signalKw()
        .ifPresent(
            signal ->
                chart.line(
                    "Signal",
                    Pen.WANTED,
                    total.apply(signal.meanPerStep(horizon)),
                    DoubleStream::max));
    goal.market()
        .positionKw()
        .ifPresent(
            position ->
                chart.line(
                    "Position", Pen.WANTED, position.meanPerStep(horizon), DoubleStream::max));
    plan.withoutDischarging()
        .ifPresent(
            other ->
                chart.line(
                    "Without discharging",
                    Pen.OTHER_PLAN,
                    total.apply(other.load().powerKw()),
                    DoubleStream::max));
    chart.line("Planned", Pen.PLAN, total.apply(plan.load().powerKw()), DoubleStream::max);
    String explanation =
        "The band is the least and most that the fleet could draw in each step. Uncontrolled is"
            + " full power from arrival."
            + (goal.limitsLines()
                ? " Neither heeds the lines or the circuits."
                : goal.limitsCircuits() ? " Neither heeds the circuits." : "")
            + (hasBase ? " Every line includes the " + base.toLowerCase(Locale.ROOT) + "." : "")
            + chart.joining("extreme");
    if (goal.limitKw().isPresent()) {
      double[] limitKw = goal.limitKw().get().meanPerStep(horizon);
      double reachKw = 5 * Math.max(plan.load().peakKw(), plan.baseline().peakKw());
      explanation +=
          Vectors.max(limitKw) > reachKw
              ? " The limit is not drawn where it is far above the load."
              : "";
      chart.line(
          "Limit",
          Pen.LIMIT,
          Arrays.stream(limitKw).map(kw -> kw > reachKw ? Double.POSITIVE_INFINITY : kw).toArray(),
          DoubleStream::min);
    }
    if (plan.canDischarge()
        && Vectors.max(plan.stepGoal().exportLimitKw)
            <= 5 * Vectors.maxAbs(total.apply(plan.load().powerKw()))) {
      chart.line(
          "Export limit",
          Pen.LIMIT,
          Vectors.scaled(plan.stepGoal().exportLimitKw, -1),
          DoubleStream::max);
    }
    page.chart("Load", explanation, chart);
  }

  private void addPrices(Series prices) {
    Chart chart =
        new Chart(horizon, (currency + " per kWh").strip(), true)
            .line("Price", Pen.WANTED, prices.meanPerStep(horizon), DoubleStream::average);
    if (plan.goal().exportPrice().isPresent()) {
      chart.line("Export price", Pen.BASE, plan.stepGoal().exportPrices, DoubleStream::average);
    }
    boolean hasMargins =
        plan.goal().objective() == Objective.COST
            && !(plan.limitValues().isEmpty() && plan.ampereValues().isEmpty())
            && !plan.goal().peaks().hasCharges();
    if (hasMargins) {
      chart.line("Marginal price", Pen.UNCONTROLLED, plan.marginalPrices(), DoubleStream::average);
    }
    page.chart(
        "Prices",
        "As the plan pays them."
            + (hasMargins
                ? " The marginal price is what one more kWh would cost in all, as cars must make"
                    + " room for it."
                : "")
            + chart.joining("mean"),
        chart);
  }

  private void addLimitValues() {
    List<LimitValue> values = plan.limitValues();
    if (!values.isEmpty()) {
      boolean isMoney = plan.goal().objective() == Objective.COST;
      page.table(
          "What a larger limit is worth",
          List.of("One kW more on", isMoney ? "Saves up to" : "Lowers the objective by up to"),
          values.stream()
              .limit(MOST_LIMITS)
              .map(value -> List.of(Wording.limitOf(value.circuit()), worth(value.perKw())))
              .toList());
      page.note(
          "Over this plan's horizon, with the other limits as they are. Each further kW is worth as"
              + " much or less."
              + (values.size() > MOST_LIMITS
                  ? " These are the first "
                      + MOST_LIMITS
                      + " of "
                      + Numbers.count(values.size())
                      + "."
                  : ""));
    }
  }

  private void addAmpereValues() {
    List<AmpereValue> values = plan.ampereValues();
    if (!values.isEmpty()) {
      page.table(
          "What a larger fuse is worth",
          List.of("One ampere more on", "All three lines", "L1", "L2", "L3"),
          values.stream()
              .limit(MOST_LIMITS)
              .map(
                  value ->
                      Stream.concat(
                              Stream.of(Wording.limitOf(value.circuit()), worth(value.perAmpere())),
                              value.byLine().stream().map(this::worth))
                          .toList())
              .toList());
      page.note(
          "The most that it "
              + (plan.goal().objective() == Objective.COST ? "saves" : "lowers the objective by")
              + " over this plan's horizon, with the other limits as they are. Where one line is"
              + " worth more than the others, moving a charger off it may save money too."
              + (values.size() > MOST_LIMITS
                  ? " These are the first "
                      + MOST_LIMITS
                      + " of "
                      + Numbers.count(values.size())
                      + "."
                  : ""));
    }
  }

  private String worth(double value) {
    return (Wording.small(value)
            + " "
            + (plan.goal().objective() == Objective.COST ? currency : ""))
        .strip();
  }

  private void addProblems() {
    List<Problem> problems = plan.problems();
    if (!problems.isEmpty()) {
      page.table(
          "Problems",
          List.of("Line", "Id", "Action", "Reason"),
          problems.stream()
              .limit(MOST_PROBLEMS)
              .map(
                  problem ->
                      List.of(
                          problem.line() > 0 ? Integer.toString(problem.line()) : "",
                          CarTimeline.shortened(problem.id()),
                          Names.ofState(problem.action()),
                          problem.reason()))
              .toList());
    }
    page.note(
        (problems.size() > MOST_PROBLEMS
                ? "The first "
                    + MOST_PROBLEMS
                    + " of "
                    + Numbers.count(problems.size())
                    + " problems; problems.csv has all. "
                : "")
            + "Sessions: "
            + Wording.sessions(plan.sessions())
            + ".");
  }
}
