package org.flexhedra.cli;

import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.files.Workspace;
import picocli.CommandLine.Option;

/** A command that reads files and prints a summary. */
abstract class FileCommand extends Subcommand {

  @Option(
      names = "--json",
      order = Integer.MAX_VALUE - 1,
      description = "Print the summary as JSON.")
  boolean json;

  FileCommand(Console console) {
    super(console);
  }

  @Override
  public final Integer call() {
    return run(new Workspace(console, values()));
  }

  /** Does the work, and returns the exit status. */
  abstract int run(Workspace work);
}
