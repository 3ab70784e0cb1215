package org.flexhedra.cli;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.application.Bounds;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.options.FleetOptions;
import org.flexhedra.cli.options.Workspace;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.formats.read.TimeText;
import org.flexhedra.formats.write.AnswerJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Gives the least and most energy that a fleet can take between two times.",
    footer = "  flexhedra bounds fleet.json --from 2026-01-15T17:00 --to 2026-01-15T20:00")
final class BoundsCommand extends FileCommand {
  @Parameters(paramLabel = "FLEET", description = "A log of sessions, or an aggregate.")
  private String file;

  @Option(names = "--from", paramLabel = "TIME", description = "Default: the horizon's start.")
  private @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "Default: the horizon's end.")
  private @Nullable String to;

  @Mixin private FleetOptions fleetOptions;

  BoundsCommand(Console console) {
    super(console);
  }

  @Override
  int run(Workspace work) {
    Aggregate fleet =
        work.read(
            file,
            input ->
                fleetOptions.read(
                    input, work, () -> fleetOptions.stepThatFits(times(work.zone()), work.zone())));
    Horizon horizon = fleet.horizon();
    Bounds bounds =
        Bounds.of(
            fleet,
            from == null ? horizon.start() : TimeText.parse(from, work.zone(), "--from"),
            to == null ? horizon.end() : TimeText.parse(to, work.zone(), "--to"));
    console.print(
        json ? AnswerJson.of(bounds, horizon.zone()) : StageText.of(bounds, horizon.zone()));
    return Exit.OK;
  }

  private List<Instant> times(ZoneId zone) {
    return Stream.concat(
            Stream.ofNullable(from).map(text -> TimeText.parse(text, zone, "--from")),
            Stream.ofNullable(to).map(text -> TimeText.parse(text, zone, "--to")))
        .toList();
  }
}
