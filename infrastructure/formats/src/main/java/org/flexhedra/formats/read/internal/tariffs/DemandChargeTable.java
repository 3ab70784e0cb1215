package org.flexhedra.formats.read.internal.tariffs;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.columns.FixedColumns;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.table.Hints;
import org.flexhedra.formats.read.internal.table.Row;

/**
 * Reads a table of demand charges. Any faulty row is refused, as a lost charge would make the bill
 * wrong.
 */
public final class DemandChargeTable {
  // Any other column could say when a charge holds, and so is refused.
  private static final List<String> WORDS =
      List.of("description", "note", "notes", "comment", "remarks");

  private final FixedColumns rows;
  private final int priceColumn;
  private final DecimalMarks marks;

  public DemandChargeTable(Source source, Hints hints) {
    if (RateTariff.isIn(source)) {
      throw RateTariff.misplaced(source);
    }
    rows =
        new FixedColumns(
            source,
            hints,
            Stream.concat(DemandChargeRows.FIELDS.stream(), WORDS.stream()).toList());
    priceColumn = rows.placeOf("price_per_kw");
    marks = new DecimalMarks(rows.table, List.of(priceColumn));
  }

  public List<DemandCharge> read() {
    DemandChargeRows charges = new DemandChargeRows();
    rows.forEach(
        InputLimits.TARIFF_ROWS,
        (row, cells) -> {
          try {
            charges.add(priceIn(row), field -> cells.getOrDefault(field, ""));
          } catch (BadCellException wrong) {
            throw rows.table.source().refusal(row.line(), wrong.reason() + ". Correct it.");
          }
        });
    return charges.build();
  }

  private double priceIn(Row row) {
    String cell = row.text(priceColumn);
    Numeral number = Numeral.parse(cell);
    double price =
        number == null || !Set.of("", "$", "€", "£").contains(number.beside())
            ? Double.NaN
            : marks.value(number, row, priceColumn);
    if (Double.isNaN(price)) {
      throw new BadCellException(
          "the price_per_kw " + UserText.quote(cell) + " is not a number such as 12.5");
    }
    return price;
  }

  /** How it was read, in one line. */
  public String description() {
    return rows.table.description() + marks.describe();
  }

  public List<String> warnings() {
    return rows.table.warnings();
  }
}
