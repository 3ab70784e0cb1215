package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as users have them, each with its right answer. */
class OrdinaryFilesTest {
  private static final Path CASES = Cli.ROOT.resolve("cli/src/test/resources/cases");

  @TempDir Path out;

  /** Plans a case: its sessions.csv and prices.csv, unless the options name other files. */
  private Cli plan(String name, String options) {
    Path folder = CASES.resolve(name);
    List<Object> words = new ArrayList<>(List.of("plan", "--json --out", out));
    if (options.isEmpty() || options.startsWith("--")) {
      words.add(folder.resolve("sessions.csv"));
    }
    if (!options.contains("--prices ") && Files.exists(folder.resolve("prices.csv"))) {
      words.addAll(List.of("--prices", folder.resolve("prices.csv")));
    }
    for (String word : options.split(" ", -1)) {
      words.add(word.matches(".*[.](csv|json|xlsx)") ? folder.resolve(word) : word);
    }
    return Cli.run(words.toArray());
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          delivered-beside-energy | ''                                        | energy_kwh | 30
          battery-size-as-energy  | --efficiency 100%                         | energy_kwh | 18.5
          amperes-as-kw           | max-power.csv                             | peak_kw    | 18.4
          amperes-as-kw           | max-power.csv                             | cost       | 3.16
          amperes-as-kw           | max-current.csv                           | peak_kw    | 18.4
          amperes-as-kw           | max-current.csv                           | cost       | 3.16
          tariff-months-ignored   | --prices starts.csv                       | cost       | 3
          tariff-months-ignored   | turn-of-month.csv --prices bands.csv      | cost       | 7
          meter-register-as-load  | --base-load total-import.csv              | peak_kw    | 4.5
          meter-register-as-load  | --base-load meter-reading.csv             | peak_kw    | 4.5
          duration-as-departure   | plug-in-duration.csv                      | cost       | 1
          duration-as-departure   | cable-removed.csv                         | cost       | 1
          duration-as-departure   | two-durations.csv                         | cost       | 1
          hour-columns            | --base-load wide-load.csv                 | peak_kw    | 7.5
          three-decimals          | --zone Europe/Berlin                      | energy_kwh | 17.5
          three-decimals          | --zone Europe/Berlin                      | cost       | 2.003
          series-cannot-be-chosen | --prices nodes.csv --prices-column SOUTH  | cost       | 0.5
          series-cannot-be-chosen | --prices nyiso.csv --prices-column N.Y.C. --zone America/New_York | cost | 0.5
          json-nested-prices      | --prices tibber.json                      | cost       | 2
          json-nested-prices      | --prices home-assistant.json              | cost       | 2
          json-nested-prices      | --prices in-cents.json                    | cost       | 0.2
          interval-end-only       | --prices interval-end.csv                 | cost       | 2
          interval-end-only       | --prices period-end.csv                   | cost       | 2
          interval-end-only       | --prices hour-ending.csv                  | cost       | 2
          times-not-recognised    | --prices hour-only.csv                    | cost       | 2
          times-not-recognised    | --prices ten-digits.csv                   | cost       | 2
          times-not-recognised    | --prices zone-name.csv                    | cost       | 2
          times-not-recognised    | --prices aest.csv                         | cost       | 2
          times-not-recognised    | --prices sas.csv                          | cost       | 2
          times-not-recognised    | --prices dotnet.csv                       | cost       | 2
          iso-dates-in-xlsx       | sessions.xlsx                             | cost       | 2
          ocpi-credit             | cdrs.json --max-power 11                  | energy_kwh | 12
          ocpi-credit             | sessions.json --max-power 11              | energy_kwh | 12
          """)
  void givesItsFigure(String name, String options, String figure, double expected) {
    assertThat(plan(name, options).exits(0).number("/" + figure)).isEqualTo(expected);
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          aemo-interval-end        | --zone Australia/Brisbane --prices-column RRP:AUD/MWh | 00:10 | 00:15 | 0.5
          aemo-interval-end        | --zone Australia/Sydney       | 00:10 | 00:15 | 0.5
          hour-columns             | --prices wide-prices.csv      | 11:00 | 12:00 | 2
          hour-columns             | --prices clock-columns.csv    | 11:00 | 12:00 | 2
          hour-columns             | --prices hour-number.csv      | 11:00 | 12:00 | 2
          start-off-the-price-grid | --start 2026-01-15T18:30      | 19:00 | 20:00 | 0.7
          start-off-the-price-grid | --start 2026-01-15T18:37      | 19:00 | 20:00 | 0.7
          start-off-the-price-grid | --start 2026-01-15T18:41:17   | 19:00 | 20:00 | 0.7
          half-hour-zone           | --zone Asia/Kolkata           | 19:00 | 20:00 | 0.7
          half-hour-zone           | --zone Australia/Adelaide     | 19:00 | 20:00 | 0.7
          half-hour-zone           | --zone Asia/Kathmandu         | 19:00 | 20:00 | 0.7
          json-other-shapes        | --prices keyed-by-time.json   | 11:00 | 12:00 | 2.1
          json-other-shapes        | --prices parallel-arrays.json | 11:00 | 12:00 | 2.1
          hour-ending-clock        | --zone America/Chicago        | 04:00 | 05:00 | 2
          """)
  void chargesAtTheCheapestTime(
      String name, String options, String fromUtc, String toUtc, double cost) {
    assertThat(plan(name, options).exits(0).number("/cost")).isEqualTo(cost);
    assertThat(utcClocks("schedules.csv", "start")).containsExactly(fromUtc);
    assertThat(utcClocks("schedules.csv", "end")).containsExactly(toUtc);
  }

