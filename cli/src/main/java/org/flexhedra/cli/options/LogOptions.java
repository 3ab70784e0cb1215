package org.flexhedra.cli.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.exchange.DispatchFile;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.Percentages;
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
      names = "--min-power",
      paramLabel = "KW",
      description = "Minimum power of the sessions that state none, as 1.38 for 6 A.")
  private @Nullable Double minPowerKw;

  @Option(
      names = "--efficiency",
      paramLabel = "PERCENT",
      description =
          "The share that reaches the battery, for sessions by state of charge that state none."
              + " Default: 95%%.")
  private @Nullable String efficiency;

  @Option(
      names = "--column",
      paramLabel = "FIELD=NAME[:UNIT]",
      description =
          "The column that holds id, arrival, departure, duration, energy, min-energy, max-power,"
              + " min-power, battery, soc, target-soc, max-soc, efficiency, station, connector,"
              + " transaction or phases. Repeatable.")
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
    return work.read(name, input -> read(input, work));
  }

  static Input sessionsIn(Input input) {
    if (AggregateFile.isOne(input)) {
      throw new InvalidInputException(
          input.name()
              + " is an aggregate, which holds no sessions. Give it to optimise, or give the log"
              + " here.");
    }
    if (DispatchFile.isOne(input)) {
      throw new InvalidInputException(
          input.name()
              + " is a dispatch, which holds no sessions. Give it to disaggregate, after the log.");
    }
    return input;
  }

  SessionLog read(Input input, Workspace work) {
    SessionLog log = SessionReader.read(sessionsIn(input), options(work));
    work.tell(log.reading());
    return log;
  }

  SessionOptions options(Workspace work) {
    SessionOptions.Builder options = work.files.applyTo(SessionOptions.builder(), work.zone());
    columns.forEach(options::column);
    Optional.ofNullable(maxPowerKw).ifPresent(options::maxPowerKw);
    Optional.ofNullable(minPowerKw).ifPresent(options::minPowerKw);
    Optional.ofNullable(efficiency)
        .ifPresent(text -> options.efficiencyPercent(Percentages.parse(text, "--efficiency")));
    return options.onProgress(share -> work.console.showProgress("read", share)).build();
  }
}
