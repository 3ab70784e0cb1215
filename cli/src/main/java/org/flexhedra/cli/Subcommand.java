package org.flexhedra.cli;

import java.util.concurrent.Callable;
import org.flexhedra.cli.console.Console;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What all commands share. A command's result is its exit status. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n")
abstract class Subcommand implements Callable<Integer> {
  final Console console;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = Integer.MAX_VALUE,
      description = "Show this help.")
  boolean help;

  Subcommand(Console console) {
    this.console = console;
  }
}
