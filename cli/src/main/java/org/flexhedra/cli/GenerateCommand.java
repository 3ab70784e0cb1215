package org.flexhedra.cli;

import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.domain.fleet.Lookalikes;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.ReadingOptions;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.write.SessionsCsv;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    description = "Prints made-up sessions in the plain form, from one noon to the next.",
    footer = {
      "  flexhedra generate --count 1000 --seed 7 --date 2026-01-15 > sessions.csv",
      "  flexhedra generate --count 100000 --profile workplace | flexhedra plan -",
      "  flexhedra generate --count 500 --days 60 > history.csv",
      "  flexhedra generate --count 5000 --like export.xlsx > sessions.csv"
    })
final class GenerateCommand extends Subcommand {

  @CommandLine.Option(
      names = "--count",
      paramLabel = "K",
      description = "Number of sessions. Default: 100.")
  private int count = 100;

  @CommandLine.Option(
      names = "--seed",
      paramLabel = "S",
      description = "The same seed gives the same sessions. Default: 1.")
  private long seed = 1;

  @CommandLine.Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "home (the default), workplace, paper, or v2g for cars that give energy back.")
  private @Nullable FleetProfile profile;

  @CommandLine.Option(
      names = "--date",
      paramLabel = "DATE",
      description = "The day of the first noon. Default: 2026-01-15.")
  private LocalDate date = LocalDate.of(2026, 1, 15);

  @CommandLine.Option(
      names = "--days",
      paramLabel = "N",
      description =
          "Make a history of this many days from the date on, each with that many sessions."
              + " Default: 1.")
  private int days = 1;

  @CommandLine.Option(
      names = "--like",
      paramLabel = "LOG",
      description =
          "Draw the stays and energies from a real log. The options below say how to read it.")
  private @Nullable String like;

  GenerateCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return ReadingOptions.OF_A_LOG;
  }

  @Override
  public Integer call() {
    Workspace work = new Workspace(console, values());
    ZoneId zone = work.zone();
    if (like == null) {
      for (Option option : options()) {
        if (option != Option.ZONE && work.values().has(option)) {
          throw new InvalidInputException(
              option
                  + " says how to read a log, and there is none. Add --like LOG, or leave it out.");
        }
      }
      console.print(
          SessionsCsv.madeUp(
              FleetProfile.history(
                  date,
                  days,
                  seed,
                  (day, ownSeed) ->
                      Objects.requireNonNullElse(profile, FleetProfile.HOME)
                          .sessions(count, ownSeed, day, zone)),
              zone));
      return Exit.OK;
    }
    if (profile != null) {
      throw new InvalidInputException(
          "--profile and --like both say what to draw. Give one of them.");
    }
    SessionLog log = work.logs().read(like);
    ProblemText.report(console, log.reading().source(), log.skipped(), false);
    if (work.values().flag(Option.STRICT) && !log.skipped().isEmpty()) {
      throw new InvalidInputException(
          "Some rows would be skipped. Correct them, or leave out --strict.");
    }
    if (log.fleet().has(Detail.TRIP_KWH)) {
      console.warn("The made-up sessions have energies in place of the log's vehicles and trips.");
    }
    console.print(
        SessionsCsv.like(
            log.fleet(),
            FleetProfile.history(
                date,
                days,
                seed,
                (day, ownSeed) -> Lookalikes.sessions(log.fleet(), count, ownSeed, day, zone)),
            zone));
    return Exit.OK;
  }
}
