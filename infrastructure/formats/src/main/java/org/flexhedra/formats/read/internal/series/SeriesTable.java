package org.flexhedra.formats.read.internal.series;

import java.util.List;
import org.flexhedra.domain.time.Series;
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
 * @param typicalSize the usual size of the values other than 0, or 0 if there are none
 */
public record SeriesTable(
    Series series,
    String currency,
    String description,
    List<String> warnings,
    boolean isLaterAuction,
    double typicalSize) {
  /** Reads a series. */
  public static SeriesTable read(Source source, Hints hints, Quantity quantity, Choice choice) {
    Table table =
        SplitTimes.joined(
            MissingYears.added(
                WideTables.lengthened(
                    Tables.openSeries(source, hints, choice, quantity.plainName()), choice),
                quantity));
    Timing timing = new Timing(table);
    timing.requireClear(quantity.timeFlag());
    Sum sum = Sum.read(table, timing, quantity, choice);
    Series series = sum.series();
    return new SeriesTable(
        series,
        sum.currency(),
        table.description() + "; " + sum.describe(),
        table.warnings(),
        sum.first().values().isLaterAuction(),
        sum.typicalSize());
  }
}
