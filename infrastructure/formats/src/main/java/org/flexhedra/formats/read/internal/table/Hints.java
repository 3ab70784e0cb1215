package org.flexhedra.formats.read.internal.table;

import java.nio.charset.Charset;
import java.time.ZoneId;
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

  /** These hints, with the column of times. */
  public Hints withTime(String column) {
    return new Hints(zone, dayFirst, decimalMark, sheet, encoding, column);
  }
}
