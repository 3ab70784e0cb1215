package org.flexhedra.cli;

import java.time.LocalDate;
import java.time.ZoneId;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.options.ZoneOption;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.formats.write.SessionsCsv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Prints made-up sessions in the plain form, from one noon to the next.",
    footer = {
      "  flexhedra generate --count 1000 --seed 7 --date 2026-01-15 > sessions.csv",
      "  flexhedra generate --count 100000 --profile workplace | flexhedra plan -"
    })
final class GenerateCommand extends Subcommand {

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
  private FleetProfile profile = FleetProfile.HOME;

  @Option(
      names = "--date",
      paramLabel = "DATE",
      description = "The day of the first noon. Default: 2026-01-15.")
  private LocalDate date = LocalDate.of(2026, 1, 15);

  @Mixin private ZoneOption zoneOption;

  GenerateCommand(Console console) {
    super(console);
  }

  @Override
  public Integer call() {
    ZoneId zone = zoneOption.zone(console);
    console.print(SessionsCsv.plain(profile.sessions(count, seed, date, zone), zone));
    return Exit.OK;
  }
}
