package org.flexhedra.formats.read.internal.sessions;

import static org.flexhedra.formats.read.internal.sessions.Picker.NONE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.names.ColumnName;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/** Reads each car's charging curve. */
final class CurveColumn {
  private static final List<String> NAMES = List.of("curve", "chargingcurve", "chargecurve");
  private static final int MOST_REMEMBERED = 1000;

  private final Table table;
  private final int column;
  // The cars of one model share one curve.
  private final Map<String, ChargingCurve> known = new HashMap<>();

  CurveColumn(Table table, Picker picker) {
    this.table = table;
    column =
        picker.chosen(Field.CURVE) != NONE
            ? picker.chosen(Field.CURVE)
            : picker.best(
                Field.CURVE,
                table.columns(name -> NAMES.contains(ColumnName.key(name.text()))).stream()
                    .filter(this::hasPoints)
                    .toList(),
                found -> 0);
  }

  /** A column of that name may be about something else, which must not cost the rows. */
  private boolean hasPoints(int candidate) {
    List<Row> sample = table.sample(candidate);
    boolean hasPoints =
        sample.stream().anyMatch(row -> row.text(candidate).matches("(?s).*\\d%?\\s*:\\s*\\d.*"));
    if (!hasPoints && !sample.isEmpty()) {
      table.warn(
          ("has values in %s that are no charging curves, first %s on line %d. That column is left"
                  + " out. Write each point as percent:kW, as in 0:150 80:150 100:15.")
              .formatted(
                  table.name(candidate),
                  UserText.quote(sample.get(0).text(candidate)),
                  sample.get(0).line()));
    }
    return hasPoints;
  }

  boolean isIn(Row row) {
    return !Cells.isMissing(row.text(column));
  }

  /**
   * A battery with the curve that a row states, if it states one.
   *
   * @throws BadCellException if the curve cannot be read
   */
  Battery addTo(Battery battery, Row row) {
    if (!isIn(row)) {
      return battery;
    }
    if (known.size() > MOST_REMEMBERED) {
      known.clear();
    }
    return battery.orElse(
        known.computeIfAbsent(
            row.text(column), text -> BadCellException.unlessValid(() -> ChargingCurve.of(text))));
  }

  String describe() {
    return column == NONE ? "" : ", curve " + table.name(column);
  }
}
