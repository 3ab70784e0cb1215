package org.flexhedra.formats.read;

import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.read.internal.names.Trials;
import org.flexhedra.formats.read.internal.series.Quantity;
import org.flexhedra.formats.read.internal.series.SeriesTable;
import org.flexhedra.formats.read.internal.series.SeriesTrial;
import org.flexhedra.formats.read.internal.tariffs.RateTariff;

/** Reads prices and loads: dated series, markets' downloads and time-of-use tables. */
public final class SeriesReader {
  private SeriesReader() {}

  /**
   * Reads a series. Its gaps and conflicts are refused later, and only if a horizon meets them.
   *
   * @throws InvalidInputException if the file cannot be read in exactly one plausible way
   */
  public static SeriesFile read(Input input, SeriesOptions options) {
    if (RateTariff.isIn(input.source())) {
      throw RateTariff.misplaced(input.source());
    }
    Quantity quantity = options.kind().quantity();
    SeriesTable table;
    try {
      table = SeriesTable.read(input.source(), options.hints(), quantity, options.choice());
    } catch (InvalidInputException refusal) {
      throw Trials.sifted(
          refusal,
          followed ->
              SeriesTrial.of(
                  input.source(), options.hints(), quantity, options.choice(), followed));
    }
    return new SeriesFile(
        table.series(),
        Optional.of(table.currency()).filter(code -> !code.isEmpty()),
        new Reading(
            input.name(),
            Spelling.FLAGS.spell(table.description()),
            options.spelling.spell(table.warnings())),
        table.isLaterAuction());
  }
}
