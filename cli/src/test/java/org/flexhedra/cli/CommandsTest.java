package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
  @TempDir Path folder;

  @Test
  void helpShowsExamplesAndVersionANumber() {
    assertThat(Cli.run("--help").exits(0).out()).contains("plan", "generate", "Examples:");
    assertThat(Cli.run("plan --help").exits(0).out()).contains("--limit", "Examples:");
    assertThat(Cli.run("--version").exits(0).out()).matches("flexhedra \\d+\\.\\d+\\.\\d+\\R");
    assertThat(Cli.run().exits(2).err()).contains("Usage:");
  }

  @Test
  void generatedFleetPlansFromStandardInputWithNothingAdjusted() {
    String fleet = Cli.run("generate --count 300 --seed 4 --profile paper").exits(0).out();

    Cli run = Cli.runWithInput(fleet, "plan - --strict --json").exits(0);

    assertThat(run.number("/sessions/planned")).isEqualTo(300);
    assertThat(run.number("/steps")).isEqualTo(48);
    assertThat(run.json().get("cost").isNull()).isTrue();
  }

  @Test
  void filesHaveTheirDocumentedColumnsAndKeys() {
    Path examples = Cli.ROOT.resolve("examples");
    Cli run =
        Cli.run(
            "plan",
            examples.resolve("sessions.csv"),
            "--prices",
            examples.resolve("prices.csv"),
            "--out",
            folder);

    assertThat(run.exits(0).out()).contains("An optimal plan", "uncontrolled", "zone UTC");
    assertThat(Cli.read(folder.resolve("aggregate.csv")))
        .startsWith("start,end,power_kw,min_kw,max_kw,marginal_price\n");
    assertThat(Cli.read(folder.resolve("schedules.csv")))
        .startsWith("id,start,end,power_kw,energy_kwh\n");
    assertThat(Cli.read(folder.resolve("problems.csv"))).isEqualTo("line,id,action,reason\n");
    assertThat(Cli.json(Cli.read(folder.resolve("summary.json"))).fieldNames())
        .toIterable()
        .contains(
            "status objective_value gap method solver steps zone energy_kwh shortfall_kwh peak_kw cost sessions baseline seconds"
                .split(" ", -1));
  }
}
