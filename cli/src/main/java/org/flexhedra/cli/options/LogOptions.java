package org.flexhedra.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a log of sessions. */
public final class LogOptions {
  @Option(
      names = "--max-power",
      paramLabel = "KW",
      description = "Maximum power of the sessions that state none, or 0.")
  private @Nullable Double maxPowerKw;

  @Option(
      names = "--column",
      paramLabel = "FIELD=NAME[:UNIT]",
      description =
          "The column that holds id, arrival, departure, energy, min-energy, max-power or"
              + " min-power. Repeatable.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--strict",
      description = "Refuse the input if any row would be skipped or adjusted.")
  private boolean strict;

  /** Whether a skipped or adjusted row refuses the input. */
  public boolean strict() {
    return strict;
  }

  /** Reads the log that the user named. */
  public SessionLog read(String name, Workspace work) {
    SessionLog log = work.read(name, input -> SessionReader.read(input, options(work)));
    work.tell(log.reading());
    return log;
  }

  private SessionOptions options(Workspace work) {
    SessionOptions.Builder options = work.files.applyTo(SessionOptions.builder(), work.console);
    columns.forEach(options::column);
    Optional.ofNullable(maxPowerKw).ifPresent(options::maxPowerKw);
    return options.onProgress(share -> work.console.showProgress("read", share)).build();
  }
}
