package org.flexhedra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "flexhedra",
    mixinStandardHelpOptions = true,
    versionProvider = RootCommand.Version.class,
    subcommands = HelpCommand.class,
    description = "Plans the charging of electric vehicles, exactly, for fleets of any size.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  flexhedra plan sessions.csv --prices prices.csv --limit 150 --out plan",
      "  flexhedra generate --count 1000 > sessions.csv",
      "  flexhedra plan --help",
      "",
      "Exit status: 0 done; 3 usable, but short of what was asked; 2 bad usage or input; 1 our"
          + " fault."
    })
final class RootCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Override
  public Integer call() {
    spec.commandLine().usage(spec.commandLine().getErr());
    return Exit.BAD_INPUT;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      try (InputStream text = RootCommand.class.getResourceAsStream("version.txt")) {
        byte[] version = Objects.requireNonNull(text).readAllBytes();
        return new String[] {"flexhedra " + new String(version, UTF_8).strip()};
      }
    }
  }
}
