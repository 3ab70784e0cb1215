package org.flexhedra.cli;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import org.flexhedra.cli.console.Console;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.solver.Solver;
import org.flexhedra.domain.solver.Solvers;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

@Command(
    description = "Prints the completion script for bash and zsh.",
    footer = "  source <(flexhedra completion)")
final class CompletionCommand extends Subcommand {
  private static final Pattern PATH_LABEL = Pattern.compile("FILE|DIR|LOG");

  CompletionCommand(Console console) {
    super(console);
  }

  @Override
  public Integer call() {
    CommandLine whole = new CommandLine(asTyped(spec.root()));
    byte[] script = AutoComplete.bash("flexhedra", whole).getBytes(StandardCharsets.UTF_8);
    console.print(out -> out.write(script));
    return Exit.OK;
  }

  /** A copy that knows files and choices as users type them, where picocli sees Java's types. */
  private static CommandSpec asTyped(CommandSpec command) {
    CommandSpec copy = CommandSpec.create().name(command.name());
    for (OptionSpec option : command.options()) {
      OptionSpec.Builder typed = OptionSpec.builder(option.names());
      if (option.arity().max() > 0) {
        List<String> choices = choicesOf(option);
        typed.paramLabel(option.longestName().substring(2));
        typed.type(PATH_LABEL.matcher(option.paramLabel()).find() ? File.class : String.class);
        if (!choices.isEmpty()) {
          typed.completionCandidates(choices);
        }
      }
      copy.addOption(typed.build());
    }
    // Every command's plain arguments are files or folders, except the command that help names.
    if (!command.positionalParameters().isEmpty() && !command.helpCommand()) {
      copy.addPositional(
          PositionalParamSpec.builder()
              .index("0..*")
              .paramLabel("FILE")
              .type(File[].class)
              .build());
    }
    command
        .subcommands()
        .forEach(
            (name, line) -> {
              if (!line.getCommandSpec().usageMessage().hidden()) {
                copy.addSubcommand(name, asTyped(line.getCommandSpec()));
              }
            });
    return copy;
  }

  private static List<String> choicesOf(OptionSpec option) {
    if (option.type().getEnumConstants() instanceof Enum<?>[] constants) {
      return Arrays.stream(constants).map(Names::ofChoice).toList();
    }
    return switch (option.longestName()) {
      case "--solver" -> Solvers.installed().all().stream().map(Solver::name).toList();
      default ->
          option.completionCandidates() == null
              ? List.of()
              : StreamSupport.stream(option.completionCandidates().spliterator(), false).toList();
    };
  }
}
