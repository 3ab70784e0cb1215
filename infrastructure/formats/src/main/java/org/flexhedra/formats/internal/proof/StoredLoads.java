package org.flexhedra.formats.internal.proof;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.checking.proof.AuditFailure;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.CircuitsCsv;
import org.flexhedra.formats.write.ProofTerm;
import org.jspecify.annotations.Nullable;

/**
 * The rows for each step that a plan has for the connection and for each circuit with a limit.
 * Names are the keys, and the connection's is empty.
 */
final class StoredLoads {
  final Map<String, double[]> powerKw = new LinkedHashMap<>();
  final Map<String, double[]> limitKw = new LinkedHashMap<>();
  final Map<String, double[]> marginalPrices = new LinkedHashMap<>();
  final Map<String, double[]> limitA = new HashMap<>();
  final Map<ProofTerm.Place, double[]> amperes = new HashMap<>();

  /**
   * The connection's total load, if it has a limit in amperes. Its {@link #powerKw} is the fleet's
   * alone.
   */
  double @Nullable [] siteKw;

  private final Horizon horizon;

  StoredLoads(Horizon horizon) {
    this.horizon = horizon;
  }

  /** Takes the table of the fleet's load. */
  void readConnection(Input file) {
    Set<String> found = read(file, table -> () -> "", this::loadsIn);
    AuditFailure.unless(!found.isEmpty(), () -> file.name() + " lacks some of the plan's steps.");
  }

  /**
   * Takes the table of these circuits. With {@code hasLines}, it has their currents, and may have
   * the connection.
   */
  void readCircuits(Input file, Set<String> circuits, boolean hasLines) {
    read(
        file,
        table -> {
          int column = table.column("circuit");
          return () -> {
            String name = table.text(column);
            if (!circuits.contains(name) && !(hasLines && name.isEmpty())) {
              throw table.flaw(UserText.quote(name) + " is no circuit in " + PlanFiles.PROOF + ".");
            }
            return name;
          };
        },
        table -> {
          ObjIntConsumer<String> loads = loadsIn(table);
          ObjIntConsumer<String> lines = hasLines ? linesIn(table) : (name, step) -> {};
          int power = table.column("power_kw");
          int limit = table.column("limit_kw");
          return (name, step) -> {
            lines.accept(name, step);
            if (name.isEmpty()) {
              siteKw = siteKw == null ? new double[horizon.steps()] : siteKw;
              siteKw[step] = table.number(power);
            } else {
              loads.accept(name, step);
              column(limitKw, name)[step] = limitIn(table, limit);
            }
          };
        });
  }

  /** Hands on each row with its name and its step, and returns the names. */
  private Set<String> read(
      Input file,
      Function<StrictTable, Supplier<String>> names,
      Function<StrictTable, ObjIntConsumer<String>> rows) {
    Map<String, Integer> rowsRead = new HashMap<>();
    StrictTable.read(
        file,
        table -> {
          int start = table.column("start");
          int end = table.column("end");
          ObjIntConsumer<String> atRow = rows.apply(table);
          Supplier<String> nameOfRow = names.apply(table);
          return () -> {
            String name = nameOfRow.get();
            int step = rowsRead.merge(name, 1, Integer::sum) - 1;
            if (step >= horizon.steps()
                || table.second(start) != horizon.startSecondOf(step)
                || table.second(end) != horizon.startSecondOf(step + 1)) {
              throw table.flaw("Its times are not those of the plan's next step.");
            }
            atRow.accept(name, step);
          };
        });
    AuditFailure.unless(
        rowsRead.values().stream().allMatch(count -> count == horizon.steps()),
        () -> file.name() + " lacks some of the plan's steps.");
    return rowsRead.keySet();
  }

  private ObjIntConsumer<String> loadsIn(StrictTable table) {
    int power = table.column("power_kw");
    int price = table.column("marginal_price");
    return (name, step) -> {
      column(powerKw, name)[step] = table.number(power);
      column(marginalPrices, name)[step] = table.number(price);
    };
  }

  private ObjIntConsumer<String> linesIn(StrictTable table) {
    int[] columns = CircuitsCsv.LINES.stream().mapToInt(table::column).toArray();
    int limit = columns[SiteLimits.LINES];
    return (name, step) -> {
      column(limitA, name)[step] = limitIn(table, limit);
      for (int line = 0; line < SiteLimits.LINES && !table.isEmpty(limit); line++) {
        column(amperes, new ProofTerm.Place(name, ProofTerm.LINES.get(line)))[step] =
            table.number(columns[line]);
      }
    };
  }

  private static double limitIn(StrictTable table, int column) {
    return table.isEmpty(column) ? Double.POSITIVE_INFINITY : table.number(column);
  }

  private <K> double[] column(Map<K, double[]> table, K name) {
    return table.computeIfAbsent(name, own -> new double[horizon.steps()]);
  }
}
