package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import org.flexhedra.application.Aggregator;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.Wording;
import org.flexhedra.formats.internal.options.HorizonOptions;
import org.flexhedra.formats.write.AnswerJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Writes exactly what a fleet can do together, with no ids.",
    footer =
        "  flexhedra aggregate depot.csv --start 2026-01-15T12:00 --end 2026-01-16T12:00 --out"
            + " fleet.json")
final class AggregateCommand extends FileCommand {
  @Parameters(
      paramLabel = "SESSIONS",
      description = "The log of sessions, or - for standard input.")
  private String sessions;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the aggregate here; gzipped if the name ends in .gz.")
  private @Nullable Path out;

  AggregateCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.join(
        Option.OF_A_SITE,
        Option.in(
            Option.Group.HORIZON, Option.Group.SESSIONS, Option.Group.LOG, Option.Group.FILES));
  }

  @Override
  int run(Workspace work) {
    Aggregator aggregator =
        work.read(sessions, input -> work.logs().aggregate(input, HorizonOptions::forAggregate));
    Aggregate aggregate = aggregator.aggregate();
    work.writeFile(out, AggregateFile.of(aggregate));
    console.print(
        json
            ? AnswerJson.of(aggregate)
            : StageText.of(aggregate)
                .fact("Sessions", Wording.sessions(aggregator.sessions()))
                .file(out));
    return Exit.OK;
  }
}
