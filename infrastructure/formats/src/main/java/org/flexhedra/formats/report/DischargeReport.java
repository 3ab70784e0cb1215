package org.flexhedra.formats.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.runs.StateOfCharge;
import org.flexhedra.domain.schedule.Schedules;
import org.flexhedra.formats.internal.Earnings;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.report.ReportPage.Figure;

/** The part of a report that shows what discharging earned, and the batteries' states of charge. */
final class DischargeReport {
  private static final int MOST_CHARTS = 4;

  private DischargeReport() {}

  /**
   * The headline: the money that discharging earned, or if it cannot be compared so, its energy.
   */
  static Optional<Figure> figure(Plan plan, DoubleFunction<String> money) {
    if (!plan.canDischarge()) {
      return Optional.empty();
    }
    String given = Wording.figure(plan.load().dischargedKwh()) + " kWh";
    return Optional.of(
        Earnings.of(plan)
            .map(
                earned ->
                    new Figure(
                        "Discharging earned",
                        money.apply(earned),
                        "on " + given + ", after losses and wear"))
            .orElse(new Figure("Discharged", given, "by cars and batteries")));
  }

  static void addTo(ReportPage page, Plan plan, DoubleFunction<String> money) {
    if (!plan.canDischarge()) {
      return;
    }
    List<Plan> plans = Stream.concat(Stream.of(plan), plan.withoutDischarging().stream()).toList();
    List<List<String>> rows = new ArrayList<>();
    if (plan.load().cost().isPresent()) {
      rows.add(row("Cost", plans, own -> money.apply(own.load().cost().orElseThrow())));
      rows.add(row("Of that, wear", plans, own -> money.apply(own.load().wearCost())));
    }
    rows.add(row("Peak, kW", plans, own -> Wording.figure(own.load().peakKw())));
    rows.add(row("Given back, kWh", plans, own -> Wording.figure(own.load().dischargedKwh())));
    rows.add(
        row("Drawn less given back, kWh", plans, own -> Wording.figure(own.load().energyKwh())));
    rows.add(row("Shortfall, kWh", plans, own -> Wording.figure(own.shortfallKwh())));
    page.table(
        "Discharging",
        List.of("Figure", "This plan", "Without discharging").subList(0, plans.size() + 1),
        rows);
    page.note(
        plans.size() > 1
            ? "Without discharging is the best plan in which everything only charges."
            : "Without discharging, no plan was found.");
    Cars cars = plan.schedules().cars();
    cars.stationary()
        .limit(MOST_CHARTS)
        .forEach(
            battery -> {
              Chart chart =
                  new Chart(plan.horizon(), "%", false)
                      .line(
                          "State of charge",
                          Chart.Pen.PLAN,
                          statesOf(plan.schedules(), battery),
                          DoubleStream::average);
              page.chart(
                  "Battery " + CarTimeline.shortened(cars.id(battery)),
                  "Its state of charge.",
                  chart);
            });
  }

  private static List<String> row(String label, List<Plan> plans, Function<Plan, String> figure) {
    return Stream.concat(Stream.of(label), plans.stream().map(figure)).toList();
  }

  /** At the start of each step, and then at the end. */
  private static double[] statesOf(Schedules schedules, int battery) {
    StateOfCharge state =
        StateOfCharge.of(schedules.cars(), schedules.rawRuns(), battery).orElseThrow();
    return DoubleStream.concat(
            DoubleStream.of(state.percent()),
            Arrays.stream(schedules.energyKwhPerStep(battery)).map(kwh -> state.after(3600, kwh)))
        .toArray();
  }
}
