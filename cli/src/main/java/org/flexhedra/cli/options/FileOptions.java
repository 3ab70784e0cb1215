package org.flexhedra.cli.options;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Optional;
import org.flexhedra.formats.read.DateOrder;
import org.flexhedra.formats.read.DecimalMark;
import org.flexhedra.formats.read.FileOptionsBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Settles what a file leaves open. These options hold for every file of a run. */
public final class FileOptions {
  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description =
          "Zone of times written without one, and of all output, as Europe/Berlin. Default: the"
              + " machine's.")
  private @Nullable ZoneId zone;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "day-first or month-first, where a file's dates allow both.")
  private @Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma, where a file's numbers allow both.")
  private @Nullable DecimalMark decimalMark;

  @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet to read in a workbook.")
  private @Nullable String sheet;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "For text that is not UTF-8, UTF-16 or Windows-1252.")
  private @Nullable Charset encoding;

  <B extends FileOptionsBuilder<B>> B applyTo(B options, ZoneId runZone) {
    return options
        .zone(runZone)
        .dateOrder(dateOrder)
        .decimalMark(decimalMark)
        .sheet(sheet)
        .encoding(encoding);
  }

  /** The zone that was given, if any. */
  Optional<ZoneId> zone() {
    return Optional.ofNullable(zone);
  }
}
