package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import org.flexhedra.application.Merger;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.StageText;
import org.flexhedra.cli.files.Workspace;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.write.AnswerJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description = "Adds aggregates that are on the same horizon. Sites keep their limits.",
    footer = "  flexhedra merge north.json south.json --out fleet.json")
final class MergeCommand extends FileCommand {
  @Parameters(paramLabel = "AGGREGATE", arity = "1..*", description = "The aggregates' files.")
  private List<String> aggregates;

  @CommandLine.Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Write their sum here; gzipped if the name ends in .gz.")
  private @Nullable Path out;

  MergeCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.in(Option.Group.FILES);
  }

  @Override
  int run(Workspace work) {
    Merger merger = new Merger();
    aggregates.forEach(
        name -> merger.add(name, work.read(name, work::aggregate).named(siteIn(name))));
    Aggregate sum = merger.aggregate();
    work.writeFile(out, AggregateFile.of(sum));
    console.print(json ? AnswerJson.of(sum) : StageText.of(sum).file(out));
    return Exit.OK;
  }

  /** A site is named after its file, without the folder and the ending. */
  private static String siteIn(String file) {
    return file.equals("-")
        ? "site"
        : file.replaceFirst("(?s).*[/\\\\]", "").replaceFirst("(?i)(?<=.)(\\.json)?(\\.gz)?$", "");
  }
}
