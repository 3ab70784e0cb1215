package org.flexhedra.formats.read.internal.series;

import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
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
  boolean isPrice() {
    return concept == ColumnMeaning.PRICE || concept == ColumnMeaning.SLOPE;
  }

  boolean isExportPrice() {
    return flag == Option.EXPORT_PRICE_COLUMN;
  }

  Option timeFlag() {
    return flag.series().orElseThrow().time();
  }

  String flagFor(String column) {
    return flag + " " + Choice.typed(column);
  }

  /** The unit in which a table's publisher gives such values. */
  Unit publishedUnit(Table table) {
    return isPrice() ? table.publisher().unit() : table.publisher().loadUnit();
  }
}
