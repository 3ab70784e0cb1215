package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PreviousTest {
  @TempDir Path folder;

  private Cli plan(Path log, Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "plan",
                    log,
                    "--prices",
                    Cli.ROOT.resolve("examples/prices.csv"),
                    "--zone Europe/Berlin --limit 260 --min-power 4.14 --json"),
                Stream.of(more))
            .toArray());
  }

  @Test
  void newCarChangesFewRowsOfAFolderThatIsItsOwnPrevious() {
    String cars = Cli.run("generate --count 200 --zone Europe/Berlin").exits(0).out();
    Path log = Cli.write(folder.resolve("log.csv"), cars);
    Path out = folder.resolve("plan");
    assertThat(plan(log, "--out", out).exits(0).json().has("changed")).isFalse();
    String before = Cli.read(out.resolve("schedules.csv"));
    assertThat(plan(log, "--previous", out, "--out", out).exits(0).number("/changed")).isZero();
    assertThat(Cli.read(out.resolve("schedules.csv")).replaceAll(",[^,\\n]*\\n", "\n"))
        .isEqualTo(before.replaceAll(",[^,\\n]*\\n", "\n"));

    Cli.write(log, cars + "new,2026-01-15T19:00,2026-01-16T07:00,30,11\n");
    Cli again = plan(log, "--previous", out).exits(0);
    assertThat(again.number("/changed")).isBetween(1.0, 20.0);
    assertThat(again.json().get("status").asText()).isEqualTo("optimal");
    assertThat(again.number("/cost")).isCloseTo(plan(log).number("/cost"), within(1e-3));
    assertThat(plan(log, "--previous", log).exits(2).err()).contains("is no folder");
  }
}
