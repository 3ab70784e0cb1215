package org.flexhedra.cli.console;

import java.time.ZoneId;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.Bounds;
import org.flexhedra.application.Load;
import org.flexhedra.application.Offer;
import org.flexhedra.application.Optimised;
import org.flexhedra.application.Share;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Sizing;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;
import org.flexhedra.formats.internal.OfferFacts;
import org.flexhedra.formats.internal.SimulationTable;
import org.flexhedra.formats.internal.SizingFacts;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.write.RunNotes;

/** The summaries of the stages that run on their own. */
public final class StageText {
  private static final int MOST_ROWS = 100;

  private StageText() {}

  /** An aggregate. */
  public static Page of(Aggregate fleet) {
    Page page =
        new Page("The aggregate of " + Wording.counted(fleet.cars(), "car"))
            .fact(
                "Energy",
                Wording.figure(fleet.leastKwh(step -> true))
                    + " to "
                    + Wording.figure(fleet.mostKwh(step -> true))
                    + " kWh");
    if (!fleet.sites().isEmpty()) {
      page.fact("Sites", Wording.sites(fleet.sites()));
    }
    PlanText.horizon(page, fleet.horizon());
    return page;
  }

  /** The optimum of an aggregate. */
  public static Page of(Optimised optimum, RunNotes notes) {
    Page page =
        new Page(
            "%s for %s: %s kWh"
                .formatted(
                    Wording.verdict(optimum.status()),
                    Wording.counted(optimum.dispatch().cars(), "car"),
                    Wording.figure(optimum.load().energyKwh())));
    optimum
        .load()
        .cost()
        .ifPresent(
            cost -> page.fact("Cost", Wording.figure(cost) + " " + notes.currency().orElse("")));
    if (!optimum.dispatch().sites().isEmpty()) {
      page.fact("Sites", Wording.sites(optimum.dispatch().sites()));
    }
    return PlanText.objective(load(page, optimum.load(), optimum.horizon()), optimum, notes);
  }

  /** A depot's share. */
  public static Page of(Share share) {
    Page page =
        new Page(
            "Schedules for %s: %s kWh"
                .formatted(
                    Wording.counted(share.schedules().size(), "car"),
                    Wording.figure(share.load().energyKwh())));
    return load(page, share.load(), share.schedules().horizon())
        .fact("Sessions", Wording.sessions(share.sessions()));
  }

  private static Page load(Page page, Load load, Horizon horizon) {
    PlanText.horizon(
        page.fact("Peak", Wording.figure(load.peakKw()) + " kW")
            .fact("Load", PlanText.bars(load.powerKw())),
        horizon);
    return page;
  }

  /** A simulation's tables. */
  public static Page of(Simulation run, RunNotes notes) {
    Page page = new Page("A replay of " + Wording.counted(run.sessions().planned(), "session"));
    SimulationTable.of(run, notes.currency()).forEach(table -> table(page, table));
    page.line("").fact("Short", "is the share of drivers who left more than a tenth short");
    Wording.leftEarly(run).ifPresent(text -> page.fact("History", text));
    PlanText.horizon(page, run.horizon());
    return page.fact("Sessions", Wording.sessions(run.sessions()));
  }

  /** The size of a connection. */
  public static Page of(Sizing sizing, RunNotes notes) {
    SizingFacts facts = new SizingFacts(sizing);
    Page page = new Page(facts.headline());
    sizing
        .limitKw()
        .ifPresent(kw -> page.fact("Limit", SizingFacts.kw(kw) + ", " + facts.meaning()));
    page.fact(
        "Missing",
        facts.missing() + (sizing.limitKw().isPresent() ? "" : ", at the highest limit"));
    sizing
        .foresightLimitKw()
        .ifPresent(
            kw ->
                page.fact(
                    "Foresight", SizingFacts.kw(kw) + " would do, if every arrival were known"));
    page.fact("No control", "peaks at " + Wording.figure(sizing.uncontrolledPeakKw()) + " kW");
    table(page, facts.table(notes.currency()));
    page.line("").fact("Short", "is the share of drivers who left more than a tenth short");
    PlanText.horizon(page, sizing.horizon());
    return page.fact("Sessions", Wording.sessions(sizing.sessions()));
  }

