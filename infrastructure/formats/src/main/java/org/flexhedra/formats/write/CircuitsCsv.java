package org.flexhedra.formats.write;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.application.CircuitLoad;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.domain.internal.model.limits.HardLimits;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.internal.Decimals;
import org.flexhedra.formats.internal.FormulaGuard;
import org.flexhedra.formats.internal.Timestamps;

/** The tables of a plan's circuits. */
@Internal
public final class CircuitsCsv {
  /** The header of the loads. */
  public static final List<String> LOADS =
      List.of("circuit", "start", "end", "power_kw", "limit_kw", "marginal_price");

  /** The further columns of a site with limits in amperes. */
  public static final List<String> LINES = List.of("l1_a", "l2_a", "l3_a", "limit_a");

  /** The header of the fuses. */
  public static final List<String> FUSES = List.of("circuit", "parent", "start", "end", "room_kw");

  private static final int ROWS_PER_PART = 1 << 13;

  private CircuitsCsv() {}

  /** A row for each step of each circuit with a limit. */
  public static Content loads(Plan plan) {
    Horizon horizon = plan.horizon();
    boolean hasLines = plan.goal().limitsLines();
    return out ->
        Csv.ofMany(
                hasLines ? Stream.concat(LOADS.stream(), LINES.stream()).toList() : LOADS,
                horizon.zone(),
                plan.circuits().size(),
                Math.max(1, ROWS_PER_PART / horizon.steps()),
                (rows, index) -> {
                  CircuitLoad circuit = plan.circuits().get(index);
                  byte[] name = Rows.cellOf(circuit.name());
                  double[] powerKw = circuit.powerKw();
                  double[] limitKw = circuit.limitKw();
                  List<double[]> linesA = circuit.linesA();
                  double[] prices =
                      plan.proof()
                          .prices(
                              circuit.name().isEmpty()
                                  ? Circuits.CONNECTION
                                  : plan.goal().circuits().numberOf(circuit.name()));
                  for (int step = 0; step < powerKw.length; step++) {
                    rows.cell(name)
                        .time(horizon.startSecondOf(step))
                        .time(horizon.startSecondOf(step + 1))
                        .decimal(powerKw[step]);
                    (Double.isFinite(limitKw[step])
                            ? rows.decimal(limitKw[step])
                            : rows.cell(new byte[0]))
                        .cell(Decimals.exact(prices[step]).getBytes(StandardCharsets.US_ASCII));
                    for (double[] amperes : linesA) {
                      rows.decimal(amperes[step]);
                    }
                    if (hasLines) {
                      circuit
                          .limitA()
                          .ifPresentOrElse(
                              rows::decimal, () -> LINES.forEach(column -> rows.cell(new byte[0])));
                    }
                    rows.endRecord();
                  }
                })
            .writeTo(out);
  }

  /**
   * A row for each stretch of each circuit's room. A circuit with no limit has one, with only its
   * parent.
   */
  public static Content fuses(HardLimits fuses, ZoneId zone) {
    Circuits tree = fuses.tree;
    return Csv.of(
        FUSES,
        csv -> {
          Timestamps times = new Timestamps(zone);
          for (int circuit = 1; circuit < tree.size(); circuit++) {
            String name = FormulaGuard.added(tree.name(circuit));
            String parent = FormulaGuard.added(tree.name(tree.parent(circuit)));
            if (fuses.room(circuit).isEmpty()) {
              csv.writeRecord(name, parent, "", "", "");
            }
            for (PowerSpan piece : fuses.room(circuit)) {
              csv.writeRecord(
                  name,
                  parent,
                  times.format(Instant.ofEpochSecond(piece.start())),
                  times.format(Instant.ofEpochSecond(piece.end())),
                  Decimals.format(piece.kw()));
            }
          }
        });
  }
}
