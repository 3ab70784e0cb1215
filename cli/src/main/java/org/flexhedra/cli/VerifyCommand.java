package org.flexhedra.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.flexhedra.cli.console.AuditText;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.Page;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.formats.internal.proof.FolderAudit;
import org.flexhedra.formats.internal.proof.Verdict;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.report.PlanFiles;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Checks a plan's schedules, limits and gap from its folder alone, with no optimiser.",
    footer = "  flexhedra verify plan")
final class VerifyCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder that plan wrote.")
  private Path folder;

  @CommandLine.Option(names = "--json", description = "Print the finding as JSON.")
  private boolean json;

  VerifyCommand(Console console) {
    super(console);
  }

  @Override
  public Integer call() {
    Verdict verdict = open(folder, FolderAudit::of);
    if (verdict instanceof Verdict.Holds holds) {
      console.print(json ? AuditText.json(holds) : AuditText.of(holds));
      return Exit.OK;
    }
    Verdict.Fails fails = (Verdict.Fails) verdict;
    console.print(json ? AuditText.json(fails) : new Page("Not verified. " + fails.problem()));
    return Exit.FALLS_SHORT;
  }

  /** Hands a reader what opens a plan's files by name, and what tells whether one is there. */
  static <T> T open(Path folder, BiFunction<Function<String, Input>, Predicate<String>, T> reader) {
    if (!Files.isRegularFile(folder.resolve(PlanFiles.SUMMARY))) {
      throw new InvalidInputException(
          folder
              + " is no plan's folder, as it has no "
              + PlanFiles.SUMMARY
              + ". Give the one that plan --out wrote.");
    }
    return reader.apply(
        name -> Input.ofFile(folder.resolve(name), name),
        name -> Files.isRegularFile(folder.resolve(name)));
  }
}
