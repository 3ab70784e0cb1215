package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"planning", "chargers", "simulation", "proof", "tutorial"})
  void commandsRun(String page) {
    assertThat(Manual.runCommands("docs/" + page + ".md", folder)).isNotEmpty();
  }

  @Test
  void threeDepotsAddUpToTheTradersLoad() {
    List<Cli> runs = Manual.runCommands("docs/toolkit.md", folder);
    JsonNode traders =
        runs.stream()
            .filter(run -> run.out().contains("\"power_kw\""))
            .findFirst()
            .orElseThrow()
            .json()
            .get("power_kw");
    List<double[]> depots =
        Stream.of("north", "south", "works")
            .map(depot -> Cli.numbers(folder.resolve(depot + "-plan/aggregate.csv"), "power_kw"))
            .toList();
    assertThat(traders).hasSize(48);
    IntStream.range(0, 48)
        .forEach(
            t ->
                assertThat(depots.stream().mapToDouble(kw -> kw[t]).sum())
                    .isCloseTo(traders.get(t).asDouble(), within(3e-6)));
    assertThat(runs).noneMatch(run -> run.err().contains("Warning"));
  }

  @Test
  void javaExamplesPrintWhatTheGuideSays() throws Exception {
    List<String> programs = Manual.blocks("docs/java-api.md", "java");
    List<String> outputs = Manual.blocks("docs/java-api.md", "text");
    assertThat(programs).hasSameSizeAs(outputs).isNotEmpty();
    for (int index = 0; index < programs.size(); index++) {
      Path source = Cli.write(folder.resolve("Example.java"), programs.get(index));
      Process java =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-cp",
                  System.getProperty("java.class.path"),
                  source.toString())
              .redirectErrorStream(true)
              .start();
      assertThat(new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
          .isEqualToNormalizingNewlines(outputs.get(index));
      assertThat(java.waitFor()).isZero();
    }
  }
}
