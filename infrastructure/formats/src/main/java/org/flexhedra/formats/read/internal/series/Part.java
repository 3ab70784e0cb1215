package org.flexhedra.formats.read.internal.series;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.internal.columns.Asides;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.table.Row;
import org.flexhedra.formats.read.internal.table.Table;

/**
 * One series of a table, as it was read.
 *
 * @param layout how its rows were understood
 * @param series its values
 */
record Part(Layout layout, Series series) {
  /** Reads the series that a choice names, or the only one that suits. */
  static Part read(Table table, Timing timing, Quantity quantity, Choice choice) {
    Layout layout =
        timing.isDated() && !TariffDates.areIn(table, timing)
            ? new DatedTable(table, timing, quantity, choice)
            : new TariffTable(table, timing, quantity, choice);
    scan(table, layout, layout.values()::belongs, layout::add);
    layout.values().finish();
    return new Part(layout, layout.build());
  }

  /** Unlike in a log, a faulty row is refused: the row before would take its place. */
  static void scan(Table table, Layout layout, Predicate<Row> belongs, Consumer<Row> add) {
    Asides asides =
        new Asides(
            table,
            layout.timeColumns(),
            Timing.NONE,
            (row, reason) -> {
              throw table
                  .source()
                  .refusal(row.line(), reason + ". Mend the row, or download the file again.");
            });
    table.scan(
        row -> {
          try {
            if (belongs.test(row)) {
              add.accept(row);
              asides.dataFollows();
            }
          } catch (BadCellException e) {
            asides.reject(row, e.reason());
          }
          return true;
        });
    asides.finish();
  }

  Values values() {
    return layout.values();
  }
}
