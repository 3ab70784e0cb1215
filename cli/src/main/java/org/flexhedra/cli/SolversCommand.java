package org.flexhedra.cli;

import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.Page;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import picocli.CommandLine.Command;

@Command(
    description = "Lists the LP/QP backends, and says why one is unavailable.",
    footer = "  flexhedra solvers")
final class SolversCommand extends Subcommand {
  SolversCommand(Console console) {
    super(console);
  }

  @Override
  public Integer call() {
    Page page = new Page("Backends for --solver:");
    for (Solver solver : Solvers.installed().all()) {
      String state =
          solver.unavailableReason().map(reason -> "unavailable. " + reason).orElse("available");
      page.fact(
          solver.name(),
          solver.description()
              + (solver.name().equals(Solvers.DEFAULT) ? " (the default): " : ": ")
              + state);
    }
    console.print(page);
    return Exit.OK;
  }
}
