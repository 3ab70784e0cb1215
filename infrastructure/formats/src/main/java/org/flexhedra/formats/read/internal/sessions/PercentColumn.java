package org.flexhedra.formats.read.internal.sessions;

import java.math.BigDecimal;
import java.util.List;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Numeral;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.DecimalMarks;
import org.flexhedra.formats.read.internal.names.ColumnMeaning;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** Reads a percentage from each row. A column with nothing above 1 and no % holds fractions. */
final class PercentColumn {
  private final Table table;
  private final Field field;
  private final int column;
  private final DecimalMarks marks;
  private final boolean hasFractions;

  PercentColumn(Table table, Field field, int column) {
    this.table = table;
    this.field = field;
    this.column = column;
    ColumnName name = table.name(column);
    if (!name.unit().isUnknown()) {
      throw table
          .source()
          .refusal(
              "has its %s in %s, whose unit is not %%. Give it in percent."
                  .formatted(field.words(), name));
    }
    marks = new DecimalMarks(table, List.of(column));
    // Zeros are the same either way.
    boolean isSmall =
        !table.sample(column).isEmpty()
            && table.first(row -> isAbove(row, 1)).isEmpty()
            && !table.first(row -> isAbove(row, 0)).isEmpty();
    hasFractions = isSmall && !name.has(ColumnMeaning.PERCENT);
    if (hasFractions) {
      table.warn(
          "has nothing above 1 in %s, which was read as fractions: 0.8 is 80%%. If they are percentages, add %% to its name."
              .formatted(name));
    } else if (!isSmall) {
      table.head().stream()
          .filter(this::looksLikeAFraction)
          .findFirst()
          .ifPresent(
              row ->
                  table.warn(
                      "has %s in %s on line %d, which was read in percent, as the rest of the column is. If it is a fraction, multiply it by 100."
                          .formatted(UserText.quote(row.text(column)), name, row.line())));
    } else {
      table.warn(
          "has nothing above 1 in %s, which was read in percent, as its name says. If 0.8 is 80%%, take the %% out of the name."
              .formatted(name));
    }
  }

  boolean isMissing(Row row) {
    return Cells.isMissing(row.text(column));
  }

  /**
   * The percentage in a row.
   *
   * @throws BadCellException if the row has none from 0 to 100
   */
  double read(Row row) {
    String cell = row.text(column);
    if (isMissing(row)) {
      throw new BadCellException("there is no energy and no " + field.words());
    }
    Numeral number = Numeral.parse(cell);
    double value =
        number == null || !(number.beside().isEmpty() || number.beside().equals("%"))
            ? Double.NaN
            : marks.value(number, row, column);
    if (!(value >= 0 && value <= 100)) {
      throw new BadCellException(
          "%s %s is not from 0 to 100%%".formatted(field.words(), UserText.quote(cell)));
    }
    return hasFractions ? BigDecimal.valueOf(value).scaleByPowerOfTen(2).doubleValue() : value;
  }

  String describe() {
    return field.words() + " " + table.name(column) + (hasFractions ? " in fractions" : " in %");
  }

  private boolean isAbove(Row row, double bound) {
    Numeral number = Numeral.parse(row.text(column));
    return number != null
        && (number.beside().equals("%") || marks.value(number, row, column) > bound);
  }

  private boolean looksLikeAFraction(Row row) {
    Numeral number = Numeral.parse(row.text(column));
    return number != null && isAbove(row, 0) && !isAbove(row, Math.nextDown(1.0));
  }
}
