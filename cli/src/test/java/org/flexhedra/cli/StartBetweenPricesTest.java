package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A plan that starts at any second costs what a plan on one-second steps would. */
class StartBetweenPricesTest {
  private static final String START = "2026-06-15T10:41:17Z";
  private static final String CARS =
      """
      id,arrival,departure,energy_kwh,max_power_kw
      a,2026-06-15T10:41:17Z,2026-06-15T14:00Z,12,10
      b,2026-06-15T10:50Z,2026-06-15T13:30Z,9,10
      """;
  // The start leaves 18 minutes and 43 seconds of the cheapest hour.
  private static final double FIRST_HOURS = 1123 / 3600.0;

  @TempDir Path out;

  private Cli run(String command, String options) {
    Path prices =
        Cli.write(
            out.resolve("prices.txt"),
            "time,price_per_kwh\n"
                + "2026-06-15T10:00Z,0.1\n"
                + "2026-06-15T11:00Z,0.4\n"
                + "2026-06-15T12:00Z,0.2\n"
                + "2026-06-15T13:00Z,0.3\n");
    return Cli.runWithInput(CARS, command, "- --json --start", START, "--prices", prices, options)
        .exits(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--method direct", "--method flow"})
  void cheapRestOfTheFirstHourIsUsed(String options) {
    double firstKwh = 10 * FIRST_HOURS + 10 / 6.0;
    assertThat(run("plan", options).number("/cost"))
        .isCloseTo(0.1 * firstKwh + 0.2 * (21 - firstKwh), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--limit 8", "--limit 8 --hard-limit", "--limit 8 --method direct"})
  void limitHoldsOverTheRestOfTheFirstHour(String options) {
    double firstKwh = 8 * FIRST_HOURS;
    assertThat(run("plan", options).number("/cost"))
        .isCloseTo(0.1 * firstKwh + 0.2 * 8 + 0.3 * 8 + 0.4 * (5 - firstKwh), within(1e-3));
  }

  @Test
  void replayChargesEveryCar() {
    assertThat(run("simulate", "--limit 8").json().findValues("energy_kwh"))
        .isNotEmpty()
        .allMatch(kwh -> Math.abs(kwh.asDouble() - 21) < 1e-6);
  }
}
