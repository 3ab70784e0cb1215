package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Simulation;
import org.flexhedra.application.SimulationOptions;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.ReplayOptions;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.report.SimulationFiles;
import org.flexhedra.formats.write.BillCsv;
import org.flexhedra.formats.write.OutputFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Replays a long log: uncontrolled, with rolling plans, and with perfect foresight.",
    footer = "  flexhedra simulate year.csv --prices prices.csv --limit 150 --out replay")
final class SimulateCommand extends FileCommand {
  @Parameters(
      paramLabel = "SESSIONS",
      description = "The log of sessions, or - for standard input.")
  private String sessions;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the tables and the report here.")
  private @Nullable Path out;

  SimulateCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.join(ReplayOptions.OF_A_REPLAY, Option.in(Option.Group.LOG));
  }

  @Override
  int run(Workspace work) {
    SimulationOptions site = ReplayOptions.of(work.values(), work);
    PlanRequest request = work.logs().request(sessions);
    OutputFolder folder = out == null ? null : work.folder(out, SimulationFiles.NAMES);
    Simulation run = Planner.standard().simulate(request, site);
    ProblemText.report(console, Workspace.nameOf(sessions), run.problems(), folder != null);
    run.warnings().forEach(console::warn);
    if (folder != null) {
      run.tradeOffs(); // Its progress is shown before any file is begun.
      work.write(folder, SimulationFiles.of(run, work.notes()));
      if (!run.goal().market().hasReserve()) {
        folder.removeOutdated(SimulationFiles.BLOCKS, SimulationFiles.BLOCK_COLUMNS);
      }
      if (!run.goal().hasCosts()) {
        folder.removeOutdated(PlanFiles.BILL, BillCsv.BILL);
        folder.removeOutdated(PlanFiles.COSTS, BillCsv.COSTS);
      }
    }
    console.print(
        json
            ? SimulationFiles.summary(run, work.notes())
            : StageText.of(run, work.notes()).file(out));
    return Exit.OK;
  }
}
