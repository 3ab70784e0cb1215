package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.flexhedra.application.DisaggregateRequest;
import org.flexhedra.application.Plan;
import org.flexhedra.application.Planner;
import org.flexhedra.application.Share;
import org.flexhedra.application.Status;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.ProblemText;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.dispatch.Dispatch;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.exchange.DispatchFile;
import org.flexhedra.formats.read.SessionLog;
import org.flexhedra.formats.report.PlanFiles;
import org.flexhedra.formats.write.OutputFolder;
import org.flexhedra.formats.write.SummaryJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Turns a dispatch into schedules, for any share of its cars.",
    footer = "  flexhedra disaggregate depot.csv dispatch.json --out depot-plan")
final class DisaggregateCommand extends FileCommand {
  @Parameters(
      index = "0",
      paramLabel = "SESSIONS",
      description = "The log of sessions, or - for standard input.")
  private String sessions;

  @Parameters(index = "1", paramLabel = "DISPATCH", description = "The dispatch's file.")
  private String file;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the share's files here.")
  private @Nullable Path out;

  DisaggregateCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.join(
        List.of(Option.HARD_LIMIT),
        Option.in(
            Option.Group.SHARING,
            Option.Group.SCHEDULING,
            Option.Group.SESSIONS,
            Option.Group.LOG,
            Option.Group.FILES));
  }

  @Override
  int run(Workspace work) {
    Dispatch dispatch = work.read(file, DispatchFile::read);
    SessionLog log = work.logs().read(sessions);
    OutputFolder folder = out == null ? null : work.folder(out, PlanFiles.NAMES);
    DisaggregateRequest.Builder request =
        DisaggregateRequest.builder(log.fleet(), dispatch.shownIn(work.zone()))
            .skipped(log.skipped())
            .strict(work.values().flag(Option.STRICT))
            .spelling(work.spelling())
            .progress(console.progress());
    work.values().text(Option.SCHEDULER).ifPresent(request::schedulerNamed);
    work.values().text(Option.SITE).ifPresent(request::site);
    request.hardLimit(work.values().flag(Option.HARD_LIMIT));
    Share share = Planner.standard().disaggregate(request.build());
    ProblemText.report(console, log.reading().source(), share.problems(), folder != null);
    share.warnings().forEach(console::warn);
    if (!share.isOneOfTheLogs()
        && !dispatch.horizon().zone().normalized().equals(work.zone().normalized())) {
      console.warn(
          "Times without a zone were read in "
              + Names.ofZone(work.zone())
              + ", but the dispatch was made in "
              + Names.ofZone(dispatch.horizon().zone())
              + ". Give the "
              + Option.ZONE
              + " that aggregate had.");
    }
    if (folder != null) {
      work.writePlan(Objects.requireNonNull(out), PlanFiles.of(share, work.notes()));
    }
    console.print(json ? SummaryJson.of(share, work.notes()) : StageText.of(share).file(out));
    return share
        .plan()
        .map(Plan::status)
        .filter(Status.PARTIAL::equals)
        .map(Exit::of)
        .orElse(Exit.OK);
  }
}
