package org.flexhedra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import org.flexhedra.cli.console.Console;
import org.flexhedra.testing.Packaged;

/** One run of the command line, in this process, on a machine set to UTC. */
record Cli(int exit, String out, String err) {
  static final Path ROOT = Path.of(System.getProperty("flexhedra.root"));

  /** Strings are split at their spaces. Paths stay whole. */
  static Cli run(Object... words) {
    return runWithInput("", words);
  }

  static Cli runWithInput(String input, Object... words) {
    List<String> args = arguments(words);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(
            new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, false, Clock.systemUTC());
    int exit = Main.run(console, args.toArray(String[]::new));
    return new Cli(exit, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** One run of the packaged program, as a process of its own. */
  static Cli runPackaged(Path folder, Object... words) {
    try {
      Path out = Files.createTempFile(folder, "out", ".txt");
      Path err = Files.createTempFile(folder, "err", ".txt");
      ProcessBuilder command = Packaged.command("flexhedra", arguments(words));
      command.environment().put("TZ", "UTC");
      command.directory(folder.toFile()).redirectOutput(out.toFile()).redirectError(err.toFile());
      return new Cli(command.start().onExit().join().exitValue(), read(out), read(err));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private static List<String> arguments(Object... words) {
    List<String> args = new ArrayList<>();
    for (Object word : words) {
      if (word instanceof String text) {
        args.addAll(text.isEmpty() ? List.of() : List.of(text.split(" ", -1)));
      } else {
        args.add(word.toString());
      }
    }
    return args;
  }

  /**
   * Skips a test whose options name Clarabel where it was not built, unless the build requires it.
   */
  static void assumeSolver(String options) {
    assumeTrue(
        !options.contains("clarabel")
            || Boolean.getBoolean("clarabel.required")
            || !run("solvers").out().contains("unavailable"),
        "Skipped: Clarabel was not built.");
  }

  Cli exits(int expected) {
    assertThat(exit).as(err).isEqualTo(expected);
    return this;
  }

  /** The run was refused with one message that holds these words. */
  void isRefused(String... words) {
    exits(2);
    assertThat(out).isEmpty();
    assertThat(err).containsOnlyOnce("Error: ").doesNotContain("Exception", "\tat ");
    assertThat(err.substring(err.indexOf("Error: "))).contains(words);
  }

  JsonNode json() {
    return json(out);
  }

  static JsonNode json(String text) {
    try {
      return new ObjectMapper().readTree(text);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  double number(String pointer) {
    JsonNode value = json().at(pointer);
    assertThat(value.isNumber()).as(pointer + " in " + out).isTrue();
    return value.doubleValue();
  }

  static List<NamedCsvRecord> rows(Path file) {
    return CsvReader.builder().ofNamedCsvRecord(read(file)).stream().toList();
  }

  static List<String> column(Path file, String name) {
    return rows(file).stream().map(row -> row.getField(name)).toList();
  }

  static double[] numbers(Path file, String name) {
    return column(file, name).stream().mapToDouble(Double::parseDouble).toArray();
  }

  static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  static Path write(Path file, String text) {
    try {
      return Files.writeString(file, text);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
