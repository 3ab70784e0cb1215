package org.flexhedra.formats.report;

import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.flexhedra.application.ReserveBlock;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.application.TradeOff;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.SimulationTable;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.report.Chart.Pen;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Json;
import org.flexhedra.formats.write.RunNotes;

/** A simulation as one page. */
final class SimulationReport {
  private static final int MOST_BLOCKS = 50;

  private SimulationReport() {}

  static Content of(Simulation run, RunNotes notes) {
    Horizon horizon = run.horizon();
    String currency = notes.currency().orElse("");
    ReportPage page =
        new ReportPage(
            "A replay of " + Wording.counted(run.sessions().planned(), "session"), horizon);
    page.figures(
        run.strategies().stream()
            .map(strategy -> headline(strategy, run.total(strategy), currency))
            .toList());
    page.note(
        "Rolling plans know only the cars that have arrived"
            + switch (run.departures()) {
              case ACTUAL -> "";
              case STATED -> ", and when their drivers said that they would leave";
              case UNKNOWN -> ", and guess how long each stays and how much it needs";
            }
            + ". Foresight knows them all."
            + (run.hasTimetable() ? Wording.TIMETABLE : "")
            + Wording.leftEarly(run)
                .map(text -> " Of those that the hedge learns from, " + text + ".")
                .orElse(""));
    page.warnings(notes.warningsWith(run.warnings()));
    addTradeOffs(page, run, currency);
    Chart cost = new Chart(horizon, currency, false);
    Chart load = new Chart(horizon, "kW", true);
    double[] baseKw = run.stepGoal().baseKw;
    for (Strategy strategy : run.strategies()) {
      Pen pen =
          switch (strategy) {
            case UNCONTROLLED -> Pen.UNCONTROLLED;
            case ROLLING -> Pen.PLAN;
            case PERFECT_FORESIGHT -> Pen.WANTED;
          };
      double[] costs = run.costPerStep(strategy);
      Arrays.parallelPrefix(costs, Double::sum);
      cost.line(
          SimulationTable.name(strategy),
          pen,
          costs,
          values -> values.reduce((earlier, later) -> later));
      load.line(
          SimulationTable.name(strategy),
          pen,
          Vectors.plus(run.load(strategy).powerKw(), baseKw),
          DoubleStream::max);
    }
    if (run.goal().hasCosts()) {
      page.chart("Cost so far", "Of the energy, without any demand charge.", cost);
    }
    page.chart("Load", "With any base load. Drag to zoom." + load.joining("highest"), load);
    addMarket(page, run);
    SimulationTable.of(run, notes.currency())
        .forEach(table -> page.table(table.title(), table.columns(), table.rows()));
    page.note("Short is the share of drivers who left more than a tenth short of their energy.");
    BillReport.addTo(
        page,
        run.goal(),
        "Rolling",
        run.load(Strategy.ROLLING),
        run.load(Strategy.UNCONTROLLED),
        currency);
    addBlocksNotHeld(page, run);
    page.note("Sessions: " + Wording.sessions(run.sessions()) + ".");
    page.inputs(notes);
    return page;
  }

  private static void addMarket(ReportPage page, Simulation run) {
    StepGoal goal = run.stepGoal();
    if (goal.position != null) {
      Chart chart =
          new Chart(run.horizon(), "kW", true)
              .line("Position", Pen.WANTED, goal.position.kw(), DoubleStream::average)
              .line(
                  "Rolling",
                  Pen.PLAN,
                  Vectors.plus(run.load(Strategy.ROLLING).powerKw(), goal.baseKw),
                  DoubleStream::average);
      page.chart(
          "Position",
          "What was bought ahead, and what the site drew." + chart.joining("mean"),
          chart);
    }
    if (goal.reserve != null) {
      Chart chart =
          new Chart(run.horizon(), "kW", true)
              .line("Sold", Pen.WANTED, goal.reserve.soldKw, DoubleStream::average)
              .line("Held", Pen.PLAN, run.heldKw(Strategy.ROLLING), DoubleStream::average);
      page.chart(
          "Reserve",
          "What was sold, and how much of it the rolling plans could have cut."
              + chart.joining("mean"),
          chart);
    }
  }

  private static void addBlocksNotHeld(ReportPage page, Simulation run) {
    List<ReserveBlock> missed =
        run.reserveBlocks(Strategy.ROLLING).stream().filter(block -> !block.isHeld()).toList();
    if (missed.isEmpty()) {
      return;
    }
    page.table(
        "Blocks that the rolling plans did not hold",
        List.of("From", "Sold, kW", "Short, kW"),
        missed.stream()
            .limit(MOST_BLOCKS)
            .map(
                block ->
                    List.of(
                        DateTimeFormatter.ofPattern("EEE d MMM uuuu, HH:mm", Locale.ENGLISH)
                            .format(block.start().atZone(run.horizon().zone())),
                        Wording.figure(block.soldKw()),
                        Wording.figure(block.shortKw())))
            .toList());
    if (missed.size() > MOST_BLOCKS) {
      page.note(
          "These are the first "
              + MOST_BLOCKS
              + " of "
              + Numbers.count(missed.size())
              + ". reserve_blocks.csv has them all.");
    }
  }

  private static void addTradeOffs(ReportPage page, Simulation run, String currency) {
    if (run.tradeOffs().isEmpty()) {
      return;
    }
    page.points(
        "Cost against missing energy",
        "Each point is the rolling plans at one shortfall price. A higher price charges earlier,"
            + " which costs more and misses less.",
        json -> {
          json.writeStringField("across", "Energy missing, %");
          json.writeStringField("up", (currency + " per kWh").strip());
          json.writeArrayFieldStart("points");
          for (TradeOff point : run.tradeOffs()) {
            Json.object(
                json,
                own -> {
                  own.writeStringField("label", SimulationTable.priceOf(point));
                  Json.decimal(own, "x", 100 * point.figures().unservedShare());
                  Json.decimal(own, "y", point.figures().costPerKwh().orElse(0));
                });
          }
          json.writeEndArray();
        });
    SimulationTable table = SimulationTable.ofTradeOffs(run);
    page.table(table.title(), table.columns(), table.rows());
  }

  private static ReportPage.Figure headline(
      Strategy strategy, Simulation.Figures figures, String currency) {
    String peak = Wording.figure(figures.peakKw()) + " kW";
    String unserved = Wording.figure(figures.unservedKwh()) + " kWh unserved";
    return figures.cost().isPresent()
        ? new ReportPage.Figure(
            SimulationTable.name(strategy),
            (Wording.figure(figures.cost().getAsDouble()) + " " + currency).strip(),
            "peak " + peak + ", " + unserved)
        : new ReportPage.Figure(SimulationTable.name(strategy), peak, unserved);
  }
}
