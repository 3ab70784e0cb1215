package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/**
 * The simulated chargers go through a day in each version, on the Python that {@code
 * -Dexample.python} names. Their library checks every message against OCPP's schemas.
 */
@ExtendWith(Running.class)
@EnabledIfSystemProperty(named = "example.python", matches = ".+")
class OcppExampleTest {
  /** The days mostly wait, so they run side by side. */
  @TestFactory
  Stream<DynamicTest> dayKeepsTheFuse(@TempDir Path folder) throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (String version : List.of("1.6", "2.0.1", "2.1")) {
      String key = Running.service.customer("", Running.ONE_CAR).key();
      Path log = folder.resolve(version);
      ProcessBuilder builder =
          new ProcessBuilder(
                  System.getProperty("example.python"),
                  Service.ROOT.resolve("examples/ocpp/chargers.py").toString(),
                  "--api",
                  Running.service.address + "/api/v1",
                  "--version",
                  version)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile());
      builder.environment().put("KEY", key);
      Process chargers = builder.start();
      tests.add(
          DynamicTest.dynamicTest(
              version, () -> check(version, key, chargers.waitFor(), Files.readString(log))));
    }
    return tests.stream();
  }

  private static void check(String version, String key, int exitCode, String output) {
    assertThat(exitCode).as(output).isZero();
    assertThat(output).containsPattern("At most (24\\.0|23\\.\\d) A");
    assertThat(output.contains(" -"))
        .as("A car discharges.\n" + output)
        .isEqualTo(version.equals("2.1"));

    String fleet = output.replaceAll("(?s).*The fleet is \\S+/(fleets/\\S+).*", "$1");
    for (String bay : List.of("bay-1", "bay-2", "bay-3")) {
      Service.Reply station = Running.service.get(key, fleet + "/stations/" + bay).is(200);
      assertThat(station.get("/protocol")).isEqualTo("ocpp" + version);
      assertThat(station.get("/accepts/unit")).isEqualTo(bay.equals("bay-1") ? "W" : "A");
      assertThat(station.get("/connectors/0/state")).isEqualTo("available");
      assertThat(station.get("/last_error/message")).isEmpty();
    }
  }
}
