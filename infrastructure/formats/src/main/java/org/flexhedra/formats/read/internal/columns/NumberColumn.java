package org.flexhedra.formats.read.internal.columns;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.ToIntFunction;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** Reads one number from each row, and converts it to a plan's unit. */
public final class NumberColumn {
  private final String role;
  private final int column;
  private final DecimalMarks marks;
  private final Unit unit;
  private final ToIntFunction<Unit> exponentOf;
  private final int exponent;
  private String lastBeside = "";
  private int lastExponent;

  /**
   * Prepares to read.
   *
   * @param role what messages call this number
   * @param exponentOf the power of ten that converts from a unit
   */
  public NumberColumn(
      String role, int column, DecimalMarks marks, Unit unit, ToIntFunction<Unit> exponentOf) {
    this.role = role;
    this.column = column;
    this.marks = marks;
    this.unit = unit;
    this.exponentOf = exponentOf;
    this.exponent = exponentOf.applyAsInt(unit);
  }

  /** Whether any of a column's first values is a number. */
  public static boolean hasNumbers(Table table, int column) {
    return table.sample(column).stream().anyMatch(row -> isNumber(row.text(column)));
  }

  /** The unit in a column's name, completed by one that is written beside its numbers. */
  public static Unit unitOf(Table table, int column) {
    Unit named = table.name(column).unit();
    for (Row row : table.sample(column)) {
      Numeral number = Numeral.parse(row.text(column));
      Unit beside =
          number == null || number.beside().isEmpty() ? null : Unit.parse(number.beside());
      if (beside != null) {
        return named.or(beside);
      }
    }
    return named;
  }

  /** The median size of a column's first numbers other than 0, as written, or NaN. */
  public static double typicalSize(Table table, int column, DecimalMarks marks) {
    List<Row> rows =
        table.first(
            row -> {
              Numeral number = Numeral.parse(row.text(column));
              return number != null && number.ifPoint() != 0 && number.ifComma() != 0;
            });
    double[] sizes =
        rows.stream()
            .mapToDouble(
                row -> {
                  Numeral number = Numeral.parse(row.text(column));
                  return number == null ? Double.NaN : Math.abs(marks.value(number, row, column));
                })
            .filter(size -> size > 0)
            .sorted()
            .toArray();
    return sizes.length == 0 ? Double.NaN : sizes[sizes.length / 2];
  }

  /** The column's unit. */
  public Unit unit() {
    return unit;
  }

  /** The column's place in a row. */
  public int column() {
    return column;
  }

  /** Whether a row leaves this number out. */
  public boolean isMissing(Row row) {
    return Cells.isMissing(row.text(column));
  }

  /**
   * The number in a row.
   *
   * @throws BadCellException if the row has none
   */
  public double read(Row row) {
    String cell = row.text(column);
    Numeral number = Numeral.parse(cell);
    if (number == null) {
      throw cell.isEmpty() ? new BadCellException("there is no " + role) : notANumber(cell, "");
    }
    int shift = number.beside().isEmpty() ? exponent : exponentBeside(number.beside(), cell);
    double value = marks.value(number, row, column);
    if (Double.isNaN(value)) {
      throw notANumber(cell, " with the decimal mark that was set");
    }
    // In decimal, so that 68.92 per MWh is the very number that 0.06892 per kWh is.
    double converted =
        shift == 0 ? value : BigDecimal.valueOf(value).scaleByPowerOfTen(shift).doubleValue();
    if (Double.isInfinite(converted)) {
      throw notANumber(cell, "");
    }
    return converted;
  }

  private int exponentBeside(String beside, String cell) {
    if (!beside.equals(lastBeside)) {
      Unit own = Unit.parse(beside);
      Unit whole = own == null ? Unit.NONE : own.or(unit);
      boolean sameKind =
          own != null
              && whole.energy().isEmpty() == unit.energy().isEmpty()
              && whole.power().isEmpty() == unit.power().isEmpty()
              && whole.isCurrent() == unit.isCurrent()
              && whole.isPrice() == unit.isPrice()
              && whole.currency().equals(unit.currency());
      if (!sameKind) {
        throw notANumber(cell, own == null ? "" : " in the column's unit");
      }
      lastBeside = beside;
      lastExponent = exponentOf.applyAsInt(whole);
    }
    return lastExponent;
  }

  private BadCellException notANumber(String cell, String how) {
    return new BadCellException(role + " " + UserText.quote(cell) + " is not a number" + how);
  }

  private static boolean isNumber(String cell) {
    Numeral number = Numeral.parse(cell);
    return number != null && (number.beside().isEmpty() || Unit.parse(number.beside()) != null);
  }
}
