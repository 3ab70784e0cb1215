package org.flexhedra.formats.write;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.aggregate.SiteFleet;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Timestamps;

/**
 * The small fleet that is exactly equal to an aggregate, with its circuits, for a model of the
 * user's own. Numbers keep every digit, as a rounded energy might no longer fit in its stay.
 */
@Internal
public final class EqualFleetCsv {
  private EqualFleetCsv() {}

  /** The tables, by the names of their files. */
  public static Map<String, Content> of(Aggregate aggregate) {
    SiteFleet equal = aggregate.equalFleet();
    Horizon horizon = aggregate.horizon();
    Circuits tree = equal.limits.circuits();
    Map<String, Series> limitsKw = new LinkedHashMap<>();
    for (String name : tree.names()) {
      double constantKw = tree.limitKw(tree.numberOf(name));
      Series changingKw = equal.limits.circuitLimitsKw().get(name);
      if (changingKw != null) {
        limitsKw.put(name, changingKw);
      } else if (Double.isFinite(constantKw)) {
        limitsKw.put(name, Series.constant(constantKw));
      }
    }
    return Map.of(
        "cars.csv", cars(equal.fleet, new Timestamps(horizon.zone())),
        "circuits.csv", circuits(tree),
        "limits.csv", byStep(limitsKw, horizon),
        "loads.csv", byStep(equal.limits.circuitLoadsKw(), horizon));
  }

  private static Content cars(Fleet fleet, Timestamps times) {
    return Csv.of(
        List.of(
            "id",
            "arrival",
            "departure",
            "energy_kwh",
            "min_energy_kwh",
            "max_power_kw",
            "circuit"),
        csv ->
            fleet.forEach(
                car ->
                    csv.writeRecord(
                        car.id(),
                        times.format(car.arrival()),
                        times.format(car.departure()),
                        Double.toString(car.energyKwh()),
                        Double.toString(car.minEnergyKwh()),
                        Double.toString(car.maxPowerKw()),
                        FormulaGuard.added(car.circuit().orElse("")))));
  }

  private static Content circuits(Circuits tree) {
    return Csv.of(
        List.of("circuit", "parent", "limit_kw"),
        csv ->
            tree.names().stream()
                .mapToInt(tree::numberOf)
                .forEach(
                    circuit ->
                        csv.writeRecord(
                            FormulaGuard.added(tree.name(circuit)),
                            FormulaGuard.added(tree.name(tree.parent(circuit))),
                            Double.isFinite(tree.limitKw(circuit))
                                ? Double.toString(tree.limitKw(circuit))
                                : "")));
  }

  /** All the steps of one circuit, in their order, and then those of the next. */
  private static Content byStep(Map<String, Series> kwByCircuit, Horizon horizon) {
    return Csv.of(
        List.of("circuit", "power_kw"),
        csv ->
            kwByCircuit.forEach(
                (name, series) ->
                    Arrays.stream(series.meanPerStep(horizon))
                        .forEach(
                            kw -> csv.writeRecord(FormulaGuard.added(name), Double.toString(kw)))));
  }
}
