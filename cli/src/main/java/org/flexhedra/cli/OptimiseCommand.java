package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import org.flexhedra.application.OptimiseRequest;
import org.flexhedra.application.Optimised;
import org.flexhedra.application.Planner;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.exchange.DispatchFile;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.formats.write.SummaryJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Finds an aggregate's best load, and writes the dispatch that depots follow.",
    footer = "  flexhedra optimise fleet.json --prices prices.csv --limit 900 --out dispatch.json")
final class OptimiseCommand extends FileCommand {
  @Parameters(paramLabel = "AGGREGATE", description = "The aggregate's file.")
  private String file;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write the dispatch here; gzipped if the name ends in .gz.")
  private @Nullable Path out;

  OptimiseCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.in(Option.Group.GOAL, Option.Group.SOLVING, Option.Group.FILES);
  }

  @Override
  int run(Workspace work) {
    Aggregate fleet = work.read(file, work::aggregate);
    Optimised optimum =
        Planner.standard()
            .optimise(
                new PlanOptions(work.values(), work)
                    .solving(OptimiseRequest.builder(fleet))
                    .progress(console.progress())
                    .build());
    work.notes().times(optimum.times());
    optimum.warnings().forEach(console::warn);
    work.writeFile(out, DispatchFile.of(optimum.dispatch()));
    console.print(
        json
            ? SummaryJson.of(optimum, work.notes())
            : StageText.of(optimum, work.notes()).file(out));
    return Exit.of(optimum.status());
  }
}
