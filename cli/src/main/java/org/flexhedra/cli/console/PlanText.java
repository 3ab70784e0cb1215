package org.flexhedra.cli.console;

import static org.flexhedra.formats.internal.Wording.figure;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.flexhedra.application.Load;
import org.flexhedra.application.Outcome;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.CircuitUse;
import org.flexhedra.formats.internal.Earnings;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.write.RunNotes;
import org.jspecify.annotations.Nullable;

/** The summary of a plan, to be read at a glance. */
public final class PlanText {
  private static final String BARS = "▁▂▃▄▅▆▇█";
  private static final int MOST_BARS = 48;

  private PlanText() {}

  /** {@code folder} is where the files went, if anywhere. */
  public static Page of(Plan plan, RunNotes notes, @Nullable Path folder) {
    Page page =
        new Page(
            "%s for %s: %s kWh"
                .formatted(
                    Wording.verdict(plan.status()),
                    Wording.devices(plan),
                    figure(plan.load().energyKwh())));
    page.line("").row("", "planned", "uncontrolled", "change");
    Load load = plan.load();
    Load baseline = plan.baseline();
    if (load.cost().isPresent()) {
      String label = "Cost" + notes.currency().map(currency -> ", " + currency).orElse("");
      compare(page, label, load.cost().orElseThrow(), baseline.cost().orElseThrow());
    }
    if (plan.goal().tariff().isPresent() && load.bill().isPresent()) {
      compare(
          page,
          "Whole bill",
          load.bill().orElseThrow().total(),
          baseline.bill().orElseThrow().total());
    }
    compare(page, "Peak, kW", load.peakKw(), baseline.peakKw());
    page.line("")
        .fact("Load", bars(load.powerKw()))
        .fact("Momentary", "peak of " + figure(plan.momentaryPeakKw()) + " kW");
    if (plan.goal().generationKw().isPresent()) {
      page.fact(
          "Solar",
          "the cars use "
              + figure(load.generationUsedKwh())
              + " of "
              + figure(load.generationKwh())
              + " kWh");
    }
    if (plan.canDischarge()) {
      page.fact(
          "Discharged",
          figure(load.dischargedKwh())
              + " kWh"
              + Earnings.of(plan)
                  .map(earned -> ", which earns " + figure(earned) + " after losses and wear")
                  .orElse(""));
    }
    plan.hedging()
        .ifPresent(
            hedging ->
                page.fact("History", Wording.leftEarly(hedging.leftEarly(), hedging.statements()))
                    .fact("Hedge", Wording.expectedMissing(hedging)));
    load.imbalance()
        .ifPresent(
            imbalance ->
                page.fact(
                    "Imbalance",
                    figure(imbalance.energyKwh())
                        + " kWh off the position, which costs "
                        + figure(imbalance.cost())));
    plan.reserve()
        .ifPresent(
            reserve ->
                page.fact(
                    "Reserve",
                    "up to "
                        + figure(Wording.mostKw(reserve))
                        + " kW"
                        + (reserve.income() > 0 ? ", which earns " + figure(reserve.income()) : "")
                        + (reserve.shortKw() > 0
                            ? ", and up to " + figure(reserve.shortKw()) + " kW less than is sold"
                            : "")));
    plan.changed()
        .ifPresent(
            count ->
                page.fact(
                    "Changed",
                    Numbers.count(count)
                        + " of "
                        + Wording.counted(plan.schedules().size(), "schedule")));
    plan.expectedArrivals()
        .ifPresent(count -> page.fact("Expected", Wording.counted(count, "more car")));
    List<CircuitUse> circuits =
        CircuitUse.of(plan).stream().filter(use -> !use.load().name().isEmpty()).toList();
    if (plan.goal().limitA().isPresent()) {
      page.fact(
          "Lines",
          CircuitUse.peaksA(plan.circuits().get(0)).stream()
                  .map(Wording::figure)
                  .collect(Collectors.joining(", "))
              + " A at most, of "
              + Numbers.plain(plan.goal().limitA().orElseThrow())
              + " A");
    }
    if (!circuits.isEmpty()) {
      page.fact(
          "Circuits",
          String.format(
              Locale.ROOT,
              "%s of %s reach their limit; the busiest is %s, at %.0f%%",
              Numbers.count(circuits.stream().filter(use -> use.fullSteps() > 0).count()),
              Numbers.count(circuits.size()),
              circuits.get(0).load().name(),
              100 * circuits.get(0).share()));
    }
    Wording.bestLimitToRaise(plan).ifPresent(words -> page.fact("One kW more", words));
    Wording.bestFuseToRaise(plan).ifPresent(words -> page.fact("One A more", words));
    if (plan.shortfallKwh() > 0) {
      page.fact(
          "Shortfall", Numbers.rounded(plan.shortfallKwh()) + " kWh that the cars need do not fit");
    }
    horizon(page, plan.horizon());
    return objective(page.fact("Sessions", Wording.sessions(plan.sessions())), plan, notes)
        .fact("Files", folder == null ? "none: add --out DIR for the schedules" : "in " + folder);
  }

  static Page objective(Page page, Outcome outcome, RunNotes notes) {
    Duration took = notes.times().values().stream().reduce(Duration.ZERO, Duration::plus);
    return page.fact(
        "Objective",
        String.format(
            Locale.ROOT,
            "%s %s, gap %.1e, by %s in %.2f s",
            Names.ofChoice(outcome.goal().objective()),
            Numbers.plain(outcome.objectiveValue()),
            outcome.gap(),
            Names.ofChoice(outcome.method())
                + outcome.solver().map(name -> " on " + name).orElse(""),
            took.toMillis() / 1000.0));
  }

  private static void compare(Page page, String label, double planned, double uncontrolled) {
    page.row(label, figure(planned), figure(uncontrolled), Wording.change(planned, uncontrolled));
  }

  /** Adds the lines that describe a horizon. */
  public static void horizon(Page page, Horizon horizon) {
    page.fact("Horizon", Times.local(new Interval(horizon.start(), horizon.end()), horizon.zone()))
        .fact(
            "Steps",
            "%s of %s, in the zone %s"
                .formatted(
                    Numbers.count(horizon.steps()),
                    Times.format(horizon.step()),
                    Names.ofZone(horizon.zone())));
  }

  static String bars(double[] powerKw) {
    double[] heights = new double[Math.min(MOST_BARS, powerKw.length)];
    double tallest = 1e-6;
    double lowest = Arrays.stream(powerKw).reduce(0, Math::min);
    for (int step = 0; step < powerKw.length; step++) {
      int bar = (int) ((long) step * heights.length / powerKw.length);
      heights[bar] = Math.max(heights[bar], powerKw[step] - lowest);
      tallest = Math.max(tallest, heights[bar]);
    }
    StringBuilder bars = new StringBuilder();
    for (double height : heights) {
      bars.append(BARS.charAt((int) Math.round(height / tallest * (BARS.length() - 1))));
    }
    return bars.toString();
  }
}
