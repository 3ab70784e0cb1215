package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersionDetector;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OcppTest {
  private static final Instant NOON = Instant.parse("2026-01-15T12:00:00Z");

  @TempDir Path out;

  private void plan(String options) {
    Cli.runWithInput(
        Cli.run("generate --count 40 --seed 5").out(), "plan - --step 15m", options, "--out", out);
  }

  private static List<JsonNode> payloads(Cli run) {
    return run.exits(0).out().lines().map(Cli::json).toList();
  }

  /**
   * Replays the payloads as a charger would, adds the cars' power to each second, and returns the
   * kWh that they miss.
   */
  private double replay(List<JsonNode> lines, int mostPeriods, double[] loadKw) {
    var sessions = Cli.rows(out.resolve("planned.csv"));
    var runs = Cli.rows(out.resolve("schedules.csv"));
    assertThat(lines).hasSameSizeAs(sessions);
    double missingKwh = 0;
    for (int car = 0; car < lines.size(); car++) {
      var session = sessions.get(car);
      JsonNode schedule = lines.get(car).findParent("chargingSchedulePeriod");
      JsonNode periods = schedule.get("chargingSchedulePeriod");
      Instant start = Instant.parse(schedule.get("startSchedule").asText());
      int duration = schedule.get("duration").asInt();
      assertThat(lines.get(car).get("id").asText()).isEqualTo(session.getField("id"));
      assertThat(List.of(start, start.plusSeconds(duration)))
          .containsExactly(
              Instant.parse(session.getField("arrival")),
              Instant.parse(session.getField("departure")));
      assertThat(periods.size()).isBetween(1, mostPeriods);
      assertThat(periods.get(0).get("startPeriod").asInt()).isZero();
      double kwh = 0;
      for (int index = 0; index < periods.size(); index++) {
        JsonNode period = periods.get(index);
        double kwPerAmp = 0.23 * period.get("numberPhases").asInt();
        double limitKw =
            period.get("limit").asDouble()
                * (schedule.get("chargingRateUnit").asText().equals("A") ? kwPerAmp : 0.001);
        assertThat(period.get("limit").decimalValue().stripTrailingZeros().scale())
            .isLessThanOrEqualTo(1);
        assertThat(limitKw == 0 || limitKw >= 6 * kwPerAmp - 1e-9).as("%s", period).isTrue();
        double kw = Math.min(limitKw, Double.parseDouble(session.getField("max_power_kw")));
        int from = period.get("startPeriod").asInt();
        int to =
            index + 1 < periods.size()
                ? periods.get(index + 1).get("startPeriod").asInt()
                : duration;
        assertThat(to).isGreaterThan(from);
        kwh += kw * (to - from) / 3600;
        IntStream.range(from, to)
            .forEach(
                second -> loadKw[(int) Duration.between(NOON, start).toSeconds() + second] += kw);
      }
      double plannedKwh =
          runs.stream()
              .filter(run -> run.getField("id").equals(session.getField("id")))
              .mapToDouble(run -> Double.parseDouble(run.getField("energy_kwh")))
              .sum();
      assertThat(kwh).isLessThan(mostPeriods > 3 ? plannedKwh * 1.02 + 0.01 : Double.MAX_VALUE);
      missingKwh += plannedKwh - kwh > 5e-5 ? plannedKwh - kwh : 0;
    }
    return missingKwh;
  }

  @ParameterizedTest
  @CsvSource({
    "on-off,1.6,W,1024",
    "on-off,2.0.1,A,1024",
    "proportional,1.6,A,10",
    "proportional,2.0.1,W,3",
    "on-off,1.6,A,2",
    "on-off,1.6,W,1"
  })
  void replayGivesEachCarItsEnergy(String scheduler, String version, String unit, int periods) {
    plan("--scheduler " + scheduler);
    double[] loadKw = new double[86_400];
    Cli run =
        Cli.run(
            "ocpp", out, "--version " + version + " --unit " + unit + " --max-periods " + periods);
    assertThat(replay(payloads(run), periods, loadKw)).isZero();
    assertThat(run.err()).contains("connector 1", "TxDefaultProfile", "230 V");
    Matcher printed = Pattern.compile("peak is (\\d+\\.\\d\\d) kW").matcher(run.err());
    assertThat(printed.find()).as(run.err()).isTrue();
    // Tenths of an ampere give three decimals, so the peak can lie just between two roundings.
    assertThat(new BigDecimal(printed.group(1)))
        .isCloseTo(
            new BigDecimal(Arrays.stream(loadKw).max().orElseThrow())
                .setScale(9, RoundingMode.HALF_EVEN),
            within(new BigDecimal("0.005")));
  }

  @ParameterizedTest
  @CsvSource({"0,W,1024,0.5", "4.14,W,1024,0.05", "4.14,A,1024,5", "0,A,4,500"})
  void replayKeepsAHardLimitAtEverySecondAndReportsTheLoss(
      double minKw, String unit, int periods, double mostLostKwh) {
    plan("--limit 45 --hard-limit --min-power " + minKw);
    double[] loadKw = new double[86_400];
    Cli run = Cli.run("ocpp", out, "--version 1.6 --unit " + unit + " --max-periods " + periods);
    double lostKwh = replay(payloads(run), periods, loadKw);
    assertThat(Arrays.stream(loadKw).max().orElseThrow()).isBetween(30.0, 45 + 1e-5);
    assertThat(lostKwh).isLessThan(mostLostKwh);
    Matcher reported = Pattern.compile("get (\\S+) kWh less").matcher(run.err());
    assertThat(reported.find() ? Double.parseDouble(reported.group(1)) : 0)
        .isCloseTo(lostKwh, within(3e-3));
  }

  private void planWithTransaction(String transaction) {
    Cli.runWithInput(
            "id,arrival,departure,energy_kwh,max_power_kw,connector,transaction,phases\n"
                + "=a,2026-01-15T18:00,2026-01-15T20:00,6.9,11,2,"
                + transaction
                + ",1\nb,2026-01-15T21:00,2026-01-15T22:00,0,11,,,\n",
            "plan - --out",
            out)
        .exits(0);
  }

  @Test
  void columnsGiveTheConnectorTransactionAndPhases() {
    planWithTransaction("77");
    JsonNode line = payloads(Cli.run("ocpp", out, "--version 1.6 --unit A")).get(0);
    assertThat(line.toString())
        .contains(
            "\"id\":\"=a\"",
            "\"connectorId\":2",
            "\"transactionId\":77",
            "\"TxProfile\"",
            "[{\"startPeriod\":0,\"limit\":15,\"numberPhases\":1}]");
    Cli.write(out.resolve("schedules.csv"), "\uFEFF" + Cli.read(out.resolve("schedules.csv")));
    assertThat(payloads(Cli.run("ocpp", out, "--version 1.6 --unit A")))
        .hasSize(2)
        .startsWith(line);
    planWithTransaction("f3-x");
    Cli.run("ocpp", out, "--version 1.6").isRefused("f3-x", "whole number");
    Cli.run("ocpp", out, "--version 3").isRefused("1.6, 2.0.1");
    Cli.write(
        out.resolve("schedules.csv"),
        Cli.read(out.resolve("schedules.csv")).replace("T20:", "T23:"));
    Cli.run("ocpp", out, "--version 2.0.1").isRefused("schedules.csv, line 2");
  }

  @ParameterizedTest
  @CsvSource({
    "1.6,ocpp16_SetChargingProfile.json",
    "2.0.1,ocpp201_SetChargingProfileRequest.json",
    "2.1,ocpp21_SetChargingProfileRequest.json"
  })
  void payloadsFitTheOpenChargeAlliancesSchemas(String version, String file) {
    JsonSchema schema = schemaOrSkip(file);
    plan("");
    List<JsonNode> lines =
        new ArrayList<>(payloads(Cli.run("ocpp", out, "--unit A --version " + version)));
    planWithTransaction("77");
    lines.addAll(payloads(Cli.run("ocpp", out, "--version " + version)));
    assertThat(lines)
        .hasSize(42)
        .allSatisfy(line -> assertThat(schema.validate(line.get("payload"))).isEmpty());
    assertThat(schema.validate(lines.get(0))).isNotEmpty();
  }

  /**
   * The schemas are not ours to ship. Without the file, the calling test is reported as skipped.
   */
  static JsonSchema schemaOrSkip(String file) {
    Path path = Cli.ROOT.resolveSibling("shared/data/schemas").resolve(file);
    assumeTrue(Files.exists(path), "Skipped: the schema is not at " + path);
    JsonNode schema = Cli.json(Cli.read(path));
    return JsonSchemaFactory.getInstance(SpecVersionDetector.detect(schema)).getSchema(schema);
  }
}
