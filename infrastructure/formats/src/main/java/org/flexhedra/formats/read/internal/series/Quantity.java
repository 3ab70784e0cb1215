package org.flexhedra.formats.read.internal.series;

import java.util.regex.Pattern;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.Advice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * What a series is wanted for.
 *
 * @param concept what a column's name would call it
 * @param noun what messages call one value
 * @param flag the option that chooses its column
 * @param plainName its column in a plain file
 */
public record Quantity(ColumnMeaning concept, String noun, Option flag, String plainName) {
  private static final Pattern ACTIVE_ENERGY = Pattern.compile("(?<!\\p{L})P[ _(\\[]+(?i:kWh)");

  boolean isPrice() {
    return concept == ColumnMeaning.PRICE || concept == ColumnMeaning.SLOPE;
  }

  boolean isExportPrice() {
    return flag == Option.EXPORT_PRICE_COLUMN || flag == Option.SELL_PRICE_COLUMN;
  }

  boolean isReservePrice() {
    return flag == Option.RESERVE_PRICE_COLUMN;
  }

  /**
   * Whether a column is named for this quantity among those of a market, which often share a file.
   */
  boolean isNamedBy(ColumnName name) {
    return switch (flag) {
      case POSITION_COLUMN -> name.hasWord("position");
      case RESERVE_COLUMN, RESERVE_PRICE_COLUMN -> name.hasWord("reserve");
      case BUY_PRICE_COLUMN -> name.hasWord("buy");
      default -> false;
    };
  }

  /** Whether a column is named for another quantity of a market, and not for this one. */
  boolean isRuledOutBy(ColumnName name) {
    return !isNamedBy(name)
        && switch (flag) {
          case POSITION_COLUMN, SELL_PRICE_COLUMN -> name.hasWord("reserve");
          case BUY_PRICE_COLUMN -> name.hasWord("reserve", "sell");
          case RESERVE_COLUMN -> name.hasWord("position");
          case RESERVE_PRICE_COLUMN -> name.hasWord("buy", "sell");
          default -> false;
        };
  }

  Option timeFlag() {
    return flag.series().orElseThrow().time();
  }

  String flagFor(String column) {
    return new Advice(flag, column).toString();
  }

  /** A column's unit. Where no price is wanted, the P of "P (kWh)" is active energy, not pence. */
  Unit unitOf(Table table, int column) {
    ColumnName name = table.name(column);
    return !isPrice() && !name.has(ColumnMeaning.PRICE) && ACTIVE_ENERGY.matcher(name.text()).find()
        ? Unit.KWH
        : NumberColumn.unitOf(table, column);
  }

  /** The unit in which a table's publisher gives such values. */
  Unit publishedUnit(Table table) {
    return isPrice() ? table.publisher().unit() : table.publisher().loadUnit();
  }
}
