package org.flexhedra.formats.internal.proof;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.checking.proof.AuditFailure;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;

/**
 * The rows for each step that a plan has for the connection and for each circuit with a limit.
 * Names are the keys, and the connection's is empty.
 */
final class StoredLoads {
  final Map<String, double[]> powerKw = new LinkedHashMap<>();
  final Map<String, double[]> limitKw = new LinkedHashMap<>();
  final Map<String, double[]> marginalPrices = new LinkedHashMap<>();
  private final Map<String, Integer> rowsRead = new HashMap<>();
  private final Horizon horizon;

  StoredLoads(Horizon horizon) {
    this.horizon = horizon;
  }

  /** Takes the table of these circuits, or with none that of the connection. */
  void read(Input file, Set<String> circuits) {
    boolean hasCircuits = !circuits.isEmpty();
    StrictTable.read(
        file,
        table -> {
          int[] columns =
              Stream.of("start", "end", "power_kw", "marginal_price")
                  .mapToInt(table::column)
                  .toArray();
          int circuit = hasCircuits ? table.column("circuit") : -1;
          int limit = hasCircuits ? table.column("limit_kw") : -1;
          return () -> {
            String name = hasCircuits ? table.text(circuit) : "";
            if (hasCircuits && !circuits.contains(name)) {
              throw table.flaw(UserText.quote(name) + " is no circuit in " + PlanFiles.PROOF + ".");
            }
            int step = rowsRead.merge(name, 1, Integer::sum) - 1;
            if (step >= horizon.steps()
                || table.second(columns[0]) != horizon.startSecondOf(step)
                || table.second(columns[1]) != horizon.startSecondOf(step + 1)) {
              throw table.flaw("Its times are not those of the plan's next step.");
            }
            column(powerKw, name)[step] = table.number(columns[2]);
            column(marginalPrices, name)[step] = table.number(columns[3]);
            if (hasCircuits) {
              column(limitKw, name)[step] =
                  table.isEmpty(limit) ? Double.POSITIVE_INFINITY : table.number(limit);
            }
          };
        });
    AuditFailure.unless(
        rowsRead.containsKey("")
            && rowsRead.values().stream().allMatch(rows -> rows == horizon.steps()),
        () -> file.name() + " lacks some of the plan's steps.");
  }

  private double[] column(Map<String, double[]> table, String name) {
    return table.computeIfAbsent(name, own -> new double[horizon.steps()]);
  }
}
