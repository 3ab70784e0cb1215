package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With 20 kW of sun beside a limit of 4 kW, a firm share of 30% leaves the car 10 kW. */
class FirmGenerationTest {
  private static final String CAR =
      """
      id,arrival,departure,energy_kwh,max_power_kw
      van,2026-06-15T11:00,2026-06-15T13:00,30,22
      """;
  private static final String SITE =
      "--prices 0.3 --export-price 0.1 --generation 20 --step 1h --json";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"", "--hard-limit", "--method interior", "--method direct"})
  void limitCountsOnTheFirmShareAndCostsOnAll(String options) {
    Cli plan =
        Cli.runWithInput(
                CAR, "plan -", SITE, "--limit 4 --firm-generation 30%", options, "--out", folder)
            .exits(3);

    assertThat(plan.number("/shortfall_kwh")).isCloseTo(10, within(1e-5));
    assertThat(plan.number("/cost")).isCloseTo(20 * 0.1, within(1e-5));
    assertThat(plan.number("/congestion/least_limit_kw")).isCloseTo(9, within(1e-3));
    Cli.run("verify", folder).exits(0);

    Path proof = folder.resolve("proof.csv");
    Cli.write(
        proof,
        Cli.read(proof).replace("firm_generation_percent,,,,30", "firm_generation_percent,,,,20"));
    assertThat(Cli.run("verify", folder).exits(3).out()).contains("2 kW above");
  }

  @Test
  void replayCountsOnTheFirmShareToo() {
    assertThat(
            Cli.runWithInput(CAR, "simulate -", SITE, "--limit 4").number("/rolling/unserved_kwh"))
        .isZero();
    assertThat(
            Cli.runWithInput(CAR, "simulate -", SITE, "--limit 4 --firm-generation 30%")
                .number("/rolling/unserved_kwh"))
        .isCloseTo(10, within(1e-3));
  }

  @Test
  void shareMustBeAPercentageOfSomeGeneration() {
    Cli.runWithInput(CAR, "plan -", SITE, "--firm-generation 0.3")
        .isRefused("--firm-generation", "0.3");
    Cli.runWithInput(CAR, "plan -", SITE, "--firm-generation 130%")
        .isRefused("--firm-generation", "100%");
    assertThat(
            Cli.runWithInput(CAR, "plan - --firm-generation 30%")
                .exits(0)
                .err()
                .replaceAll("\\s+", " "))
        .contains("no effect without --generation");
  }
}
