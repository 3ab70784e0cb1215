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
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The plan folders that a release wrote with a proof still open in every command that reads one.
 * Beside each folder is a file {@code .options}, with the arguments that made it.
 */
@ParameterizedClass
@MethodSource("plans")
class ReleasedPlansTest {
  private final Path plan;

  ReleasedPlansTest(Path plan) {
    this.plan = plan;
  }

  static List<Path> plans() throws IOException {
    try (Stream<Path> files = Files.walk(ReleasesTest.RELEASES)) {
      return files.filter(file -> file.endsWith("proof.csv")).map(Path::getParent).toList();
    }
  }

  private double statedObjective() {
    return Cli.json(Cli.read(plan.resolve("summary.json"))).get("objective_value").asDouble();
  }

  @Test
  void verifyProvesTheObjectiveThatThePlanStated() {
    Cli run = Cli.run("verify", plan, "--json").exits(0);

    assertThat(run.json().get("verified").asBoolean()).isTrue();
    assertThat(run.number("/objective_value")).isCloseTo(statedObjective(), within(1e-5));
    assertThat(run.number("/lower_bound")).isCloseTo(statedObjective(), within(1e-5));
  }

  @Test
  void payloadsGiveEachCarTheEnergyOfItsSchedule() {
    List<JsonNode> cars =
        Cli.run("ocpp", plan, "--version 2.1").exits(0).out().lines().map(Cli::json).toList();

    assertThat(cars)
        .hasSize(Cli.json(Cli.read(plan.resolve("summary.json"))).at("/sessions/planned").asInt());
    for (JsonNode car : cars) {
      double plannedKwh =
          Cli.rows(plan.resolve("schedules.csv")).stream()
              // A spreadsheet would take an id that starts with = for a formula, so files quote it.
              .filter(
                  run -> run.getField("id").replaceFirst("^'", "").equals(car.get("id").asText()))
              .mapToDouble(run -> Double.parseDouble(run.getField("energy_kwh")))
              .sum();
      assertThat(ReleasesTest.kwhOf(car.at("/payload/chargingProfile/chargingSchedule/0")))
          .as(car.toString())
          .isCloseTo(plannedKwh, within(ReleasesTest.KWH_OF_A_SECOND));
    }
  }

  @Test
  void planningAgainOnTheSameInputKeepsEverySchedule() {
    String options = Cli.read(plan.resolveSibling(plan.getFileName() + ".options")).strip();
    Stream<Object> arguments =
        Arrays.stream(options.split(" "))
            .map(word -> word.endsWith(".csv") ? plan.resolveSibling(word) : word);

    Cli run =
        Cli.run(Stream.concat(Stream.of("plan --json --previous", plan), arguments).toArray())
            .exits(0);

    assertThat(run.number("/changed")).isZero();
    assertThat(run.number("/objective_value")).isCloseTo(statedObjective(), within(1e-5));
  }
}
