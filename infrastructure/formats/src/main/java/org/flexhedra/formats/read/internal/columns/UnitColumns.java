package org.flexhedra.formats.read.internal.columns;

import java.util.List;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** The columns that hold the unit or the currency of another. */
public final class UnitColumns {

  // Too short to be looked for within a name.
  private static final List<String> OTHER_SYMBOLS =
      Cells.split(
          "V kV Hz var VAr °C °F K m3 M3 ft3 l L gal CCF ccf kg bar hPa m/s km/h lx W/m2", " ");

  private final List<Integer> columns;

  /** Finds them. */
  public UnitColumns(Table table) {

    columns =
        table.columns(name -> name.has(ColumnMeaning.UNIT)).stream()
            .filter(column -> !NumberColumn.hasNumbers(table, column))
            .toList();
  }

  /** Their places in a row. */
  public List<Integer> columns() {
    return columns;
  }

  /** The units that a row states. */
  public List<Unit> units(Row row) {
    return columns.stream()
        .map(column -> unitIn(row.text(column)))
        .filter(unit -> !unit.isUnknown())
        .toList();
  }

  /** The first unit in a row that cannot be converted, or an empty text. */
  public String strangeUnit(Row row) {
    for (int column : columns) {
      String cell = row.text(column);
      if (isStrange(cell)) {
        return cell;
      }
    }
    return "";
  }

  /**
   * Checks that a row has the units of another.
   *
   * @throws BadCellException if it has not
   */
  public void requireSame(Row row, Row first) {
    for (int column : columns) {
      String unit = row.text(column);
      if (!unit.isEmpty() && !unit.equalsIgnoreCase(first.text(column))) {
        throw new BadCellException(
            "the unit %s differs from %s on line %d"
                .formatted(UserText.quote(unit), UserText.quote(first.text(column)), first.line()));
      }
    }
  }

  /** The unit that a cell of such a column names. */
  public static Unit unitIn(String cell) {
    Unit unit = Unit.parse(cell);
    return unit == null ? new ColumnName(cell).unit() : unit;
  }

  /** Whether a cell of such a column names a unit that cannot be converted. */
  public static boolean isStrange(String cell) {
    // A "unit" may also be a generator or a charger, whose name says nothing of the numbers.
    ColumnName name = new ColumnName("(" + cell + ")");
    return OTHER_SYMBOLS.contains(Cells.fold(cell))
        || (name.has(ColumnMeaning.MEASURE, ColumnMeaning.OTHER_MEASURE, ColumnMeaning.PERCENT)
            && !name.strangeUnit().isEmpty());
  }
}
