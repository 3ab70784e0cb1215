package org.flexhedra.formats.report;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.YearMonth;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.Imbalance;
import org.flexhedra.application.Overload;
import org.flexhedra.application.ReserveBlock;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Simulation.Figures;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.model.cars.StatedStays;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.Timestamps;
import org.flexhedra.formats.write.BillCsv;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Csv;
import org.flexhedra.formats.write.Json;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.RunNotes;
import org.flexhedra.formats.write.SummaryJson;

/** The files of a simulation, by name. */
public final class SimulationFiles {
  /** Each strategy's figures by month. */
  @Internal public static final String MONTHS = "months.csv";

  private static final String LOAD = "load.csv";

  private static final String TRADE_OFF = "shortfall_prices.csv";
  static final List<String> FIGURES =
      List.of(
          "cost",
          "peak_kw",
          "energy_kwh",
          "unserved_kwh",
          "cost_per_kwh",
          "unserved_share",
          "short_driver_share");

  /** The blocks of sold reserve, if any is sold. */
  @Internal public static final String BLOCKS = "reserve_blocks.csv";

  /** The columns of that file. */
  @Internal
  public static final List<String> BLOCK_COLUMNS =
      List.of("start", "end", "strategy", "sold_kw", "short_kw");

  /** Every name that {@link #of} may give. */
  public static final List<String> NAMES =
      List.of(
          MONTHS,
          LOAD,
          BLOCKS,
          TRADE_OFF,
          PlanFiles.BILL,
          PlanFiles.COSTS,
          PlanFiles.PROBLEMS,
          PlanFiles.REPORT,
          PlanFiles.SUMMARY);

  private SimulationFiles() {}

  /** The files. */
  public static Map<String, Content> of(Simulation run, RunNotes notes) {
    Map<String, Content> files = new LinkedHashMap<>();
    files.put(MONTHS, months(run));
    files.put(LOAD, load(run));
    if (run.goal().market().hasReserve()) {
      files.put(BLOCKS, blocks(run));
    }
    run.load(Strategy.ROLLING)
        .bill()
        .ifPresent(bill -> files.put(PlanFiles.BILL, BillCsv.bill(bill)));
    run.sessionCosts()
        .ifPresent(costs -> files.put(PlanFiles.COSTS, BillCsv.costs(costs, run.horizon().zone())));
    files.put(TRADE_OFF, tradeOffs(run));
    files.put(PlanFiles.PROBLEMS, PlanCsv.problems(run.problems()));
    files.put(PlanFiles.REPORT, out -> SimulationReport.of(run, notes).writeTo(out));
    files.put(PlanFiles.SUMMARY, summary(run, notes));
    return files;
  }

  private static Content months(Simulation run) {
    return Csv.of(
        joined(List.of("month", "strategy"), FIGURES),
        csv ->
            run.strategies()
                .forEach(
                    strategy ->
                        run.byMonth(strategy)
                            .forEach(
                                (month, figures) ->
                                    csv.writeRecord(
                                        joined(
                                            List.of(month.toString(), Names.ofState(strategy)),
                                            cellsOf(figures))))));
  }

  private static Content blocks(Simulation run) {
    Timestamps times = new Timestamps(run.horizon().zone());
    return Csv.of(
        BLOCK_COLUMNS,
        csv ->
            run.strategies()
                .forEach(
                    strategy ->
                        run.reserveBlocks(strategy)
                            .forEach(
                                block ->
                                    csv.writeRecord(
                                        times.format(block.start()),
                                        times.format(block.end()),
                                        Names.ofState(strategy),
                                        Decimals.format(block.soldKw()),
                                        Decimals.format(block.shortKw())))));
  }

  /** It has rows only if the replay hedges. */
  private static Content tradeOffs(Simulation run) {
    return Csv.of(
        joined(List.of("shortfall_price"), FIGURES),
        csv ->
            run.tradeOffs()
                .forEach(
                    point ->
                        csv.writeRecord(
                            joined(
                                List.of(Decimals.format(point.shortfallPrice())),
                                cellsOf(point.figures())))));
  }

