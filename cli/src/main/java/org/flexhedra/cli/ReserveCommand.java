package org.flexhedra.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.flexhedra.cli.console.Console;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.proof.CallOptions;
import org.flexhedra.formats.write.Content;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    description =
        "Gives the cut and the raise that a plan can deliver in each block, with no car short.",
    footer = "  flexhedra reserve plan --block 4h --duration 30m")
final class ReserveCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder that plan wrote.")
  private Path folder;

  ReserveCommand(Console console) {
    super(console);
  }

  @Override
  List<Option> options() {
    return Option.in(Option.Group.CALLS);
  }

  @Override
  public Integer call() {
    CallOptions calls = new CallOptions(values());
    Content table =
        VerifyCommand.open(
            folder,
            (files, exists) -> calls.flexibility(files, exists, Optional.empty(), console::warn));
    console.print(table);
    return Exit.OK;
  }
}
