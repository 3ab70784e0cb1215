package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The files that each release wrote still mean what they meant. They are never written anew. */
@ParameterizedClass
@MethodSource("releases")
class ReleasesTest {
  static final Path RELEASES = Cli.ROOT.resolve("cli/src/test/resources/releases");

  // Profiles run for whole seconds: a second at 22 kW is 0.006 kWh.
  static final double KWH_OF_A_SECOND = 0.007;

  private final Path release;
  @TempDir Path folder;

  ReleasesTest(Path release) {
    this.release = release;
  }

  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(RELEASES)) {
      return folders.toList();
    }
  }

  @Test
  void aggregateHasTheOptimumOfItsCars() {
    String options = "--limit 25 --energy-value 0.15 --json --prices";
    Path prices = release.resolve("prices.csv");
    double optimum =
        Cli.run("plan", release.resolve("sessions.csv"), options, prices)
            .exits(0)
            .number("/objective_value");

    Cli run = Cli.run("optimise", release.resolve("aggregate.json"), options, prices).exits(0);

    assertThat(run.number("/objective_value")).isCloseTo(optimum, within(2e-6));
  }

  @Test
  void aggregateStillKnowsItsOwnLog() {
    Path again = folder.resolve("again.json");
    Cli.run("aggregate", release.resolve("sessions.csv"), "--step 1h --out", again).exits(0);

    Cli.run("merge", release.resolve("aggregate.json"), again, "--out", folder.resolve("sum.json"))
        .isRefused("same cars");
  }

  @Test
  void dispatchGivesTheLoadThatItGave() {
    Cli run =
        Cli.run(
            "disaggregate",
            release.resolve("sessions.csv"),
            release.resolve("dispatch.json"),
            "--out",
            folder);

    assertThat(run.exits(0).err()).doesNotContain("Warning");
    assertThat(Cli.numbers(folder.resolve("aggregate.csv"), "power_kw"))
        .containsExactly(Cli.numbers(release.resolve("load.csv"), "power_kw"), within(2e-6));
  }

  @Test
  void planFolderGivesEachCarItsEnergyAndItsConnector() {
    Path plan = release.resolve("plan");
    List<String> lines = Cli.run("ocpp", plan, "--version 1.6").exits(0).out().lines().toList();

    assertThat(lines.stream().map(line -> Cli.json(line).at("/payload/connectorId").asText()))
        .containsExactlyElementsOf(Cli.column(plan.resolve("planned.csv"), "connector"));
    double kwh =
        lines.stream()
            .mapToDouble(
                line -> kwhOf(Cli.json(line).at("/payload/csChargingProfiles/chargingSchedule")))
            .sum();
    double planned = Arrays.stream(Cli.numbers(plan.resolve("schedules.csv"), "energy_kwh")).sum();
    assertThat(kwh).isCloseTo(planned, within(KWH_OF_A_SECOND * lines.size()));
  }

  /** What a car takes under an OCPP schedule in watts, less what it gives back. */
  static double kwhOf(JsonNode schedule) {
    JsonNode periods = schedule.get("chargingSchedulePeriod");
    double kwh = 0;
    for (int at = 0; at < periods.size(); at++) {
      JsonNode period = periods.get(at);
      JsonNode end =
          at + 1 < periods.size()
              ? periods.get(at + 1).get("startPeriod")
              : schedule.get("duration");
      double watts = period.get(period.has("setpoint") ? "setpoint" : "limit").asDouble();
      kwh += watts * (end.asLong() - period.get("startPeriod").asLong()) / 3.6e6;
    }
    return kwh;
  }
}
