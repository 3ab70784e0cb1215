package org.flexhedra.formats.read.internal.table;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.names.Advice;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file. Null, or 0, leaves a matter to the file.
 *
 * @param zone the zone of times that have none
 * @param dayFirst whether the day comes before the month
 * @param decimalMark a point or a comma
 * @param sheet the name or number of a workbook's sheet
 * @param encoding the encoding of text with no byte-order mark
 * @param time the column of a series' times, as {@code COLUMN[:end]}, or an empty text
 */
public record Hints(
    ZoneId zone,
    @Nullable Boolean dayFirst,
    char decimalMark,
    @Nullable String sheet,
    @Nullable Charset encoding,
    String time) {

  /** These hints, changed by whatever of some advice is about them. */
  public Hints following(List<Advice> followed) {
    Hints hints = this;
    for (Advice advice : followed) {
      Option option = advice.option();
      String value = advice.value();
      hints =
          new Hints(
              zone,
              option == Option.DATE_ORDER
                  ? Boolean.valueOf(value.equals("day-first"))
                  : hints.dayFirst,
              option == Option.DECIMAL ? (value.equals("point") ? '.' : ',') : hints.decimalMark,
              option == Option.SHEET ? value : hints.sheet,
              encoding,
              option.series().filter(series -> series.time() == option).isPresent()
                  ? value
                  : hints.time);
    }
    return hints;
  }

  /** These hints, with the column of times. */
  public Hints withTime(String column) {
    return new Hints(zone, dayFirst, decimalMark, sheet, encoding, column);
  }
}
