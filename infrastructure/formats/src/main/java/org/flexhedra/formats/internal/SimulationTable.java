package org.flexhedra.formats.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.application.Imbalance;
import org.flexhedra.application.Overload;
import org.flexhedra.application.ReserveBlock;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Simulation.Figures;
import org.flexhedra.application.Simulation.Strategy;
import org.flexhedra.application.TradeOff;
import org.flexhedra.domain.goal.Billing;
import org.flexhedra.domain.goal.Market;
import org.flexhedra.domain.internal.Numbers;

/**
 * One figure of a simulation, by month and strategy, for people.
 *
 * @param title what the figure is
 * @param columns the first names the months, and the others the strategies
 * @param rows a month each, and then the whole log
 */
public record SimulationTable(String title, List<String> columns, List<List<String>> rows) {
  private static final List<String> SERVICE =
      List.of("Cost a kWh", "Energy, kWh", "Missing, %", "Short, %");

  /**
   * The tables of cost, if there is one, peak, unserved energy, any discharging, and at a simulated
   * site or one with amperes the load above its limits. A position and reserve have one more.
   */
  public static List<SimulationTable> of(Simulation run, Optional<String> currency) {
    List<SimulationTable> tables = new ArrayList<>();
    if (run.goal().hasCosts()) {
      tables.add(
          of(
              run,
              "Cost"
                  + currency.map(code -> ", " + code).orElse("")
                  + (run.goal().peaks().all.stream()
                          .anyMatch(rule -> rule.isDueOnce() || rule.billing() == Billing.YEAR)
                      ? ", with the demand charge in the last row"
                      : ""),
              figures -> figures.cost().orElseThrow()));
    }
    tables.add(of(run, "Peak, kW", Figures::peakKw));
    tables.add(of(run, "Unserved energy, kWh", Figures::unservedKwh));
    if (run.canDischarge()) {
      tables.add(of(run, "Discharged energy, kWh", Figures::dischargedKwh));
    }
    List<Overload> overloads = run.reportsOverloads() ? run.overloads() : List.of();
    if (!overloads.isEmpty()) {
      tables.add(ofOverloads(overloads));
    }
    if (run.goal().market().isUsed()) {
      tables.add(ofMarket(run));
    }
    tables.add(service(run));
    return tables;
  }

  /** What a kWh cost, beside how well the drivers were served. */
  private static SimulationTable service(Simulation run) {
    List<Figures> totals = run.strategies().stream().map(run::total).toList();
    return new SimulationTable(
        "Cost and service",
        Stream.concat(Stream.of("Whole log"), run.strategies().stream().map(SimulationTable::name))
            .toList(),
        IntStream.range(run.goal().hasCosts() ? 0 : 1, SERVICE.size())
            .mapToObj(
                index ->
                    Stream.concat(
                            Stream.of(SERVICE.get(index)),
                            totals.stream().map(figures -> serviceOf(figures).get(index)))
                        .toList())
            .toList());
  }

  /** How well each strategy followed the position, and held the reserve. */
  private static SimulationTable ofMarket(Simulation run) {
    List<List<String>> rows = new ArrayList<>();
    BiConsumer<String, Function<Strategy, String>> add =
        (label, cell) ->
            rows.add(Stream.concat(Stream.of(label), run.strategies().stream().map(cell)).toList());
    Market market = run.goal().market();
    if (market.positionKw().isPresent()) {
      Function<Strategy, Imbalance> imbalance = strategy -> run.imbalance(strategy).orElseThrow();
      add.accept(
          "Imbalance, kWh", strategy -> Wording.figure(imbalance.apply(strategy).energyKwh()));
      add.accept(
          "Of the energy, %",
          strategy ->
              run.total(strategy).energyKwh() > 0
                  ? Wording.percent(
                      imbalance.apply(strategy).energyKwh() / run.total(strategy).energyKwh())
                  : "");
      add.accept("Its cost", strategy -> Wording.figure(imbalance.apply(strategy).cost()));
    }
    if (market.hasReserve()) {
      add.accept(
          "Blocks not held",
          strategy ->
              Numbers.count(
                      run.reserveBlocks(strategy).stream().filter(block -> !block.isHeld()).count())
                  + " of "
                  + Numbers.count(run.reserveBlocks(strategy).size()));
      add.accept(
          "Most short, kW",
          strategy ->
              Wording.figure(
                  run.reserveBlocks(strategy).stream()
                      .mapToDouble(ReserveBlock::shortKw)
                      .max()
                      .orElse(0)));
    }
    return new SimulationTable(
        market.positionKw().isEmpty()
            ? "Reserve"
            : market.hasReserve() ? "Position and reserve" : "Position",
        Stream.concat(Stream.of("Whole log"), run.strategies().stream().map(SimulationTable::name))
            .toList(),
        rows);
  }