  private static void table(Page page, SimulationTable table) {
    page.line("").line("  " + table.title());
    List<List<String>> rows =
        Stream.concat(Stream.of(table.columns()), table.rows().stream()).toList();
    int width = rows.stream().mapToInt(row -> row.get(0).length()).reduce(1, Math::max);
    for (List<String> row : rows) {
      page.row(
          ("%-" + width + "s").formatted(row.get(0)),
          row.subList(1, row.size()).toArray(String[]::new));
    }
  }

  /** An offer. */
  public static Page of(Offer offer, RunNotes notes) {
    OfferFacts facts = new OfferFacts(offer);
    String currency = " " + notes.currency().orElse("");
    Page page =
        new Page(facts.headline())
            .fact("Like days", facts.likeDays())
            .fact("Position", Wording.figure(facts.positionKwh()) + " kWh")
            .fact("", PlanText.bars(offer.positionKw()));
    facts.cost().ifPresent(cost -> page.fact("Cost", Wording.figure(cost) + currency));
    facts
        .reserve()
        .ifPresent(
            text ->
                page.fact("Reserve", Wording.figure(facts.reserveKwHours()) + " kW hours, " + text)
                    .fact("", PlanText.bars(offer.reserveKw()))
                    .fact("Income", Wording.figure(offer.reserveIncome()) + currency));
    offer
        .backtest()
        .ifPresent(
            backtest ->
                page.fact("Backtest", "held on " + OfferFacts.held(backtest))
                    .fact("", OfferFacts.shares(backtest)));
    PlanText.horizon(page, offer.horizon());
    return page.fact("Sessions", facts.sessions());
  }

  /** The bounds on a stretch of time. */
  public static Page of(Bounds bounds, ZoneId zone) {
    return new Page("From " + Times.local(bounds.time(), zone) + " the fleet takes")
        .fact("At least", Numbers.rounded(bounds.leastKwh()) + " kWh")
        .fact("At most", Numbers.rounded(bounds.mostKwh()) + " kWh");
  }

  /** A signal's verdict, and for a no its proofs and the nearest signal. */
  public static Page of(SignalCheck check) {
    Horizon horizon = check.horizon();
    Page page =
        new Page(
            (check.canFollow() ? "Yes: the fleet can" : "No: the fleet cannot")
                + " follow the signal from "
                + horizon
                + ".");
    for (SignalCheck.Proof proof : check.proofs()) {
      page.line("")
          .line(
              "In these times together it asks for %s kWh, and the fleet %s %s kWh. That is %s kWh too %s:"
                  .formatted(
                      Numbers.roundedApart(proof.askedKwh(), proof.boundKwh()),
                      proof.tooMuch() ? "can take at most" : "must take at least",
                      Numbers.roundedApart(proof.boundKwh(), proof.askedKwh()),
                      Numbers.rounded(proof.missKwh()),
                      proof.tooMuch() ? "much" : "little"));
      rows(
          page,
          proof.times().size(),
          row -> "  " + Times.local(proof.times().get(row), horizon.zone()));
    }
    if (!check.canFollow()) {
      double[] signalKw = check.signalKw();
      double[] nearestKw = check.nearestKw();
      page.line("")
          .line(
              "  %-24s %16s %16s"
                  .formatted("The nearest that it can", "signal, kW", "nearest, kW"));
      rows(
          page,
          horizon.steps(),
          step ->
              "  %-24s %16s %16s"
                  .formatted(
                      Times.local(horizon.startOf(step), horizon.zone()),
                      Numbers.rounded(signalKw[step]),
                      Numbers.rounded(nearestKw[step])));
    }
    return page;
  }

  private static void rows(Page page, int count, IntFunction<String> row) {
    IntStream.range(0, Math.min(count, MOST_ROWS)).mapToObj(row).forEach(page::line);
    if (count > MOST_ROWS) {
      page.line("  and " + Numbers.count(count - MOST_ROWS) + " more, which --json lists.");
    }
  }
}
