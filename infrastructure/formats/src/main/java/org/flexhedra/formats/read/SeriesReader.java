package org.flexhedra.formats.read;

import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.read.internal.series.SeriesTable;

/** Reads prices and loads: dated series, markets' downloads and time-of-use tables. */
public final class SeriesReader {
  private SeriesReader() {}

  /**
   * Reads a series. Its gaps and conflicts are refused later, and only if a horizon meets them.
   *
   * @throws InvalidInputException if the file cannot be read in exactly one plausible way
   */
  public static SeriesFile read(Input input, SeriesOptions options) {
    SeriesTable table =
        SeriesTable.read(
            input.source(), options.hints(), options.kind().quantity(), options.choice());
    return new SeriesFile(
        table.series(),
        Optional.of(table.currency()).filter(code -> !code.isEmpty()),
        new Reading(input.name(), table.description(), options.spelling.spell(table.warnings())),
        table.isLaterAuction());
  }
}
