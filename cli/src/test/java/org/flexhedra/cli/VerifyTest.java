package org.flexhedra.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both checkers of a plan's folder: the command, and the script among the examples. */
class VerifyTest {
  private static final String PYTHON = System.getProperty("example.python", "");

  @TempDir Path folder;
  private Path plan;

  /**
   * The cheap hour takes 10 kWh at 0.1, and the next 4 at 0.2. So one more kWh costs 0.2 in both.
   */
  @BeforeEach
  void planTwoCars() {
    plan = folder.resolve("plan");
    Cli.write(
        folder.resolve("cars.csv"),
        """
        id,arrival,departure,energy_kwh,max_power_kw
        a,2026-01-15T18:00,2026-01-15T19:00,6,8
        b,2026-01-15T18:00,2026-01-15T21:00,8,8
        """);
    Cli.write(
        folder.resolve("prices.csv"),
        "time,price\n2026-01-15T18:00,0.1\n2026-01-15T19:00,0.2\n2026-01-15T20:00,0.4\n");
    planWith("--step 1h --scheduler proportional");
  }

  private void planWith(String options) {
    Cli.run(
            "plan",
            folder.resolve("cars.csv"),
            "--prices",
            folder.resolve("prices.csv"),
            "--limit 10",
            options,
            "--out",
            plan)
        .exits(0);
  }

