package org.flexhedra.formats.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.Sizing;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.time.Times;

/** The size of a connection as people read it, in the terminal and in its report. */
public record SizingFacts(Sizing sizing) {
  public String headline() {
    String allowed = percent(sizing.allowedShare());
    return sizing.limitKw().isPresent()
        ? "A connection of "
            + kw(sizing.limitKw().getAsDouble())
            + (sizing.allowedShare() == 0
                ? " misses no energy"
                : " misses no more than " + allowed + " of the energy")
        : "No limit is enough to "
            + (sizing.allowedShare() == 0
                ? "miss no energy"
                : "miss no more than " + allowed + " of the energy");
  }

  /** What the replay at the limit misses, or with no limit the replay at the highest. */
  public String missing() {
    return Wording.figure(sizing.figures().unservedKwh())
        + " kWh, or "
        + percent(sizing.figures().unservedShare());
  }

  /** What it means that a load keeps the limit. */
  public String meaning() {
    return sizing.isHardLimit()
        ? "at every second"
        : "for the mean of each step of " + Times.format(sizing.horizon().step());
  }

  /** A row for each replay. */
  public SimulationTable table(Optional<String> currency) {
    boolean hasCosts = sizing.figures().cost().isPresent();
    List<String> columns =
        new ArrayList<>(List.of("Limit, kW", "Missing, kWh", "Missing, %", "Short, %", "Enough"));
    if (hasCosts) {
      columns.add("Cost" + currency.map(code -> ", " + code).orElse(""));
    }
    return new SimulationTable(
        "The limits that were replayed",
        columns,
        sizing.trials().stream().map(SizingFacts::rowOf).toList());
  }

  private static List<String> rowOf(Sizing.Trial trial) {
    Simulation.Figures figures = trial.figures();
    List<String> row =
        new ArrayList<>(
            List.of(
                Numbers.plain(trial.limitKw()),
                Wording.figure(figures.unservedKwh()),
                String.format(Locale.ROOT, "%.3f", 100 * figures.unservedShare()),
                Wording.percent(figures.shortDriverShare()),
                trial.isEnough() ? "yes" : "no"));
    figures.cost().ifPresent(cost -> row.add(Wording.figure(cost)));
    return row;
  }

  /** A limit, with all its digits. */
  public static String kw(double limitKw) {
    return Numbers.plain(limitKw) + " kW";
  }

  /** A share from 0 to 1, which may be far below a percent. */
  public static String percent(double share) {
    return BigDecimal.valueOf(100 * share)
            .round(new MathContext(3))
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }
}
