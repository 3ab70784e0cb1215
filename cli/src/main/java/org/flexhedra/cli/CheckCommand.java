package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.write.AnswerJson;
import org.flexhedra.formats.write.PlanCsv;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Says whether a fleet can follow a signal, and proves a no.",
    footer = "  flexhedra check fleet.json --signal signal.csv --out nearest.csv")
final class CheckCommand extends FileCommand {
  @Parameters(paramLabel = "FLEET", description = "A log of sessions, or an aggregate.")
  private String file;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the nearest signal that it can follow here.")
  private @Nullable Path out;

  CheckCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.join(
        Option.join(
            List.of(Option.SIGNAL, Option.SIGNAL_COLUMN, Option.SIGNAL_TIME), Option.OF_A_SITE),
        Option.in(
            Option.Group.HORIZON, Option.Group.SESSIONS, Option.Group.LOG, Option.Group.FILES));
  }

  @Override
  int run(Workspace work) {
    SignalCheck check = work.read(file, work.logs()::check);
    work.writeFile(out, PlanCsv.series("power_kw", check.horizon(), check.nearestKw()));
    console.print(json ? AnswerJson.of(check) : StageText.of(check));
    return check.canFollow() ? Exit.OK : Exit.FALLS_SHORT;
  }
}
