package org.flexhedra.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.flexhedra.cli.console.ClientConsole;
import org.flexhedra.cli.console.Console;
import org.flexhedra.cli.console.KeywordSpelling;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.flexibility.Aggregate;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.formats.exchange.AggregateFile;
import org.flexhedra.formats.internal.options.Choices;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.AnswerJson;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.EqualFleetCsv;
import org.flexhedra.formats.write.Json;
import org.flexhedra.formats.write.OutputFolder;

/**
 * What the Python package starts in place of {@link Main}. It runs the same commands on a {@link
 * ClientConsole}, and answers a few questions that only that package asks. The two are shipped
 * together, so nothing here is promised to other programs.
 */
final class Client {
  /** The options of a question that play no part when it is put to an aggregate. */
  private static final List<Option> OF_SESSIONS =
      Option.join(
          Option.OF_A_SITE,
          Option.in(Option.Group.HORIZON, Option.Group.SESSIONS, Option.Group.LOG));

  private Client() {}

  public static void main(String[] args) {
    Thread watcher = new Thread(Client::endWithTheCaller);
    watcher.setDaemon(true);
    watcher.start();
    Console console =
        new ClientConsole(
            new FileOutputStream(FileDescriptor.out),
            System.err,
            Clock.system(ZoneId.systemDefault()));
    System.exit(run(console, args));
  }

  /**
   * Python holds standard input open, so that a notebook's kernel that is killed leaves no Java.
   */
  private static void endWithTheCaller() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException gone) {
      throw new UncheckedIOException(gone);
    } finally {
      System.exit(Exit.OUR_FAULT);
    }
  }

  static int run(Console console, String... args) {
    try {
      switch (args[0]) {
        case "options" -> console.print(optionsOf(console, List.of(args).subList(1, args.length)));
        case "open" -> console.print(AnswerJson.of(aggregateIn(args[1])));
        case "cars" -> writeEqualFleet(console, aggregateIn(args[1]));
        default -> {
          return Main.run(console, args);
        }
      }
      return Exit.OK;
    } catch (InvalidInputException refusal) {
      return Main.failed(console, refusal);
    }
  }

  private static Aggregate aggregateIn(String file) {
    try (Input input = Input.ofFile(Path.of(file))) {
      return AggregateFile.read(input);
    }
  }

  /** The package runs each command in a folder of its own, and takes its files from "out" there. */
  private static void writeEqualFleet(Console console, Aggregate aggregate) {
    Map<String, Content> files = EqualFleetCsv.of(aggregate);
    OutputFolder.check(Path.of("out"), files.keySet(), List.of()).write(files);
    console.print(AnswerJson.of(aggregate));
  }

  /** The options of each command, from which the package's keywords are generated. */
  private static Content optionsOf(Console console, List<String> commands) {
    return Json.indented(
        json -> {
          for (String name : commands) {
            Subcommand command =
                Objects.requireNonNull(Main.commandLine(console, name).getSubcommands().get(name))
                    .getCommand();
            json.writeArrayFieldStart(name);
            for (Option option : command.options()) {
              Json.object(
                  json,
                  fields -> {
                    fields.writeStringField("keyword", KeywordSpelling.keywordOf(option));
                    fields.writeStringField("flag", Spelling.FLAGS.of(option));
                    fields.writeStringField("type", option.type().name());
                    fields.writeStringField("placeholder", option.placeholder());
                    fields.writeStringField("help", command.helpFor(option));
                    fields.writeBooleanField("of_sessions", OF_SESSIONS.contains(option));
                    Json.texts(fields, "choices", Choices.of(option));
                  });
            }
            json.writeEndArray();
          }
        });
  }
}