  static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** In the order of {@link #FIGURES}. */
  private static List<OptionalDouble> valuesOf(Figures figures) {
    return List.of(
        figures.cost(),
        OptionalDouble.of(figures.peakKw()),
        OptionalDouble.of(figures.energyKwh()),
        OptionalDouble.of(figures.unservedKwh()),
        figures.costPerKwh(),
        OptionalDouble.of(figures.unservedShare()),
        OptionalDouble.of(figures.shortDriverShare()));
  }

  static List<String> cellsOf(Figures figures) {
    return valuesOf(figures).stream()
        .map(value -> value.isPresent() ? Decimals.format(value.getAsDouble()) : "")
        .toList();
  }

  private static Content load(Simulation run) {
    Horizon horizon = run.horizon();
    return Csv.of(
        Stream.concat(
                Stream.of("start", "end"),
                run.strategies().stream().map(strategy -> Names.ofState(strategy) + "_kw"))
            .toList(),
        csv -> {
          Timestamps times = new Timestamps(horizon.zone());
          List<double[]> powersKw =
              run.strategies().stream().map(strategy -> run.load(strategy).powerKw()).toList();
          IntStream.range(0, horizon.steps())
              .forEach(
                  step ->
                      csv.writeRecord(
                          Stream.concat(
                                  Stream.of(step, step + 1)
                                      .map(at -> times.format(horizon.startOf(at))),
                                  powersKw.stream().map(kw -> Decimals.format(kw[step])))
                              .toList()));
        });
  }

  /** Each strategy's figures, in all and by month; null for one that was left out. */
  public static Content summary(Simulation run, RunNotes notes) {
    return Json.indented(
        json -> {
          SummaryJson.horizon(json, run.horizon());
          json.writeStringField("currency", notes.currency().orElse(null));
          SummaryJson.sessions(json, run.sessions());
          for (Strategy strategy : Strategy.values()) {
            if (!run.strategies().contains(strategy)) {
              json.writeNullField(Names.ofState(strategy));
              continue;
            }
            json.writeObjectFieldStart(Names.ofState(strategy));
            write(json, run, run.total(strategy));
            writeMarket(json, run, strategy);
            if (strategy == Strategy.ROLLING && run.reportsOverloads()) {
              write(json, run.overloads());
            }
            json.writeObjectFieldStart("months");
            for (Map.Entry<YearMonth, Figures> month : run.byMonth(strategy).entrySet()) {
              Json.object(
                  json, month.getKey().toString(), fields -> write(fields, run, month.getValue()));
            }
            json.writeEndObject();
            json.writeEndObject();
          }
          json.writeStringField("departures", Names.ofChoice(run.departures()));
          Optional<StatedStays> learned = run.learned();
          if (learned.isPresent()) {
            Json.object(
                json,
                "hedge",
                own -> SummaryJson.learned(own, learned.get().statements(), learned.get().early()));
          }
          Json.texts(json, "warnings", notes.warningsWith(run.warnings()));
        });
  }

  private static void writeMarket(JsonGenerator json, Simulation run, Strategy strategy)
      throws IOException {
    Imbalance imbalance = run.imbalance(strategy).orElse(null);
    if (imbalance != null) {
      Json.decimal(json, SummaryJson.IMBALANCE_KWH, imbalance.energyKwh());
      Json.decimal(json, SummaryJson.IMBALANCE_COST, imbalance.cost());
    }
    if (!run.goal().market().hasReserve()) {
      return;
    }
    List<ReserveBlock> blocks = run.reserveBlocks(strategy);
    Timestamps times = new Timestamps(run.horizon().zone());
    Json.decimal(
        json,
        SummaryJson.RESERVE_SHORT_KW,
        blocks.stream().mapToDouble(ReserveBlock::shortKw).max().orElse(0));
    json.writeNumberField("blocks_sold", blocks.size());
    json.writeArrayFieldStart("blocks_not_held");
    for (ReserveBlock block : blocks) {
      if (!block.isHeld()) {
        Json.object(
            json,
            fields -> {
              fields.writeStringField("start", times.format(block.start()));
              fields.writeStringField("end", times.format(block.end()));
              Json.decimal(fields, "sold_kw", block.soldKw());
              Json.decimal(fields, "short_kw", block.shortKw());
            });
      }
    }
    json.writeEndArray();
  }

  static void write(JsonGenerator json, Figures figures) throws IOException {
    for (int index = 0; index < FIGURES.size(); index++) {
      Json.decimal(json, FIGURES.get(index), valuesOf(figures).get(index));
    }
  }

  private static void write(JsonGenerator json, Simulation run, Figures figures)
      throws IOException {
    write(json, figures);
    if (run.canDischarge()) {
      Json.decimal(json, "discharged_kwh", figures.dischargedKwh());
    }
  }

  private static void write(JsonGenerator json, List<Overload> overloads) throws IOException {
    json.writeArrayFieldStart("overloads");
    for (Overload overload : overloads) {
      Json.object(
          json,
          fields -> {
            fields.writeStringField("circuit", overload.circuit().orElse(null));
            fields.writeNumberField("seconds", overload.seconds());
            Json.decimal(fields, "energy_kwh", overload.energyKwh());
            Json.decimal(fields, "most_kw", overload.mostKw());
            fields.writeNumberField("longest_seconds", overload.longestSeconds());
            if (overload.line().isPresent()) {
              fields.writeStringField("line", "L" + overload.line().get().number());
              Json.decimal(fields, "most_a", overload.line().get().mostA());
            }
          });
    }
    json.writeEndArray();
  }
}
