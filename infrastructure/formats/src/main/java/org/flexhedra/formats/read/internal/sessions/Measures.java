package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.columns.UnitColumns;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;
import org.jspecify.annotations.Nullable;

/** Settles the units of a log's columns, and asks for all that are open in one message. */
final class Measures {
  // With no unit given, kWh or kW is taken only if the typical session is within these.
  private static final double LEAST_PLAUSIBLE = 0.2;
  private static final double MOST_PLAUSIBLE = 500;

  private final Table table;
  private final Picker picker;
  private final DecimalMarks marks;
  private final int phasesColumn;
  private final Map<Field, Unit> units = new EnumMap<>(Field.class);
  private final List<String> described = new ArrayList<>();
  private final List<String> unclear = new ArrayList<>();
  private final List<String> flags = new ArrayList<>();

  Measures(Table table, Picker picker, DecimalMarks marks, int phasesColumn) {
    this.table = table;
    this.picker = picker;
    this.marks = marks;
    this.phasesColumn = phasesColumn;
  }

  /**
   * The reader of a column; or null if there is no column, or its current cannot be used.
   *
   * @param isNeeded whether to refuse a current with no phases, rather than leave it out
   */
  @Nullable Measure of(Field field, int column, boolean isNeeded) {
    if (column == NONE) {
      return null;
    }
    ColumnName name = table.name(column);
    Unit unit = statedUnit(field, column);
    int unitColumn = unit.isUnknown() ? unitColumn(field, column) : NONE;
    unit =
        unitColumn == NONE
            ? unit
            : UnitColumns.unitIn(table.sample(unitColumn).get(0).text(unitColumn));
    boolean assumed = unit.isUnknown();
    unit = assumed ? unstatedUnit(field, column) : unit;
    if (!field.accepts(unit)) {
      double size = NumberColumn.typicalSize(table, column, marks);
      String likely = field.planUnit().asMeasure();
      if (assumed) {
        likely = size < LEAST_PLAUSIBLE ? likely.replace('k', 'M') : likely.substring(1);
      }
      unclear.add(name + (Double.isNaN(size) ? "" : " (typically " + rounded(size) + ")"));
      flags.add(field.flag(name.text() + ":" + likely));
    }
    Currents currents = unit.isCurrent() ? new Currents(table, phasesColumn) : null;
    if (currents != null && !currents.knowsPhases(unit)) {
      String wayOut =
          "Add a column of phases, or set %s for three phases or %s for one."
              .formatted(field.flag(name.text() + ":3xA"), field.flag(name.text() + ":1xA"));
      if (isNeeded || picker.choice(field).hasName()) {
        throw table
            .source()
            .refusal("gives %s in amperes, but not the phases. %s".formatted(name, wayOut));
      }
      table.warn(
          "gives %s in amperes, but not the phases, so it was not used. %s"
              .formatted(name, wayOut));
      return null;
    }
    units.put(field, unit);
    described.add(
        field.words()
            + " "
            + name
            + " in "
            + (unitColumn == NONE ? unit.asMeasure() : "the unit of " + table.name(unitColumn))
            + (assumed ? " (assumed)" : "")
            + (currents == null ? "" : currents.describe()));
    return new Measure(
        new NumberColumn(field.words(), column, marks, unit, Unit::exponent), unitColumn, currents);
  }

  /** The readers of a meter at the end and at the start. Readings show no unit by their size. */
  List<Measure> ofMeter(int stop, int start) {
    Unit unit = statedUnit(Field.ENERGY, stop).or(statedUnit(Field.ENERGY, start));
    int unitColumn = unit.isUnknown() ? unitColumn(Field.ENERGY, stop) : NONE;
    unit =
        unitColumn == NONE
            ? unit
            : UnitColumns.unitIn(table.sample(unitColumn).get(0).text(unitColumn));
    String shown = table.name(stop) + " - " + table.name(start);
    if (!unit.isEnergy()) {
      unclear.add(shown);
      flags.add(
          Field.ENERGY.flag(
              table.name(stop).text()
                  + "-"
                  + table.name(start).text()
                  + (unit.isUnknown() ? ":Wh" : ":kWh")));
    }
    units.put(Field.ENERGY, unit);
    described.add("energy " + shown + " in " + unit.asMeasure());
    return List.of(
        new Measure(
            new NumberColumn("meter stop", stop, marks, unit, Unit::exponent), unitColumn, null),
        new Measure(
            new NumberColumn(
                "meter start",
                start,
                marks,
                statedUnit(Field.ENERGY, start).or(unit),
                Unit::exponent),
            unitColumn,
            null));
  }

  /** Refuses the log if the unit of any column so far is open. */
  void requireClear() {
    if (!unclear.isEmpty()) {
      throw table
          .source()
          .refusal(
              "does not say the unit of %s. Say it, as with %s."
                  .formatted(String.join(" or of ", unclear), String.join(" ", flags)));
    }
  }

  String describe() {
    return String.join(", ", described);
  }

  /** A size for a message. */
  static String rounded(double value) {
    return Double.isInfinite(value)
        ? "too many"
        : BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }

  private Unit statedUnit(Field field, int column) {
    Unit chosen = picker.choice(field).unit();
    if (!chosen.isUnknown()) {
      return chosen;
    }
    refuseStrange(field, column, table.name(column).strangeUnit());
    return NumberColumn.unitOf(table, column);
  }

  // No flag is offered where following it would misread the numbers.
  private void refuseStrange(Field field, int column, String strange) {
    if (!strange.isEmpty()) {
      ColumnName name = table.name(column);
      String wayOut =
          strange.equalsIgnoreCase("kVA") && field.planUnit().isPower()
              ? "If the power factor is 1, as it nearly is for a car, set "
                  + field.flag(name.text() + ":kW")
              : "Convert the column to %s, and name it so".formatted(field.planUnit().asMeasure());
      throw table
          .source()
          .refusal(
              "has %s in %s, which cannot be turned into %s. %s."
                  .formatted(name, UserText.quote(strange), field.planUnit().asMeasure(), wayOut));
    }
  }

  private int unitColumn(Field field, int valueColumn) {
    ColumnMeaning other = field.planUnit().isEnergy() ? ColumnMeaning.POWER : ColumnMeaning.ENERGY;
    ColumnMeaning own = field.planUnit().isEnergy() ? ColumnMeaning.ENERGY : ColumnMeaning.POWER;
    for (int column : new UnitColumns(table).columns()) {
      List<Row> sample = table.sample(column);
      if (!sample.isEmpty() && !table.name(column).has(other, ColumnMeaning.PRICE)) {
        String cell = sample.get(0).text(column);
        if (field.accepts(UnitColumns.unitIn(cell)) && Unit.parse(cell) != null) {
          return column;
        }
        if (table.name(column).has(own) || UnitColumns.isStrange(cell)) {
          refuseStrange(field, valueColumn, cell);
        }
      }
    }
    return NONE;
  }

  private Unit unstatedUnit(Field field, int column) {
    Unit ofMost =
        field == Field.MIN_ENERGY
            ? units.get(Field.ENERGY)
            : field == Field.MIN_POWER ? units.get(Field.MAX_POWER) : null;
    if (ofMost != null && field.accepts(ofMost)) {
      return ofMost;
    }
    if (field.accepts(table.publisher().unit())) {
      return table.publisher().unit();
    }
    double size = NumberColumn.typicalSize(table, column, marks);
    return size < LEAST_PLAUSIBLE || size > MOST_PLAUSIBLE ? Unit.NONE : field.planUnit();
  }
}
