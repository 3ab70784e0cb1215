package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.List;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** The columns that only discharging needs: its power, the floor and the wear. */
final class DischargeColumns {
  private static final List<String> WEAR_NAMES =
      List.of("wearperkwh", "wear", "wearcostperkwh", "degradationperkwh", "degradationcostperkwh");

  final List<Integer> columns;

  private final @Nullable Measure power;
  private final @Nullable PercentColumn floor;
  private final @Nullable NumberColumn wear;
  private final String description;

  DischargeColumns(Table table, Picker picker, int floorColumn, int phasesColumn) {

    int powerColumn = column(picker, Field.MAX_DISCHARGE, table.columns(DischargeColumns::isPower));
    // A row of units can say the kWh once more.
    int wearColumn =
        column(
            picker,
            Field.WEAR,
            table.columns(
                name -> WEAR_NAMES.contains(ColumnName.key(name.text()).replace("kwhkwh", "kwh"))));
    columns = List.of(powerColumn, floorColumn, wearColumn);
    DecimalMarks marks = new DecimalMarks(table, List.of(powerColumn, wearColumn));
    Measures measures = new Measures(table, picker, marks, phasesColumn);
    power = measures.of(Field.MAX_DISCHARGE, powerColumn, false);
    measures.requireClear();
    if (wearColumn != NONE
        && table
            .name(wearColumn)
            .hasWord("ct", "cts", "cent", "cents", "p", "pence", "ore", "rp", "mwh", "wh")) {
      throw table
          .source()
          .refusal(
              "has its wear in "
                  + table.name(wearColumn)
                  + ". Give it per kWh in the prices' main unit, as 0.05 for 5 cents, and name it"
                  + " wear_per_kwh.");
    }
    floor = floorColumn == NONE ? null : new PercentColumn(table, Field.MIN_SOC, floorColumn);
    wear =
        wearColumn == NONE
            ? null
            : new NumberColumn("wear", wearColumn, marks, Unit.NONE, unit -> 0);
    description =
        (power == null ? "" : ", " + measures.describe())
            + (floor == null ? "" : ", " + floor.describe())
            + (wear == null ? "" : ", wear " + table.name(wearColumn) + " per kWh");
    if (wear == null) {
      table.columns(name -> name.hasWord("wear", "degradation")).stream()
          .findFirst()
          .ifPresent(
              column ->
                  table.warn(
                      "has %s, which was not used. Give the cost of each kWh discharged as wear_per_kwh, in the prices' main unit."
                          .formatted(table.name(column))));
    }
  }

  /** Whether a table has a column of discharging powers. */
  static boolean areIn(Table table, Picker picker) {
    return picker.chosen(Field.MAX_DISCHARGE) != NONE
        || !picker.free(Field.MAX_DISCHARGE, table.columns(DischargeColumns::isPower)).isEmpty();
  }

  private static int column(Picker picker, Field field, List<Integer> candidates) {
    return picker.chosen(field) != NONE
        ? picker.chosen(field)
        : picker.best(field, candidates, column -> 0);
  }

  /** What was given back in the past is no leave to do so. */
  private static boolean isPower(ColumnName name) {
    return name.has(ColumnMeaning.OUTFLOW)
        && !name.hasWord(
            "discharged", "exported", "returned", "regen", "regenerated", "eingespeist")
        && (name.unit().isPower()
            || name.unit().isCurrent()
            || !name.strangeUnit().isEmpty()
            || (name.unit().isUnknown() && name.has(ColumnMeaning.POWER, ColumnMeaning.MAX)))
        && name.hasOnly(
            ColumnMeaning.OUTFLOW,
            ColumnMeaning.POWER,
            ColumnMeaning.MEASURE,
            ColumnMeaning.MAX,
            ColumnMeaning.LIMIT,
            ColumnMeaning.VEHICLE,
            ColumnMeaning.STATION,
            ColumnMeaning.NEUTRAL,
            ColumnMeaning.PRICE,
            ColumnMeaning.CURRENT)
        && !(name.has(ColumnMeaning.PRICE) && !name.hasWord("rate"));
  }

  /** The power that a row states, or NaN. */
  double powerKw(Row row) {
    return power == null || power.isMissing(row) ? Double.NaN : power.read(row);
  }

  /** Gives a battery what a row states. */
  void addTo(Battery.Builder battery, Row row) {
    double kw = powerKw(row);
    if (kw < 0) {
      throw new BadCellException(
          "maximum discharge "
              + Numbers.plain(kw)
              + " kW is negative; give it as a power from 0 up");
    }
    if (kw >= 0) {
      BadCellException.unlessValid(() -> battery.maxDischargeKw(kw));
    }
    if (floor != null && !floor.isMissing(row)) {
      battery.minSoc(floor.read(row));
    }
    if (wear != null && !wear.isMissing(row)) {
      double cost = wear.read(row);
      BadCellException.unlessValid(() -> battery.wearPerKwh(cost));
    }
  }

  String describe() {
    return description;
  }
}
