package org.flexhedra.formats.read.internal.sessions;

import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Turns amperes on each phase into kW. */
final class Currents {
  private static final int USUAL_VOLTS = 230;
  private static final int LEAST_VOLTS = 90;
  // Between phases in Europe, 400 V is the same supply as 230 V to neutral.
  private static final int MOST_VOLTS_TO_NEUTRAL = 300;
  private static final int MOST_VOLTS_BETWEEN_PHASES = 500;

  private final Table table;
  private final int phasesColumn;
  private final @Nullable NumberColumn volts;

  Currents(Table table, int phasesColumn) {
    this.table = table;
    this.phasesColumn = phasesColumn;
    this.volts =
        table
            .columns(
                name ->
                    name.has(ColumnMeaning.VOLTAGE)
                        && !name.has(
                            ColumnMeaning.MIN, ColumnMeaning.CAPACITY, ColumnMeaning.ELSEWHERE))
            .stream()
            .filter(column -> NumberColumn.hasNumbers(table, column))
            .findFirst()
            .map(
                column ->
                    new NumberColumn(
                        "voltage",
                        column,
                        new DecimalMarks(table, List.of(column)),
                        Unit.NONE,
                        Unit::exponent))
            .orElse(null);
  }

  /** Whether the unit or the table says on how many phases a current flows. */
  boolean knowsPhases(Unit unit) {
    return unit.phases() > 0 || phasesColumn != Picker.NONE;
  }

  /**
   * The power of a row's current.
   *
   * @throws BadCellException if its phases or its voltage are not known
   */
  double kw(double amperes, Unit unit, Row row) {
    Optional<Phases> ofRow = ChargePoints.phasesIn(row.text(phasesColumn));
    if (ofRow.equals(Optional.of(Phases.DC)) && unit.phases() == 0) {
      throw new BadCellException(
          "its charger is DC, where a current does not tell the power; give the power in kW");
    }
    int phases = ofRow.filter(own -> own != Phases.DC).map(Phases::lines).orElse(unit.phases());
    if (phases == 0) {
      throw new BadCellException(
          "its current needs 1, 2 or 3 phases, not " + UserText.quote(row.text(phasesColumn)));
    }
    double stated = volts == null || volts.isMissing(row) ? USUAL_VOLTS : volts.read(row);
    if (stated < LEAST_VOLTS || stated > MOST_VOLTS_BETWEEN_PHASES) {
      throw new BadCellException(
          "its current cannot be at %s V; give the power in kW".formatted(Numbers.plain(stated)));
    }
    // North America's three phases have 208 V between them.
    boolean isBetweenPhases = stated > MOST_VOLTS_TO_NEUTRAL || (phases == 3 && stated == 208);
    return amperes * phases * (isBetweenPhases ? stated / Math.sqrt(3) : stated) / 1000;
  }

  /** What follows "in A" in a description. */
  String describe() {
    return volts == null ? " at 230 V a phase" : " at the voltage in " + table.name(volts.column());
  }
}