  private Cli script() throws IOException {
    Process run =
        new ProcessBuilder(
                PYTHON, Cli.ROOT.resolve("examples/check_plan.py").toString(), plan.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(run.getInputStream().readAllBytes(), UTF_8);
    return new Cli(run.onExit().join().exitValue(), said, said);
  }

  @Test
  void planStatesItsPricesAndTheirBound() throws IOException {
    assertThat(Cli.column(plan.resolve("aggregate.csv"), "marginal_price"))
        .startsWith("0.2", "0.2");
    assertThat(
            Cli.json(Cli.read(plan.resolve("summary.json")))
                .at("/limit_values/0/saving_per_kw")
                .asDouble())
        .isEqualTo(0.1);
    assertThat(Cli.run("verify", plan, "--json").exits(0).number("/lower_bound")).isEqualTo(1.8);
    if (!PYTHON.isEmpty()) {
      assertThat(script().exits(0).out()).contains("less than 1.800000");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          schedules.csv | (?m)^(a,.*),6,6$         | $1,5.9,5.9       | less than it needs | wrong energy
          schedules.csv | (?m)^(a,.*),6,6$         | $1,9,9           | maximum power | wrong power
          schedules.csv | (?m)^(a,.*),6,6$         | $1,6,5           | power times its length | power times its length
          schedules.csv | a,(.{11})18(.{19})19     | a,$119$220       | outside the time | wrong time
          schedules.csv | (?m)^a,                  | c,               | "c" | wrong energy
          schedules.csv | b,(.{11})18(.{19})20     | b,$119$221       | power_kw | runs cost
          schedules.csv | id,start,end,power_kw,   | id;start;end;kw, | first line, "id;start | not as plan wrote it
          aggregate.csv | (?m)^([^,]*,[^,]*),10,   | $1,9,            | power_kw | power_kw is wrong
          planned.csv   | ,6,8,6,                  | ,7,8,7,          | less than it needs | wrong energy
          proof.csv     | (limit_kw.*),10          | $1,9.9           | above its limit | limit is broken
          proof.csv     | (limit_kw.*),10          | $1,10.1          | prove a gap of only | prove only
          proof.csv     | (?m),0.1$                | ,0.11            | cost | runs cost
          proof.csv     | (?m),0.4$                | ,0.15            | prove a gap of only | prove only
          proof.csv     | version,,,,1             | version,,,,3          | version | version
          aggregate.csv | (?m),0.2$                | ,0.19            | prove a gap of only | prove only
          aggregate.csv | (?m),0.2$                | ,NaN             | NaN | out of range
          aggregate.csv | (?m),0.2$                | ,1e16            | prove a gap of only | out of range
          summary.json  | "optimal"                | "fine"           | unknown status "fine" | only optimal
          summary.json  | "warnings"               | "hard_limit_room": [{"from": "2026-01-15T18:00:00Z", "to": "2026-01-15T21:00:00Z", "power_kw": 99}], "warnings" | above what its limit leaves | only optimal
          summary.json  | "objective_value": 1.8   | "objective_value": 1.7 | objective_value | runs cost
          """)
  void changedFolderIsRejected(
      String name, String old, String changed, String finding, String ofScript) throws IOException {
    String text = Cli.read(plan.resolve(name));
    assertThat(text).containsPattern(old);
    Cli.write(plan.resolve(name), text.replaceFirst(old, changed));

    assertThat(Cli.run("verify", plan).exits(3).out().replaceAll("\\s+", " "))
        .startsWith("Not verified.")
        .contains(finding);
    if (!PYTHON.isEmpty() && ofScript != null) {
      assertThat(script().exits(3).out()).contains(ofScript);
    }
  }

  @Test
  void dearStepThatNobodyUsesExcusesNoGap() throws IOException {
    Path proof = plan.resolve("proof.csv");
    Cli.write(proof, Cli.read(proof).replace(",0.4\n", ",1000000\n"));
    Cli.run("verify", plan).exits(0);
    Cli.write(proof, Cli.read(proof).replaceFirst("(limit_kw.*),10", "$1,14"));

    assertThat(Cli.run("verify", plan).exits(3).out()).contains("prove a gap of only");
    if (!PYTHON.isEmpty()) {
      assertThat(script().exits(3).out()).contains("prove only");
    }
  }

  @Test
  void carsThatALimitLeavesOnlySecondsAreVerified() {
    Cli.run("plan", folder.resolve("cars.csv"), "--limit 0.0003 --min-power 1.38 --out", plan);
    assertThat(Cli.run("verify", plan).exits(0).out()).contains("short");
  }

  /** The second car could take 8 kWh after the end, so the plan owes it nothing. */
  @Test
  void carThatLeavesAfterTheHorizonNeedsLessWithinIt() throws IOException {
    planWith("--end 2026-01-15T20:00");

    assertThat(Cli.run("verify", plan, "--json").exits(0).number("/lower_bound")).isEqualTo(0.6);
    if (!PYTHON.isEmpty()) {
      assertThat(script().exits(0).out()).contains("less than 0.600000");
    }
  }

  @Test
  void brokenHardLimitIsNamedOnThePlansClock() {
    planWith("--hard-limit --zone Asia/Tokyo");
    Path summary = plan.resolve("summary.json");
    Cli.write(summary, Cli.read(summary).replaceFirst("(\"power_kw\": ?)10", "$19.9"));

    assertThat(Cli.run("verify", plan).exits(3).out().replaceAll("\\s+", " "))
        .contains("the connection is 0.1 kW above its hard limit at 2026-01-15 18:00");
  }

  @Test
  void circuitThatTheProofLacksIsNamed() throws IOException {
    Path site = Cli.ROOT.resolve("examples/site");
    Cli.run(
            "plan",
            site.resolve("sessions.csv"),
            "--circuits",
            site.resolve("circuits.csv"),
            "--out",
            plan)
        .exits(0);
    Path loads = plan.resolve("circuits.csv");
    Cli.write(loads, Cli.read(loads).replaceFirst("\ngarage,", "\ncellar,"));

    assertThat(Cli.run("verify", plan).exits(3).out())
        .contains("circuits.csv, line 2: \"cellar\" is no circuit in proof.csv");
  }

  @Test
  void missingProofIsNotTakenForAge() throws IOException {
    Files.delete(plan.resolve("proof.csv"));
    assertThat(Cli.run("verify", plan).exits(3).out()).contains("proof.csv is missing");
    Cli.run("verify", folder).isRefused("no plan's folder");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1.0", "0.1.0-aef4817"})
  void folderOfAnEarlierReleaseIsTooOld(String release) {
    assertThat(
            Cli.run(
                    "verify",
                    Cli.ROOT.resolve("cli/src/test/resources/releases/" + release + "/plan"))
                .exits(3)
                .out())
        .contains("too old to hold a proof");
  }
}
