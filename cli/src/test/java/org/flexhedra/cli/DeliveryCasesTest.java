package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plans that were once called safe or optimal and were not, each with its right answer. */
class DeliveryCasesTest {
  private static final Path CASES = Cli.ROOT.resolve("cli/src/test/resources/cases");

  @TempDir Path folder;

  /** Plans a case's log into a new folder. A word that ends in .csv names a file of the case. */
  private Cli plan(String name, String out, String options, Object... more) {
    List<Object> words = new ArrayList<>(List.of("plan"));
    for (String word : options.split(" ", -1)) {
      words.add(word.endsWith(".csv") ? CASES.resolve(name).resolve(word) : word);
    }
    words.addAll(List.of(more));
    words.addAll(List.of("--json --out", folder.resolve(out)));
    return Cli.run(words.toArray());
  }

  private List<NamedCsvRecord> runs(String out, String id) {
    return Cli.rows(folder.resolve(out).resolve("schedules.csv")).stream()
        .filter(row -> row.getField("id").equals(id))
        .toList();
  }

  private double energyKwh(String out, String id) {
    return runs(out, id).stream()
        .mapToDouble(row -> Double.parseDouble(row.getField("energy_kwh")))
        .sum();
  }

  @Test
  void newcomerGetsItsShareOfALimitThatIsTooLow() {
    String options = " --prices 0.25 --limit 11 --hard-limit";
    plan("newcomer-starves", "first", "one.csv" + options).exits(0);
    plan("newcomer-starves", "second", "two.csv" + options, "--previous", folder.resolve("first"))
        .exits(3);

    assertThat(energyKwh("second", "a")).isCloseTo(22, within(1e-5));
    assertThat(energyKwh("second", "b")).isCloseTo(22, within(1e-5));
  }

  @Test
  void payloadsKeepAHardExportLimit() {
    plan(
            "profiles-export",
            "plan",
            "sessions.csv --prices 0.3 --step 1h --limit 11 --export-limit 0 --hard-limit --wear"
                + " 0.01")
        .exits(0);
    Cli payloads = Cli.run("ocpp", folder.resolve("plan"), "--version 2.1").exits(0);

    double[] siteKw = new double[3600];
    Map<String, Double> kwh = new HashMap<>();
    for (JsonNode line : payloads.out().lines().map(Cli::json).toList()) {
      JsonNode schedule = line.at("/payload/chargingProfile/chargingSchedule/0");
      long origin =
          Duration.between(
                  Instant.parse("2026-01-15T12:00:00Z"),
                  OffsetDateTime.parse(schedule.get("startSchedule").asText()).toInstant())
              .toSeconds();
      double[] kw = new double[3600];
      for (JsonNode period : schedule.get("chargingSchedulePeriod")) {
        double watts = period.path(period.has("setpoint") ? "setpoint" : "limit").asDouble();
        int from = (int) Math.max(0, origin + period.get("startPeriod").asLong());
        Arrays.fill(kw, from, 3600, watts / 1000);
      }
      Arrays.setAll(siteKw, second -> siteKw[second] + kw[second]);
      kwh.put(line.get("id").asText(), Arrays.stream(kw).sum() / 3600);
    }
    assertThat(Arrays.stream(siteKw).min().orElseThrow()).isGreaterThanOrEqualTo(0);
    assertThat(kwh.get("taker")).isCloseTo(3, within(1e-3));
    assertThat(kwh.get("giver")).isLessThan(-2);
    assertThat(payloads.err()).contains("kWh less than planned", "--min-power");
  }

  @Test
  void payloadsThatCannotMatchABatteryAreRefused() {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            """
            id,arrival,departure,energy_kwh,max_power_kw,phases
            van,2026-01-15T12:00Z,2026-01-15T13:00Z,3,11,3
            """);
    Path store =
        Cli.write(
            folder.resolve("store.csv"),
            "id,battery_kwh,soc,target_soc,max_power_kw\nstore,20,80,0,3\n");
    String options = "--prices 0.3 --step 1h --limit 11 --export-limit 0 --hard-limit --wear 0.01";
    Path out = folder.resolve("plan");
    Cli.run("plan", log, "--batteries", store, options, "--out", out).exits(0);

    // The battery gives 3 kW for the whole hour. At 6 A, the van would be full after 43 minutes.
    Cli.run("ocpp", out, "--version 2.1").isRefused("hard limit", "--min-power 4.14");

