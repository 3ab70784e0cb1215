package org.flexhedra.cli;

import java.time.ZoneId;
import java.util.List;
import org.flexhedra.application.Bounds;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.HorizonOptions;
import org.flexhedra.formats.write.AnswerJson;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Gives the least and most energy that a fleet can take between two times.",
    footer = "  flexhedra bounds fleet.json --from 2026-01-15T17:00 --to 2026-01-15T20:00")
final class BoundsCommand extends FileCommand {
  @Parameters(paramLabel = "FLEET", description = "A log of sessions, or an aggregate.")
  private String file;

  BoundsCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.join(
        Option.OF_A_SITE,
        Option.in(
            Option.Group.BOUNDS,
            Option.Group.HORIZON,
            Option.Group.SESSIONS,
            Option.Group.LOG,
            Option.Group.FILES));
  }

  @Override
  int run(Workspace work) {
    Aggregate fleet = work.read(file, work.logs()::forBounds);
    Bounds bounds = new HorizonOptions(work.values(), work.zone()).bounds(fleet);
    ZoneId zone = fleet.horizon().zone();
    console.print(json ? AnswerJson.of(bounds, zone) : StageText.of(bounds, zone));
    return Exit.OK;
  }
}
