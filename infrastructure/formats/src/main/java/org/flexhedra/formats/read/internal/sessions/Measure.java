package org.flexhedra.formats.read.internal.sessions;

import java.math.BigDecimal;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.columns.NumberColumn;
import org.flexhedra.formats.read.internal.names.Unit;
import org.flexhedra.formats.read.internal.table.Row;
import org.jspecify.annotations.Nullable;

/** Reads one energy in kWh, or one power in kW, from each row. */
final class Measure {
  private final NumberColumn numbers;
  private final int unitColumn;
  private final @Nullable Currents currents;

  /**
   * Prepares to read.
   *
   * @param unitColumn where each row states its unit, or {@link Picker#NONE}
   * @param currents converts amperes, if the numbers are those
   */
  Measure(NumberColumn numbers, int unitColumn, @Nullable Currents currents) {
    this.numbers = numbers;
    this.unitColumn = unitColumn;
    this.currents = currents;
  }

  Unit unit() {
    return numbers.unit();
  }

  boolean isMissing(Row row) {
    return numbers.isMissing(row);
  }

  /**
   * The value in a row.
   *
   * @throws BadCellException if the row has none
   */
  double read(Row row) {
    double value = numbers.read(row);
    String stated = row.text(unitColumn);
    if (!stated.isEmpty()) {
      Unit own = Unit.parse(stated);
      if (own == null || own.isEnergy() != unit().isEnergy() || own.isPower() != unit().isPower()) {
        throw new BadCellException(
            "the unit %s cannot be turned into %s"
                .formatted(UserText.quote(stated), unit().asMeasure()));
      }
      value =
          BigDecimal.valueOf(value)
              .scaleByPowerOfTen(own.exponent() - unit().exponent())
              .doubleValue();
    }
    return currents == null ? value : currents.kw(value, unit(), row);
  }
}
