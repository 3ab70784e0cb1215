package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SizeCommandTest {
  @TempDir Path folder;

  private Cli size(Object... options) {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            """
            id,arrival,stated_departure,departure,energy_kwh,max_power_kw,circuit
            a,2026-01-15T12:00,2026-01-15T22:00,2026-01-15T14:00,10,10,row
            b,2026-01-15T12:00,2026-01-15T14:00,2026-01-15T14:00,10,10,row
            """);
    return Cli.run(Stream.concat(Stream.of("size", log), Stream.of(options)).toArray());
  }

  private Path row(int limitKw) {
    return Cli.write(
        folder.resolve("circuits.csv"), "circuit,parent,limit_kw\nrow,," + limitKw + "\n");
  }

  @Test
  void limitIsInTheSummaryTheTableAndTheReport() {
    Path out = folder.resolve("out");
    Cli run =
        size("--missing 5% --hard-limit --limit 3 --circuits", row(30), "--out", out).exits(0);

    assertThat(run.out())
        .contains("A connection of 9.5 kW misses no more than 5%", "at every second");
    assertThat(run.err()).contains("--limit has no effect");
    JsonNode summary = Cli.json(Cli.read(out.resolve("summary.json")));
    assertThat(summary.get("limit_kw").asDouble()).isEqualTo(9.5);
    assertThat(summary.get("foresight_limit_kw").asDouble()).isEqualTo(9.5);
    assertThat(summary.get("uncontrolled_peak_kw").asDouble()).isEqualTo(20);
    assertThat(Cli.numbers(out.resolve("limits.csv"), "limit_kw")).containsExactly(9.49, 9.5);
    assertThat(Cli.numbers(out.resolve("limits.csv"), "unserved_kwh")).containsExactly(1.02, 1);
    assertThat(Cli.read(out.resolve("report.html"))).contains("Missing energy against the limit");
  }

  @Test
  void circuitThatIsTooSmallLeavesNoLimit() {
    Cli run = size("--json --circuits", row(8)).exits(3);

    assertThat(run.json().get("limit_kw").isNull()).isTrue();
    assertThat(run.json().get("foresight_limit_kw").isNull()).isTrue();
    assertThat(run.json().get("limits")).hasSize(1);
    assertThat(run.err())
        .contains("misses 4 kWh", "--missing to 20%", "\"row\" is too small", "A limit of 10 kW");
    assertThat(size("--json --missing 20% --circuits", row(8)).exits(0).number("/limit_kw"))
        .isEqualTo(8);
  }

  @Test
  void driverWhoLeavesEarlyIsShortUnderAnyLimit() {
    Path prices =
        Cli.write(
            folder.resolve("prices.csv"),
            "from,to,price_per_kwh\n00:00,18:00,0.3\n18:00,24:00,0.1\n");
    Cli run = size("--departures stated --circuits", row(30), "--prices", prices).exits(3);

    assertThat(run.out()).contains("No limit is enough", "9.99 kW would do");
    assertThat(run.err()).contains("misses 10 kWh", "--margin");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --missing 0.1 | --missing 0.1 is no percentage
          --missing 100% | --missing 100% is out of range
          --start 2026-02-01T00:00 --end 2026-02-02T00:00 | nothing to size
          """)
  void badOptionsAreRefusedByName(String options, String words) {
    size("--circuits", row(30), options).isRefused(words);
  }
}
