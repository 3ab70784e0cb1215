package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the code blocks of a page of the manual. */
final class Manual {
  private Manual() {}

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
