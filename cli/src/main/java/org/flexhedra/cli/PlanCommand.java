package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.flexhedra.application.Plan;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.PlanText;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.OutputFolder;
import org.flexhedra.formats.write.SummaryJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Finds the best total load for a fleet, and a schedule for every car.",
    footer = {
      "  The cheapest plan under a site limit, with its files in ./plan:",
      "    flexhedra plan sessions.csv --prices prices.csv --limit 150 --out plan",
      "  The flattest load beside a building's own:",
      "    flexhedra plan sessions.csv --base-load building.csv --step 15m",
      "  The nearest load to a grid signal, as JSON:",
      "    flexhedra plan sessions.csv --signal signal.csv --norm inf --json"
    })
final class PlanCommand extends FileCommand {

  @Parameters(
      paramLabel = "SESSIONS",
      description = "The log of sessions, or - for standard input.")
  private String sessions;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the plan's files here. Without it, only print the summary.")
  private @Nullable Path out;

  PlanCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.in(
        Option.Group.GOAL,
        Option.Group.CARS,
        Option.Group.DRIVERS,
        Option.Group.SOLVING,
        Option.Group.SCHEDULING,
        Option.Group.KEEPING,
        Option.Group.HORIZON,
        Option.Group.SESSIONS,
        Option.Group.DISCHARGING,
        Option.Group.LOG,
        Option.Group.FILES);
  }

  @Override
  int run(Workspace work) {
    PlanRequest request = work.logs().requestOfOnePlan(sessions);
    OutputFolder folder = out == null ? null : work.folder(out, PlanFiles.NAMES);
    Plan plan = Planner.standard().plan(request);
    work.notes().times(plan.times());
    ProblemText.report(console, Workspace.nameOf(sessions), plan.problems(), folder != null);
    plan.warnings().forEach(console::warn);
    if (folder != null) {
      work.writePlan(Objects.requireNonNull(out), PlanFiles.of(plan, work.notes()));
    }
    console.print(json ? SummaryJson.of(plan, work.notes()) : PlanText.of(plan, work.notes(), out));
    return Exit.of(plan.status());
  }
}
