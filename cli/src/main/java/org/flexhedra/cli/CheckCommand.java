package org.flexhedra.cli;

import java.nio.file.Path;
import org.flexhedra.application.SignalCheck;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.options.FleetOptions;
import org.flexhedra.cli.options.Workspace;
import org.flexhedra.formats.read.SeriesKind;
import org.flexhedra.formats.write.AnswerJson;
import org.flexhedra.formats.write.PlanCsv;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Says whether a fleet can follow a signal, and proves a no.",
    footer = "  flexhedra check fleet.json --signal signal.csv --out nearest.csv")
final class CheckCommand extends FileCommand {
  @Parameters(paramLabel = "FLEET", description = "A log of sessions, or an aggregate.")
  private String file;

  @Option(
      names = "--signal",
      paramLabel = "FILE",
      required = true,
      description = "Fleet power to follow, in kW.")
  private String signal = "";

  @Option(
      names = "--signal-column",
      paramLabel = "NAME[:UNIT]",
      description = "The column of --signal.")
  private @Nullable String column;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the nearest signal that it can follow here.")
  private @Nullable Path out;

  @Mixin private FleetOptions fleet;

  CheckCommand(Console console) {
    super(console);
  }

  @Override
  int run(Workspace work) {
    SignalCheck check =
        work.read(
            file,
            input ->
                fleet.check(
                    input, work, () -> work.series(signal, SeriesKind.SIGNAL, column).series()));
    work.writeFile(out, PlanCsv.series("power_kw", check.horizon(), check.nearestKw()));
    console.print(json ? AnswerJson.of(check) : StageText.of(check));
    return check.canFollow() ? Exit.OK : Exit.FALLS_SHORT;
  }
}
