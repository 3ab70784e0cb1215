package org.flexhedra.formats.read.internal.series;

import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Table;

/** Judges by a column's name and unit how well it suits a quantity. */
final class ColumnRanks {
  /** The rank of a column whose name says nothing, or says that it is a near miss. */
  static final int UNKNOWN_NAME = 4;

  // Below any column that has a name, and above one that holds ids.
  private static final int LOOKALIKE = 3;

  // Below any column that says what it measures, and above one that says nothing.
  private static final int MAY_BE_UTILITY = 5;

  private ColumnRanks() {}

  /** How well a column suits a quantity, from 0 for not at all. */
  static int of(Table table, int column, Quantity quantity) {
    ColumnName name = table.name(column);
    Unit unit = quantity.unitOf(table, column);
    boolean saysPrice = unit.isPrice() || name.has(ColumnMeaning.PRICE, ColumnMeaning.SLOPE);
    boolean saysPower =
        !saysPrice && (unit.isPower() || name.has(ColumnMeaning.POWER, ColumnMeaning.ENERGY));
    boolean contradicts = quantity.isPrice() ? saysPower : saysPrice;
    if (!NumberColumn.hasNumbers(table, column)) {
      return !contradicts && name.text().equals(quantity.plainName()) ? 1 : 0;
    }
    // One reading of a meter has no difference.
    boolean isNoReading =
        quantity.isPrice()
            || name.has(ColumnMeaning.ID)
            || (!unit.isPower() && table.sample(column).size() < 2);
    if (contradicts || (name.has(ColumnMeaning.METER) && isNoReading)) {
      return 0;
    }
    boolean mayBeUtility = Lookalikes.onlyMentionsUtility(name);
    if (Lookalikes.includes(name) && !mayBeUtility) {
      return LOOKALIKE;
    }
    boolean hasUnit = !unit.or(quantity.publishedUnit(table)).isUnknown() && !name.hasWord("ptid");
    int rank = 1;
    if (isNearMiss(name, unit, quantity) || quantity.isRuledOutBy(name)) {
      rank = 2;
    } else if (quantity.concept() != ColumnMeaning.PRICE
        && name.has(quantity.concept())
        && name.unknownWords() == 0) {
      rank = 6;
    } else if (ColumnName.key(name.text()).equals(ColumnName.key(quantity.plainName()))
        || (name.isExplained() && name.has(quantity.concept()))) {
      rank = 5;
    } else if (quantity.concept() != ColumnMeaning.PRICE && name.has(quantity.concept())) {
      rank = 4;
    } else if (saysPrice
        || saysPower
        || name.has(ColumnMeaning.VALUE, ColumnMeaning.ELECTRICITY)
        || hasUnit) {
      rank = 3;
    } else if (!name.text().isEmpty() && !name.has(ColumnMeaning.ID)) {
      rank = 2;
    }
    if ((quantity.isExportPrice() && isExport(name))
        || (rank > 2 && quantity.isNamedBy(name) && (saysPrice || saysPower))) {
      rank += 4;
    }
    boolean isOther =
        (name.has(ColumnMeaning.SECOND_CHOICE) && !(quantity.isExportPrice() && isExport(name)))
            || (quantity.concept() == ColumnMeaning.PRICE && name.has(ColumnMeaning.SLOPE))
            // An inverter's input has yet to lose what the inverter takes.
            || (quantity.concept() == ColumnMeaning.GENERATION && name.hasWord("dc"));
    int fit = 2 * rank - (isOther ? 1 : 0);
    return mayBeUtility ? Math.min(fit, MAY_BE_UTILITY) : fit;
  }

  static boolean isExport(ColumnName name) {
    return name.has(ColumnMeaning.OUTFLOW)
        || name.hasWord("outgoing", "sell", "selling")
        || ColumnName.key(name.text()).contains("feedin");
  }

  /** Whether a name is of power that is made or sent back. */
  static boolean isGeneration(ColumnName name) {
    return name.has(ColumnMeaning.GENERATION, ColumnMeaning.OUTFLOW)
        && !name.has(ColumnMeaning.CONSUMPTION, ColumnMeaning.PRICE)
        && !name.hasWord("net", "netto");
  }

  /** Whether a column only stands in for the quantity, where the table has nothing better. */
  static boolean isNearMiss(ColumnName name, Unit unit, Quantity quantity) {
    if (name.has(ColumnMeaning.LONG_TERM)) {
      return true;
    }
    if (quantity.isPrice()) {
      return name.has(ColumnMeaning.PRICE_PART)
          && !name.has(ColumnMeaning.INCLUSIVE, ColumnMeaning.SECOND_CHOICE);
    }
    // What is fed in is only the part of the generation that the site did not use.
    boolean isOpposite =
        quantity.concept() == ColumnMeaning.GENERATION
            ? name.has(ColumnMeaning.CONSUMPTION, ColumnMeaning.OUTFLOW)
                || name.hasWord("net", "netto", "grid")
            : isGeneration(name);
    return isOpposite
        || unit.isCurrent()
        || name.has(ColumnMeaning.OTHER_MEASURE, ColumnMeaning.VOLTAGE)
        || (name.has(ColumnMeaning.METER) && !unit.isPower())
        || (quantity.concept() != ColumnMeaning.LIMIT
            && name.has(ColumnMeaning.LIMIT, ColumnMeaning.CAPACITY));
  }
}
