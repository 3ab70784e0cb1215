package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The flags of a simulated site, and how its overloads are shown. */
class SimulateFaultsTest {
  @TempDir Path folder;

  private Cli simulate(Object... options) {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            """
            id,arrival,departure,energy_kwh
            a,2026-01-15T12:00,2026-01-15T16:00,10
            b,2026-01-15T12:00,2026-01-15T16:00,5
            """);
    return Cli.run(
        Stream.concat(
                Stream.of("simulate", log, "--prices 0.2 --limit 16 --hard-limit"),
                Stream.of(options))
            .toArray());
  }

  @Test
  void overloadsAreInTheSummaryTheJsonAndTheReport() {
    Path out = folder.resolve("out");
    Cli run =
        simulate(
                "--faults refusing=100%,late=10% --seed 3 --confirm --headroom-kw 1"
                    + " --actual-base-load 2 --defaults max_power_kw=10 --out",
                out)
            .exits(0);

    assertThat(run.out()).containsPattern("Connection +1,800 +3.00 +6.00 +1,800");
    assertThat(Cli.json(Cli.read(out.resolve("summary.json"))).at("/rolling/overloads"))
        .isEqualTo(
            Cli.json(
                "[{'circuit':null,'seconds':1800,'energy_kwh':3,'most_kw':6,'longest_seconds':1800}]"
                    .replace('\'', '"')));
    assertThat(Cli.read(out.resolve("report.html"))).contains("Load above the limits");
  }

  @Test
  void carsThatStateNothingTakeTheDefaults() {
    Cli run =
        simulate("--max-power 10 --departures unknown --defaults stay=1h,energy_kwh=4 --json")
            .exits(0);

    assertThat(run.json().get("departures").asText()).isEqualTo("unknown");
    assertThat(run.number("/rolling/energy_kwh")).isEqualTo(15);
    assertThat(simulate("--max-power 10 --defaults stay=1h").exits(0).err())
        .contains("Add --departures unknown");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --faults asleep=5% | refusing, offline, slow
          --faults slow | NAME=PERCENT
          --faults slow=0.3 | is no percentage
          --faults slow=101% | slow=101% is out of range
          --faults slow=1%,slow=2% | twice
          --seed 3 | Add --faults
          --headroom-kw -1 | --headroom-kw
          --defaults energy=3 | energy_kwh
          --defaults stay=30d | 1m to 14d
          --actual-base-load-column x | --actual-base-load FILE
          """)
  void badOptionsAreRefusedByName(String options, String words) {
    simulate("--max-power 10", options).isRefused(words);
  }
}
