package org.flexhedra.formats.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Simulation.Figures;
import org.flexhedra.application.Simulation.Strategy;

/**
 * One figure of a simulation, by month and strategy, for people.
 *
 * @param title what the figure is
 * @param columns the first names the months, and the others the strategies
 * @param rows a month each, and then the whole log
 */
public record SimulationTable(String title, List<String> columns, List<List<String>> rows) {
  /** The tables of cost, if there is one, peak, unserved energy and any discharging. */
  public static List<SimulationTable> of(Simulation run, Optional<String> currency) {
    List<SimulationTable> tables = new ArrayList<>();
    if (run.goal().hasCosts()) {
      tables.add(
          of(
              run,
              "Cost"
                  + currency.map(code -> ", " + code).orElse("")
                  + (run.goal().demandCharge() > 0
                      ? ", with the demand charge in the last row"
                      : ""),
              figures -> figures.cost().orElseThrow()));
    }
    tables.add(of(run, "Peak, kW", Figures::peakKw));
    tables.add(of(run, "Unserved energy, kWh", Figures::unservedKwh));
    if (run.canDischarge()) {
      tables.add(of(run, "Discharged energy, kWh", Figures::dischargedKwh));
    }
    return tables;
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