    Cli.run("plan", log, "--batteries", store, options, "--min-power 4.14 --out", out).exits(0);
    Cli.run("ocpp", out, "--version 2.1").exits(0);
  }

  @Test
  void limitThatChangesAtOddSecondsHoldsAtEachOfThem() {
    String options = "sessions.csv --prices prices.csv --limit limit.csv --step 30m";
    Cli hard = plan("limit-at-odd-seconds", "plan", options + " --hard-limit").exits(0);

    // Before 20:00, 135 minutes at 10 kW and 45 at 2 kW cost 0.1. The other 6 kWh cost 0.3.
    assertThat(hard.number("/cost")).isCloseTo(24 * 0.1 + 6 * 0.3, within(1e-6));
    assertThat(runs("plan", "a"))
        .extracting(
            row ->
                row.getField("start") + " " + row.getField("end") + " " + row.getField("power_kw"))
        .contains("2026-01-15T18:07:13Z 2026-01-15T18:52:13Z 2");
    assertThat(Cli.run("verify", folder.resolve("plan")).exits(0).out())
        .contains("hold at every second")
        .doesNotContain("averaged");

    // The same energy in each step, with the slow run a second late.
    Path schedules = folder.resolve("plan/schedules.csv");
    Cli.write(
        schedules,
        Cli.read(schedules).replace("18:07:13", "18:07:14").replace("18:52:13", "18:52:14"));
    assertThat(Cli.run("verify", folder.resolve("plan")).exits(3).out()).contains("Not verified");
  }

  @Test
  void noStepIsAdvisedThatWouldAverageALimit() {
    String options = "sessions.csv --prices prices.csv --limit limit.csv --step 30m";
    assertThat(plan("limit-at-odd-seconds", "odd", options).exits(0).err())
        .contains("changes within a step, first at 2026-01-15 18:07:13 UTC", "--hard-limit")
        .doesNotContain("--step");

    Path onMinutes =
        Cli.write(
            folder.resolve("minutes.csv"),
            Cli.read(CASES.resolve("limit-at-odd-seconds/limit.csv"))
                .replace("07:13", "10:00")
                .replace("52:13", "50:00"));
    String prices = "sessions.csv --prices prices.csv --step ";
    assertThat(plan("limit-at-odd-seconds", "long", prices + "30m", "--limit", onMinutes).err())
        .contains("set --step 10m");
    assertThat(plan("limit-at-odd-seconds", "short", prices + "10m", "--limit", onMinutes).err())
        .doesNotContain("changes within a step");
  }

  @Test
  void rowThatIsASecondShortOfWholeMinutesEndsWhereTheNextStarts() {
    Path limit =
        Cli.write(
            folder.resolve("rows.csv"),
            """
            start,end,power_kw
            2026-01-15T17:00:00Z,2026-01-15T18:07:13Z,100
            2026-01-15T18:07:13Z,2026-01-15T18:52:12Z,2
            2026-01-15T18:52:12Z,2026-01-15T23:00:00Z,100
            """);
    String options = "sessions.csv --prices prices.csv --step 30m --hard-limit";
    plan("limit-at-odd-seconds", "plan", options, "--limit", limit).exits(0);

    assertThat(runs("plan", "a"))
        .extracting(row -> row.getField("end"))
        .contains("2026-01-15T18:52:12Z");
    Path log = CASES.resolve("limit-at-odd-seconds/sessions.csv");
    assertThat(Cli.run("simulate", log, "--limit", limit).err()).contains("changes within a step");
  }

  @Test
  void replayFollowsAHardLimitWithinItsSteps() {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            """
            id,arrival,departure,energy_kwh,max_power_kw
            a,2026-01-15T18:00Z,2026-01-15T19:00Z,10,10
            """);
    Cli replay =
        Cli.run(
            "simulate",
            log,
            "--prices 0.2 --step 30m --hard-limit --json --limit",
            CASES.resolve("limit-at-odd-seconds/limit.csv"));

    // A quarter of an hour at 10 kW, and three quarters at 2 kW.
    assertThat(replay.number("/rolling/energy_kwh")).isCloseTo(4, within(1e-6));
  }

  @Test
  void runsAtTheMinimumPowerEndOnTheirEnergy() {
    plan(
        "own-plan-rejected",
        "plan",
        "sessions.csv --prices prices.csv --zone Europe/Berlin --start 2026-01-15T12:00 --end"
            + " 2026-01-16T00:00 --step 30m --base-load base-load.csv --limit 54.1"
            + " --hard-limit --min-power 4.14");

    assertThat(energyKwh("plan", "c3")).isCloseTo(0.74, within(1e-5));
    Cli.run("verify", folder.resolve("plan")).exits(0);
  }

  @Test
  void batteryDischargesForACarThatWouldGoShort() {
    Cli run =
        plan(
                "battery-stands-idle",
                "plan",
                "sessions.csv --zone Europe/Berlin --start 2026-03-28T18:00 --end 2026-03-29T07:00"
                    + " --step 30m --base-load base-load.csv --limit 6 --batteries batteries.csv"
                    + " --wear 0.05 --hard-limit --min-power 4.14")
            .exits(0);

    assertThat(run.number("/shortfall_kwh")).isZero();
    Cli.run("verify", folder.resolve("plan")).exits(0);
  }
}