  private static SimulationTable ofOverloads(List<Overload> overloads) {
    return new SimulationTable(
        "Load above the limits, under rolling plans",
        List.of("Limit", "Seconds", "Energy, kWh", "Most, kW", "Longest, s"),
        overloads.stream()
            .map(
                overload ->
                    List.of(
                        overload.circuit().orElse("Connection")
                            + overload.line().map(line -> ", L" + line.number()).orElse(""),
                        Numbers.count(overload.seconds()),
                        Wording.figure(overload.energyKwh()),
                        Wording.figure(overload.mostKw())
                            + overload
                                .line()
                                .map(line -> " (" + Wording.figure(line.mostA()) + " A)")
                                .orElse(""),
                        Numbers.count(overload.longestSeconds())))
            .toList());
  }

  /** The same at each shortfall price, which replays them all. */
  public static SimulationTable ofTradeOffs(Simulation run) {
    return new SimulationTable(
        "Rolling plans at other shortfall prices",
        Stream.concat(Stream.of("Price"), SERVICE.stream()).toList(),
        run.tradeOffs().stream()
            .map(
                point ->
                    Stream.concat(Stream.of(priceOf(point)), serviceOf(point.figures()).stream())
                        .toList())
            .toList());
  }

  public static String priceOf(TradeOff point) {
    return point.shortfallPrice() == 0
        ? "No hedge"
        : new BigDecimal(point.shortfallPrice(), new MathContext(3))
            .stripTrailingZeros()
            .toPlainString();
  }

  private static List<String> serviceOf(Figures figures) {
    return List.of(
        figures.costPerKwh().isPresent()
            ? String.format(Locale.ROOT, "%.4f", figures.costPerKwh().getAsDouble())
            : "",
        Wording.figure(figures.energyKwh()),
        Wording.percent(figures.unservedShare()),
        Wording.percent(figures.shortDriverShare()));
  }

  private static SimulationTable of(
      Simulation run, String title, ToDoubleFunction<Figures> figure) {
    Map<String, List<String>> rows = new LinkedHashMap<>();
    BiConsumer<String, Figures> add =
        (label, figures) ->
            rows.computeIfAbsent(label, first -> new ArrayList<>(List.of(first)))
                .add(Wording.figure(figure.applyAsDouble(figures)));
    for (Strategy strategy : run.strategies()) {
      run.byMonth(strategy).forEach((month, figures) -> add.accept(month.toString(), figures));
      add.accept("All", run.total(strategy));
    }
    return new SimulationTable(
        title,
        Stream.concat(Stream.of("Month"), run.strategies().stream().map(SimulationTable::name))
            .toList(),
        List.copyOf(rows.values()));
  }

  /** A strategy's name. */
  public static String name(Strategy strategy) {
    return switch (strategy) {
      case UNCONTROLLED -> "Uncontrolled";
      case ROLLING -> "Rolling";
      case PERFECT_FORESIGHT -> "Foresight";
    };
  }
}
