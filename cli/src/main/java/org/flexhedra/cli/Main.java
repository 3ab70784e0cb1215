package org.flexhedra.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.usage.Converters;
import org.flexhedra.cli.usage.Flags;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Memory;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.PlanOptions;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs one command, and turns whatever goes wrong into a message and an exit status. */
public final class Main {
  private static final List<Map.Entry<String, Function<Console, Subcommand>>> COMMANDS =
      List.of(
          Map.entry("plan", PlanCommand::new),
          Map.entry("verify", VerifyCommand::new),
          Map.entry("reserve", ReserveCommand::new),
          Map.entry("offer", OfferCommand::new),
          Map.entry("aggregate", AggregateCommand::new),
          Map.entry("merge", MergeCommand::new),
          Map.entry("optimise", OptimiseCommand::new),
          Map.entry("disaggregate", DisaggregateCommand::new),
          Map.entry("bounds", BoundsCommand::new),
          Map.entry("check", CheckCommand::new),
          Map.entry("simulate", SimulateCommand::new),
          Map.entry("size", SizeCommand::new),
          Map.entry("ocpp", OcppCommand::new),
          Map.entry("generate", GenerateCommand::new),
          Map.entry("solvers", SolversCommand::new),
          Map.entry("serve", ServeCommand::new),
          Map.entry("completion", CompletionCommand::new));

  private static final Set<String> AGGREGATE_COMMANDS =
      Set.of("aggregate", "merge", "optimise", "disaggregate", "bounds", "check");

  private Main() {}

  /** Starts the program. */
  public static void main(String[] args) {
    // System.out would hide a failed write, and with it a full disk.
    Console console =
        new Console(
            System.in,
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            isTerminal(),
            Clock.system(ZoneId.systemDefault()));
    System.exit(run(console, args));
  }

  /** A start script can see standard error itself. Java sees only the other two streams. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    String told = System.getProperty("flexhedra.terminal");
    return told == null ? System.console() != null : Boolean.parseBoolean(told);
  }

  static int run(Console console, String... args) {
    try (console) {
      return commandLine(console, args).execute(args);
    } catch (OutOfMemoryError tooLarge) {
      console.error(
          "Java ran out of memory. Plan fewer cars or steps, or give it more, as with "
              + Memory.heapSetting(8)
              + ".");
      return Exit.BAD_INPUT;
    }
  }

  static CommandLine commandLine(Console console, String... args) {
    CommandLine line = new CommandLine(new RootCommand());
    // Describing a command takes longer than a small plan, so describe only the one that runs.
    boolean named =
        args.length > 0
            && !args[0].equals("completion")
            && COMMANDS.stream().anyMatch(c -> c.getKey().equals(args[0]));
    COMMANDS.stream()
        .filter(command -> !named || command.getKey().equals(args[0]))
        .forEach(
            command -> {
              Subcommand made = command.getValue().apply(console);
              CommandLine own = new CommandLine(made);
              Flags.declare(own.getCommandSpec(), made.options(), made::helpFor);
              line.addSubcommand(command.getKey(), own);
            });
    Converters.register(line);
    return line.setOut(console.outWriter())
        .setErr(console.errWriter())
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(30)
        .setParameterExceptionHandler((failure, ignored) -> badUsage(console, failure))
        .setExecutionExceptionHandler((failure, command, parsed) -> failed(console, failure));
  }

  private static int badUsage(Console console, ParameterException failure) {
    console.error(Converters.messageOf(failure));
    if (failure instanceof UnmatchedArgumentException unknown
        && AGGREGATE_COMMANDS.contains(failure.getCommandLine().getCommandName())
        && unknown.getUnmatched().stream().anyMatch(Main::needsSessions)) {
      console.note(
          "Aggregates and dispatches hold no discharging and no charging curves: for those, use"
              + " flexhedra plan, which works on the sessions. A site's circuits and amperes are"
              + " given to flexhedra aggregate.");
    } else if (failure instanceof UnmatchedArgumentException unknown
        && failure.getCommandLine().getCommandName().equals("offer")
        && unknown.getUnmatched().stream()
            .flatMap(word -> optionIn(word).stream())
            .anyMatch(PlanOptions.OF_A_PLAN::contains)) {
      console.note(
          "An offer knows prices, other load, generation and one limit in kW. Give the rest to the"
              + " plan of the day.");
    } else {
      UnmatchedArgumentException.printSuggestions(failure, console.errWriter());
    }
    console.note("See " + failure.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
    return Exit.BAD_INPUT;
  }

  static int failed(Console console, Exception failure) {
    if (failure instanceof InvalidInputException refusal) {
      console.error(refusal.message(console.spelling()));
      return Exit.BAD_INPUT;
    }
    if (failure instanceof Console.OutputClosed closed) {
      if (closed.isBrokenPipe()) {
        return Exit.OK;
      }
      console.error("Cannot write to standard output: " + closed.getMessage() + ".");
      return Exit.BAD_INPUT;
    }
    console.error("This is a fault in Flexhedra. Please report it, with the text below.");
    failure.printStackTrace(console.errWriter());
    console.errWriter().flush();
    return Exit.OUR_FAULT;
  }

  private static boolean needsSessions(String word) {
    return optionIn(word).filter(Option::needsSessions).isPresent();
  }

  private static Optional<Option> optionIn(String word) {
    return word.startsWith("--")
        ? Option.withKey(word.substring(2).replaceFirst("=.*", "").replace('-', '_'))
        : Optional.empty();
  }
}
