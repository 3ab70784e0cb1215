package org.flexhedra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Other systems have no bash, or one too old. */
@EnabledOnOs(OS.LINUX)
class CompletionTest {
  private static final String PRESS_TAB =
      """
      source completion.bash && complete -p flexhedra >/dev/null || exit 1
      COMP_LINE="flexhedra $1"; read -ra COMP_WORDS <<<"$COMP_LINE"
      COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
      _complete_flexhedra
      echo "${COMPREPLY[*]}"
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "disag, disaggregate",
    "plan comp, completion.bash",
    "merge a.json --out b.json comp, completion.bash",
    "completion --he, --help",
    "plan log.csv --hard, --hard-limit",
    "plan log.csv --scheduler o, on-off",
    "plan log.csv --solver c, clarabel",
    "plan log.csv --prices comp, completion.bash",
    "ocpp plan --version 2.0, 2.0.1"
  })
  void bashOffersWhatTheProgramTakes(String typed, String offered) throws IOException {
    Cli.write(folder.resolve("completion.bash"), Cli.run("completion").exits(0).out());

    Process bash =
        new ProcessBuilder("bash", "-c", PRESS_TAB, "bash", typed)
            .directory(folder.toFile())
            .start();

    assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8).strip()).isEqualTo(offered);
  }
}