  private List<String> utcClocks(String file, String column) {
    return Cli.column(out.resolve(file), column).stream()
        .map(
            time ->
                OffsetDateTime.parse(time)
                    .withOffsetSameInstant(ZoneOffset.UTC)
                    .toLocalTime()
                    .toString())
        .toList();
  }

  @ParameterizedTest(name = "{0} {1}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solar-as-load           | --base-load pv-power.csv | --generation
          solar-as-load           | --base-load solar.csv    | --generation
          amperes-as-kw           | amperes-alone.csv        | phases
          tariff-months-ignored   | --prices winter-only.csv | 2026-06-15
          series-cannot-be-chosen | --prices nyiso.csv       | N.Y.C.;--prices-column
          series-cannot-be-chosen | --prices nodes.csv       | NORTH;SOUTH;--prices-column
          """)
  void isRefused(String name, String options, String words) {
    plan(name, options).isRefused(words.split(";"));
  }

  @Test
  void negativeSolarIsStillGeneration() {
    Path solar =
        Cli.write(
            out.resolve("pv.txt"),
            "time,pv_power_kw\n2026-06-15T00:00Z,-2\n2026-06-15T12:00Z,-2\n");
    Cli alone = plan("solar-as-load", "").exits(0);
    Cli lowered =
        Cli.run("plan --json", CASES.resolve("solar-as-load/sessions.csv"), "--base-load", solar)
            .exits(0);
    assertThat(lowered.number("/peak_kw")).isEqualTo(alone.number("/peak_kw") - 2);
  }

  @Test
  void meterReadingsGiveTheirDifferences() {
    plan("meter-register-as-load", "--base-load total-import.csv --step 1h").exits(0);
    assertThat(Cli.numbers(out.resolve("aggregate.csv"), "power_kw"))
        .containsExactly(0.5, 3.5, 3.5, 0.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plug-in-duration.csv", "cable-removed.csv", "two-durations.csv"})
  void carLeavesWhenItIsUnplugged(String file) {
    plan("duration-as-departure", file).exits(0);
    assertThat(utcClocks("planned.csv", "departure")).containsExactly("14:00");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sessions.csv", "clock-set-later.csv"})
  void rowFromAChargerWithNoClockIsSkipped(String file) {
    assertThat(plan("arrival-in-1970", file).exits(0).number("/energy_kwh")).isEqualTo(15);
    assertThat(Cli.read(out.resolve("problems.csv"))).contains("3,b,skipped,", "1970");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"steve-table.csv", "steve-export.csv", "time-in-out.csv", "started-completed.csv"})
  void backOfficeExportsAreRead(String file) {
    assertThat(plan("back-office-names", file + " --max-power 11").exits(0).number("/peak_kw"))
        .isEqualTo(4.125);
    assertThat(Cli.numbers(out.resolve("planned.csv"), "energy_kwh")).containsExactly(10, 6.5);
  }

  @Test
  void stepThatBlursThePricesIsWarnedOf() {
    Cli blurred = plan("start-off-the-price-grid", "--start 2026-01-15T18:30 --step 1h").exits(0);
    assertThat(blurred.number("/cost")).isGreaterThan(0.7);
    assertThat(blurred.err()).contains("--step");
    assertThat(
            plan("start-off-the-price-grid", "--start 2026-01-15T18:30 --step 30m")
                .exits(0)
                .json()
                .get("warnings"))
        .isEmpty();
  }

  @Test
  void carsKeepTheirProfileIdsInANewPlan() {
    Map<String, Integer> before = profileIds("before.csv");
    Map<String, Integer> after = profileIds("after.csv");
    assertThat(after).containsAllEntriesOf(before).containsKey("a");
    assertThat(after.values()).doesNotHaveDuplicates();
  }

  private Map<String, Integer> profileIds(String file) {
    plan("ocpp-ids-change", file).exits(0);
    return Cli.run("ocpp --version 1.6", out)
        .exits(0)
        .out()
        .lines()
        .map(Cli::json)
        .collect(
            Collectors.toMap(
                line -> line.get("id").asText(),
                line -> line.findValue("chargingProfileId").asInt()));
  }

  @Test
  void noCurrentIsAboveTheChargersRating() {
    plan("ocpp-above-rating", "").exits(0);
    List<JsonNode> lines =
        Cli.run("ocpp --version 1.6 --unit A", out).exits(0).out().lines().map(Cli::json).toList();
    assertThat(lines.stream().flatMap(line -> line.findValues("limit").stream()))
        .allMatch(amperes -> amperes.asDouble() <= 32);
    JsonNode schedule = lines.get(0).findParent("chargingSchedulePeriod");
    JsonNode periods = schedule.get("chargingSchedulePeriod");
    double ampereSeconds = 0;
    for (int index = 0; index < periods.size(); index++) {
      JsonNode end =
          index + 1 < periods.size()
              ? periods.get(index + 1).get("startPeriod")
              : schedule.get("duration");
      ampereSeconds +=
          periods.get(index).get("limit").asDouble()
              * (end.asInt() - periods.get(index).get("startPeriod").asInt());
    }
    assertThat(ampereSeconds).isEqualTo(3620 * 32);
  }
}
