package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.SimulationOptions;
import org.flexhedra.application.Sizing;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.ReplayOptions;
import org.flexhedra.formats.internal.options.SizingOptions;
import org.flexhedra.formats.report.SizingFiles;
import org.flexhedra.formats.write.OutputFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Finds the least limit at which a replay of a log misses no more than a share of the"
            + " energy.",
    footer = "  flexhedra size year.csv --missing 0.1%% --prices prices.csv --out size")
final class SizeCommand extends FileCommand {
  @Parameters(paramLabel = "LOG", description = "The log of sessions, or - for standard input.")
  private String sessions;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the summary, the limits that were tried and the report here.")
  private @Nullable Path out;

  SizeCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.join(SizingOptions.OF_A_SIZING, Option.in(Option.Group.LOG));
  }

  @Override
  int run(Workspace given) {
    double missingPercent = SizingOptions.missingPercent(given.values());
    Workspace work = new Workspace(console, SizingOptions.ofReplays(given.values()));
    SizingOptions.tellOfUnusedLimit(given.values(), work);
    SimulationOptions site = ReplayOptions.of(work.values(), work);
    PlanRequest request = work.logs().request(sessions);
    OutputFolder folder = out == null ? null : work.folder(out, SizingFiles.NAMES);
    Sizing sizing = Planner.standard().size(request, site, missingPercent);
    ProblemText.report(console, Workspace.nameOf(sessions), sizing.problems(), folder != null);
    sizing.warnings().forEach(console::warn);
    if (folder != null) {
      work.write(folder, SizingFiles.of(sizing, work.notes()));
    }
    console.print(
        json
            ? SizingFiles.summary(sizing, work.notes())
            : StageText.of(sizing, work.notes()).file(out));
    return sizing.limitKw().isPresent() ? Exit.OK : Exit.FALLS_SHORT;
  }
}
