package org.flexhedra.cli;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.cli.options.FileOptions;
import org.flexhedra.cli.options.LogOptions;
import org.flexhedra.cli.options.Workspace;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Lookalikes;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.write.SessionsCsv;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Prints made-up sessions in the plain form, from one noon to the next.",
    footer = {
      "  flexhedra generate --count 1000 --seed 7 --date 2026-01-15 > sessions.csv",
      "  flexhedra generate --count 100000 --profile workplace | flexhedra plan -",
      "  flexhedra generate --count 5000 --like export.xlsx > sessions.csv"
    })
final class GenerateCommand extends Subcommand {
  private static final List<String> READING_OPTIONS =
      List.of(
          "--max-power",
          "--min-power",
          "--efficiency",
          "--column",
          "--strict",
          "--date-order",
          "--decimal",
          "--sheet",
          "--encoding");

  @Spec private CommandSpec spec;

  @Option(names = "--count", paramLabel = "K", description = "Number of sessions. Default: 100.")
  private int count = 100;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same seed gives the same sessions. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "home (the default), workplace or paper.")
  private @Nullable FleetProfile profile;

  @Option(
      names = "--date",
      paramLabel = "DATE",
      description = "The day of the first noon. Default: 2026-01-15.")
  private LocalDate date = LocalDate.of(2026, 1, 15);

  @Option(
      names = "--like",
      paramLabel = "LOG",
      description =
          "Draw the stays and energies from a real log. The options below say how to read it.")
  private @Nullable String like;

  @Mixin private LogOptions logOptions;
  @Mixin private FileOptions files;

  GenerateCommand(Console console) {
    super(console);
  }

  @Override
  public Integer call() {
    Workspace work = new Workspace(console, files);
    ZoneId zone = work.zone();
    if (like == null) {
      for (String option : READING_OPTIONS) {
        if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
          throw new InvalidInputException(
              option
                  + " says how to read a log, and there is none. Add --like LOG, or leave it out.");
        }
      }
      console.print(
          SessionsCsv.plain(
              Objects.requireNonNullElse(profile, FleetProfile.HOME)
                  .sessions(count, seed, date, zone),
              zone));
      return Exit.OK;
    }
    if (profile != null) {
      throw new InvalidInputException(
          "--profile and --like both say what to draw. Give one of them.");
    }
    SessionLog log = logOptions.read(like, work);
    ProblemText.report(console, log.reading().source(), log.skipped(), false);
    if (logOptions.strict() && !log.skipped().isEmpty()) {
      throw new InvalidInputException(
          "Some rows would be skipped. Correct them, or leave out --strict.");
    }
    console.print(
        SessionsCsv.like(
            log.fleet(), Lookalikes.sessions(log.fleet(), count, seed, date, zone), zone));
    return Exit.OK;
  }
}
