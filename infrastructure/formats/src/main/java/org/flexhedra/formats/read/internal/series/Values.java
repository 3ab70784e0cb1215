package org.flexhedra.formats.read.internal.series;

import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Concept;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** The values of the one series that is wanted from a table, and their unit. */
final class Values {
  // Above this, a price with no unit may as well be in cents or per MWh.
  private static final double MOST_PLAUSIBLE_PER_KWH = 3;

  private final Table table;
  private final Quantity quantity;
  private final Groups groups;
  private final Track track;
  private final List<Integer> unitColumns;
  private final Row firstRow;
  private final DecimalMarks marks;
  private final NumberColumn numbers;

  /**
   * Chooses among the columns that are not {@code taken}; rows of data have a digit in {@code
   * timeColumn}.
   */
  Values(Table table, List<Integer> taken, int timeColumn, Quantity quantity, Choice choice) {
    this.table = table;
    this.quantity = quantity;
    groups = new Groups(table);
    unitColumns =
        table.columns(name -> name.has(Concept.UNIT)).stream()
            .filter(column -> !NumberColumn.hasNumbers(table, column))
            .toList();
    List<Integer> free =
        table.columns(name -> true).stream()
            .filter(
                at ->
                    !taken.contains(at)
                        && !groups.columns().contains(at)
                        && !unitColumns.contains(at))
            .toList();
    track = Track.choose(table, free, groups.all(timeColumn), quantity, choice);
    List<Row> valued = table.first(row -> belongs(row) && Cells.hasDigit(row.text(track.column())));
    firstRow = valued.isEmpty() ? table.head().get(0) : valued.get(0);
    marks = new DecimalMarks(table, List.of(track.column()));
    Unit stated = statedUnit(choice);
    numbers =
        quantity.isPrice()
            ? new NumberColumn(
                quantity.noun(), track.column(), marks, priceUnit(stated), Unit::priceExponent)
            : new NumberColumn(
                quantity.noun(), track.column(), marks, loadUnit(stated), Unit::exponent);
  }

  /** Whether a row is of this series, and not of another in the same table. */
  boolean belongs(Row row) {
    return groups.columns().isEmpty() || groups.of(row).equals(track.group());
  }

  /**
   * A row's value, or NaN if it has none.
   *
   * @throws BadCellException if it is not a number
   */
  double read(Row row) {
    if (table.overflows(row)) {
      throw new BadCellException(table.overflow(row));
    }
    if (numbers.isMissing(row) || row.text(track.column()).equalsIgnoreCase("nan")) {
      return Double.NaN;
    }
    for (int column : unitColumns) {
      String unit = row.text(column);
      if (!unit.isEmpty() && !unit.equalsIgnoreCase(firstRow.text(column))) {
        throw new BadCellException(
            "the unit %s differs from %s on line %d"
                .formatted(Cells.quote(unit), Cells.quote(firstRow.text(column)), firstRow.line()));
      }
    }
    return numbers.read(row);
  }

  /**
   * Whether each value is the energy of its interval, and so is yet to be divided by its length.
   */
  boolean isEnergy() {
    return !quantity.isPrice() && numbers.unit().isEnergy();
  }

  String currency() {
    return numbers.unit().currency();
  }

  String describe() {
    Unit unit = numbers.unit();
    String measure = quantity.isPrice() ? unit.asPrice() : unit.asMeasure();
    return quantity.noun()
        + " "
        + Cells.quote(track.label(table))
        + (measure.startsWith("per") ? " " : " in ")
        + measure
        + (isEnergy() ? " per interval" : "")
        + marks.describe();
  }

  InvalidInputException askForUnit(String why, List<String> units) {
    String name = Choice.stem(track.label(table));
    List<String> flags = units.stream().map(unit -> quantity.flagFor(name + ":" + unit)).toList();
    return table
        .source()
        .refusal(
            "does not say the unit of %s%s. Say it, as with %s."
                .formatted(Cells.quote(track.label(table)), why, String.join(" or ", flags)));
  }

  private Unit statedUnit(Choice choice) {
    if (!quantity.isPrice() && !choice.unit().isUnknown()) {
      return choice.unit();
    }
    Unit unit = choice.unit().or(NumberColumn.unitOf(table, track.column()));
    for (int column : unitColumns) {
      unit = unit.or(new ColumnName(firstRow.text(column)).unit());
    }
    for (String cell : table.preamble()) {
      // A title may give a price's unit in passing, as in "Spot prices in EUR/MWh".
      Unit mentioned = new ColumnName(cell).unit();
      boolean counts =
          quantity.isPrice()
              ? mentioned.power().isEmpty()
                  && mentioned.isPrice()
                  && (!mentioned.energy().isEmpty() || Unit.parse(cell) != null)
              : !mentioned.isPrice() && Unit.parse(cell) != null;
      unit = counts ? unit.or(mentioned) : unit;
    }
    Unit published = table.publisher().unit();
    return published.isPower() != quantity.isPrice() ? unit.or(published) : unit;
  }

  private Unit priceUnit(Unit stated) {
    boolean isSlope = quantity.concept() == Concept.SLOPE;
    if (!stated.energy().isEmpty() && (isSlope || stated.power().isEmpty())) {
      return stated;
    }
    double size = NumberColumn.typicalSize(table, track.column(), marks);
    if ((!stated.power().isEmpty() && !isSlope)
        || (stated.money() != Unit.Money.HUNDREDTHS && size > MOST_PLAUSIBLE_PER_KWH)) {
      String money = stated.currency().isEmpty() ? "EUR" : stated.currency();
      throw askForUnit(" as a price of energy", List.of(money + "/MWh", money + "/kWh", "ct/kWh"));
    }
    if (!isSlope && stated.money() != Unit.Money.HUNDREDTHS) {
      warnOfAssumption("per kWh", "EUR/MWh");
    }
    return new Unit("kWh", stated.power(), stated.money(), stated.currency());
  }

  private Unit loadUnit(Unit stated) {
    if (stated.isPower() || stated.isEnergy()) {
      return stated;
    }
    ColumnName name = table.name(track.column());
    boolean isCalledPower =
        name.has(Concept.POWER, Concept.VALUE, quantity.concept()) && !name.has(Concept.ENERGY);
    if (!stated.isUnknown() || !isCalledPower) {
      throw askForUnit(" as a power or an energy", List.of("kW", "kWh", "MW"));
    }
    warnOfAssumption("in kW", "MW");
    return Unit.KW;
  }

  private void warnOfAssumption(String assumed, String other) {
    table.warn(
        "gives no unit for %s, which was read %s. If that is wrong, say so, as with %s."
            .formatted(
                Cells.quote(track.label(table)),
                assumed,
                quantity.flagFor(track.label(table) + ":" + other)));
  }
}
