package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How a replay shows its imbalance, and the blocks that it did not hold. */
class SimulateMarketTest {
  @TempDir Path folder;

  private Cli simulate(Object... options) {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            """
            id,arrival,departure,energy_kwh,max_power_kw
            a,2026-01-15T12:00,2026-01-15T16:00,10,10
            """);
    return Cli.run(
        Stream.concat(Stream.of("simulate", log, "--prices 0.2 --zone UTC"), Stream.of(options))
            .toArray());
  }

  @Test
  void bothAreInTheTablesTheFilesAndTheReport() {
    Path out = folder.resolve("out");
    Cli run =
        simulate(
                "--position 4 --buy-price 0.5 --sell-price 0.1 --reserve 4 --reserve-block 2h"
                    + " --out",
                out)
            .exits(0);

    assertThat(run.out())
        .containsPattern("Imbalance, kWh +18.00? +6.00 +6.00")
        .containsPattern("Blocks not held +2 of 2 +1 of 2 +1 of 2");
    assertThat(
            run.out()
                .lines()
                .filter(line -> line.matches("  (Imbalance|Its cost|Blocks not).*"))
                .map(String::length)
                .distinct())
        .hasSize(1);
    JsonNode rolling = Cli.json(Cli.read(out.resolve("summary.json"))).get("rolling");
    assertThat(rolling.get("imbalance_cost").asDouble()).isEqualTo(-0.6);
    assertThat(rolling.get("blocks_sold").asInt()).isEqualTo(2);
    assertThat(rolling.get("blocks_not_held"))
        .isEqualTo(
            Cli.json(
                "[{'start':'2026-01-15T14:00:00Z','end':'2026-01-15T16:00:00Z','sold_kw':4,'short_kw':4}]"
                    .replace('\'', '"')));
    assertThat(Cli.read(out.resolve("reserve_blocks.csv")))
        .contains("2026-01-15T14:00:00Z,rolling,4,0");
    assertThat(Cli.read(out.resolve("report.html")))
        .contains("Blocks that the rolling plans did not hold");

    simulate("--out", out).exits(0);
    assertThat(out.resolve("reserve_blocks.csv")).doesNotExist();
  }

  @Test
  void priceForReserveIsRefusedWithTheWayOut() {
    assertThat(simulate("--reserve-price 0.1").exits(2).err()).contains("give it as --reserve");
  }
}
