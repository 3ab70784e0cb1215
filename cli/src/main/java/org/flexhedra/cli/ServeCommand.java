package org.flexhedra.cli;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.cli.console.Console;
import org.flexhedra.domain.InvalidInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** The checkout's launcher starts the service itself, so only a packaged program gets here. */
@Command(
    description = "Starts the service, from a checkout. Its own package has flexhedra-server.",
    footer = "  flexhedra serve --port 8080 --data DIR")
final class ServeCommand extends Subcommand {
  @Unmatched List<String> options = new ArrayList<>();

  ServeCommand(Console console) {
    super(console);
  }

  @Override
  public Integer call() {
    throw new InvalidInputException(
        "This package does not hold the service. Unpack flexhedra-server, and run its"
            + " bin/flexhedra-server with the same options.");
  }
}
