package org.flexhedra.formats.read.internal.series;

import java.util.List;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.internal.columns.Asides;
import org.flexhedra.formats.read.internal.columns.BadCellException;
import org.flexhedra.formats.read.internal.names.Choice;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.table.Hints;
import org.flexhedra.formats.read.internal.table.Table;
import org.flexhedra.formats.read.internal.table.Tables;

/**
 * A series as it was read.
 *
 * @param series the values, per kWh in the main currency unit or in kW
 * @param currency the ISO code, or empty
 * @param description how it was read, in one line
 * @param warnings what the user should check
 * @param isLaterAuction whether the prices are not those of the day-ahead auction
 */
public record SeriesTable(
    Series series,
    String currency,
    String description,
    List<String> warnings,
    boolean isLaterAuction) {
  /**
   * Reads a series. Unlike in a log, a faulty row is refused: the row before would take its place.
   */
  public static SeriesTable read(Source source, Hints hints, Quantity quantity, Choice choice) {
    Table table =
        SplitTimes.joined(
            MissingYears.added(
                WideTables.lengthened(
                    Tables.openSeries(source, hints, choice, quantity.plainName()), choice),
                quantity));
    Timing timing = new Timing(table);
    timing.requireClear(quantity.timeFlag());
    Layout layout =
        timing.isDated() && !TariffDates.areIn(table, timing)
            ? new DatedTable(table, timing, quantity, choice)
            : new TariffTable(table, timing, quantity, choice);
    Asides asides =
        new Asides(
            table,
            layout.timeColumns(),
            Timing.NONE,
            (row, reason) -> {
              throw source.refusal(
                  row.line(), reason + ". Mend the row, or download the file again.");
            });
    table.scan(
        row -> {
          try {
            if (layout.values().belongs(row)) {
              layout.add(row);
              asides.dataFollows();
            }
          } catch (BadCellException e) {
            asides.reject(row, e.reason());
          }
          return true;
        });
    asides.finish();
    layout.values().finish();
    Series series = layout.build();
    return new SeriesTable(
        series,
        layout.values().currency(),
        table.description() + "; " + layout.describe(),
        table.warnings(),
        layout.values().isLaterAuction());
  }
}
