package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the manual's pages: their code blocks, links and headings. */
final class Manual {
  private Manual() {}

  /** Every page, as its path from the project's root. */
  static List<String> pages() {
    try (Stream<Path> files = Files.list(Cli.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of("README.md", "CONTRIBUTING.md"),
              files
                  .map(file -> "docs/" + file.getFileName())
                  .filter(name -> name.endsWith(".md"))
                  .sorted())
          .toList();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The targets of a page's links and images that lie within the project. */
  static List<String> localLinks(String page) {
    return Pattern.compile("]\\((?!https?:)([^)]+)\\)")
        .matcher(withoutBlocks(Cli.ROOT.resolve(page)))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  /** The anchors that GitHub gives to a page's headings. */
  static List<String> anchors(Path page) {
    return Pattern.compile("(?m)^#+ (.*)$")
        .matcher(withoutBlocks(page))
        .results()
        .map(match -> match.group(1).toLowerCase(Locale.ROOT))
        .map(heading -> heading.replaceAll("[^\\w -]", "").replace(' ', '-'))
        .toList();
  }

  private static String withoutBlocks(Path page) {
    return Cli.read(page).replaceAll("(?s)```.*?```", "");
  }

  static List<String> blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Cli.read(Cli.ROOT.resolve(page)))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  /**
   * Runs a page's commands in a folder. A command may end in a redirection, or in a comment that
   * names its exit status.
   */
  static List<Cli> runCommands(String page, Path folder) {
    List<Cli> runs = new ArrayList<>();
    for (String line :
        String.join("", blocks(page, "sh"))
            .replace("\\\n", "")
            .lines()
            .filter(text -> !text.isBlank())
            .toList()) {
      Matcher command =
          Pattern.compile("\\./flexhedra (.*?)(?: > (\\S+))?(?: +# exits (\\d))?").matcher(line);
      assertThat(command.matches()).as(line).isTrue();
      List<Object> words = new ArrayList<>();
      for (String word : command.group(1).split(" +", -1)) {
        boolean isFile =
            word.matches(".*\\.(csv|json|gz)")
                || (!words.isEmpty()
                    && List.of("--out", "--previous", "ocpp", "verify", "reserve")
                        .contains(words.get(words.size() - 1)));
        words.add(
            word.contains("=examples/")
                ? Path.of(word.replace("=examples/", "=" + Cli.ROOT + "/examples/"))
                : word.startsWith("examples/")
                    ? Cli.ROOT.resolve(word)
                    : isFile ? folder.resolve(word) : word);
      }
      Cli run =
          Cli.run(words.toArray())
              .exits(command.group(3) == null ? 0 : Integer.parseInt(command.group(3)));
      if (command.group(2) != null) {
        Cli.write(folder.resolve(command.group(2)), run.out());
      }
      runs.add(run);
    }
    return runs;
  }
}
