package org.flexhedra.cli;

import java.util.List;
import java.util.concurrent.Callable;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.usage.Flags;
import org.flexhedra.domain.internal.options.Option;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What all commands share. A command's result is its exit status. */
@Command(sortOptions = false, abbreviateSynopsis = true, footerHeading = "%nExamples:%n")
abstract class Subcommand implements Callable<Integer> {
  final Console console;

  @CommandLine.Option(
      names = {"-h", "--help"},
      usageHelp = true,
      order = Integer.MAX_VALUE,
      description = "Show this help.")
  boolean help;

  @Spec CommandSpec spec;

  Subcommand(Console console) {
    this.console = console;
  }

  /** The options that it shares with the service, beside those of its own. */
  List<Option> options() {
    return List.of();
  }

  /** What the help says of one of its {@link #options}. */
  String helpFor(Option option) {
    return option.help();
  }

  /** The values that were given for {@link #options}. */
  final OptionValues values() {
    return Flags.read(spec, options());
  }
}
