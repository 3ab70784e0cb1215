package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.JsonSchema;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DischargingTest {
  private static final Path CASES = Cli.ROOT.resolve("cli/src/test/resources/cases");
  private static final String STAY = "a,2026-06-15T10:00Z,2026-06-15T14:00Z,10,";

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Cli plan(Path log, String pricesOf, Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "plan",
                    log,
                    "--prices",
                    CASES.resolve(pricesOf + "/prices.csv"),
                    "--efficiency 90% --json --out",
                    out()),
                Stream.of(options))
            .toArray());
  }

  private Cli plan(String name, Object... options) {
    return plan(CASES.resolve(name + "/sessions.csv"), name, options);
  }

  /** One car with these further columns, at the prices of sell-the-peak. */
  private Cli planCar(String header, String cells, Object... options) {
    return plan(
        Cli.write(
            folder.resolve("log.csv"),
            "id,arrival,departure,max_power_kw," + header + "\n" + STAY + cells + "\n"),
        "sell-the-peak",
        options);
  }

  private Cli planBatteries(String text) {
    return plan(
        "battery-beats-the-limit",
        "--limit 10 --start 2026-06-15T10:00Z --end 2026-06-15T14:00Z --batteries",
        Cli.write(folder.resolve("batteries"), text.replace('/', '\n') + "\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "direct", "direct --solver clarabel"})
  void casesHaveTheirKnownAnswers(String method) {
    Cli.assumeSolver(method);
    Cli peak = plan("sell-the-peak", "--wear 0.05 --method", method).exits(0);
    assertThat(
            List.of(
                peak.number("/cost"), peak.number("/discharged_kwh"), peak.number("/wear_cost")))
        .containsExactly(-2.383333, 9.0, 0.45);
    assertThat(peak.number("/without_discharging/cost")).isEqualTo(0.555556);
    assertThat(Cli.numbers(out().resolve("schedules.csv"), "soc")).endsWith(60);
    Cli narrow = plan("spread-below-the-wear", "--wear 0.05 --method", method).exits(0);
    assertThat(List.of(narrow.number("/cost"), narrow.number("/discharged_kwh")))
        .containsExactly(1.111111, 0.0);
    assertThat(plan("arrives-nearly-empty", "--method", method).exits(0).number("/cost"))
        .isEqualTo(-2.388889);
    Cli full = plan("full-at-negative-prices", "--method", method).exits(0);
    assertThat(full.json().get("status").asText()).isEqualTo("feasible");
    assertThat(full.number("/gap")).isCloseTo(0.38, within(2e-3));
    assertThat(full.err()).contains("fixed to one direction");
    assertThat(Cli.rows(out().resolve("schedules.csv"))).isEmpty();
    Cli served =
        plan(
                "battery-beats-the-limit",
                "--limit 10 --start 2026-06-15T10:00Z --end 2026-06-15T14:00Z --method",
                method,
                "--batteries",
                CASES.resolve("battery-beats-the-limit/batteries.csv"))
            .exits(0);
    assertThat(
            List.of(
                served.number("/cost"),
                served.number("/without_discharging/shortfall_kwh"),
                served.number("/sessions/read")))
        .containsExactly(6.444444, 18.0, 1.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "battery_kwh,soc,target_soc|50,50,60|--max-discharge 9 --wear 0.05|-2.383333",
        "battery_kwh,soc,target_soc,max_discharge_kw|50,50,60,0|--max-discharge 9|0.555556",
        "battery_kwh,soc,target_soc,Discharge power (W),wear_per_kwh|50,0.5,0.6,9000,0.05|--wear"
            + " 9|-2.383333",
        "energy_kwh,battery_kwh,soc,target_soc,v2g_kw|5.5555556,50,50,99,9|--wear 0.05|-2.383333",
        "battery_kwh,soc,max_discharge_kw|50,50,9|--strict|-3.388889",
        "battery_kwh,soc,min_soc,max_soc,max_discharge_kw|50,50,40,50,9|--strict|-1.694444",
        "battery_kwh,soc,min_soc_limit,max_soc,max_discharge_kw|50,50,40,50,9|--strict|-1.694444",
        "battery_kwh,soc,discharge_limit_pct,soc_limit,max_discharge_kw|50,50,40,50,9|--strict|-1.694444",
        "battery_kwh,soc,soc_lower_limit,max_soc,max_discharge_kw|50,50,40,50,9|--strict|-1.694444",
        "battery_kwh,soc,max_soc,max_discharge_kw|50,50,50,9|--min-soc 40%|-1.694444",
        "battery_kwh,soc,target_soc,discharged_kw|50,50,60,9|--strict|0.555556",
        "energy_kwh,battery_kwh,soc|5,lots,full|--strict|0.5",
      })
  void columnsAndOptionsSayWhatMayBeGivenBack(
      String header, String cells, String options, double cost) {
    assertThat(planCar(header, cells, options).exits(0).number("/cost")).isEqualTo(cost);
  }

  @Test
  void whatCannotDischargeIsSaid() {
    assertThat(planCar("energy_kwh,max_discharge_kw", "5,9").exits(0).err())
        .contains("line 2", "They only charge");
    assertThat(Cli.read(out().resolve("schedules.csv")))
        .startsWith("id,start,end,power_kw,energy_kwh\n");
    planCar("battery_kwh,soc,max_discharge_kw", "50,50,-9", "--strict")
        .isRefused("-9 kW is negative");
    assertThat(planCar("energy_kwh,battery_kwh,soc,max_discharge_kw", "20,50,91,9").exits(0).err())
        .contains("room for only 5 kWh");
    assertThat(
            planCar("battery_kwh,soc,v2g,round_trip_efficiency", "50,50,no,81", "--max-discharge 9")
                .err())
        .contains("not used", "v2g", "round_trip_efficiency");
    planCar("battery_kwh,soc,wear_ct_per_kwh", "50,50,5", "--max-discharge 9 --column wear=wear_ct")
        .isRefused("0.05 for 5 cents");
    plan("sell-the-peak", "--method flow").isRefused("cannot plan discharging", "interior");
    plan("sell-the-peak", "--signal 3 --norm 3").isRefused("--norm 3", "1, 2 or inf");
    plan("sell-the-peak", "--step 5s").isRefused("2,880", "--step", "simulate");
    plan("sell-the-peak", "--export-limit -1").isRefused("--export-limit");
    Path log = CASES.resolve("sell-the-peak/sessions.csv");
    Cli.run("aggregate", log, "--max-discharge 7").isRefused("no discharging", "flexhedra plan");
    assertThat(Cli.run("aggregate", log, "--out", folder.resolve("fleet.json")).exits(0).err())
        .contains("holds no discharging");
    assertThat(Cli.run("check", log, "--signal -1").err()).contains("holds no discharging");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Name;Kapazität (kWh);SoC (%);Max. Leistung (kW)/store;40,0;50;20",
        "battery,capacity_wh,soc,power_w/store,40000,0.5,20000",
        "[{\"id\": \"store\", \"battery_kwh\": 40, \"soc\": 50, \"max_power_kw\": 20}]"
      })
  void batteriesAreReadInTheirUsualForms(String text) {
    assertThat(planBatteries(text).exits(0).number("/cost")).isEqualTo(6.444444);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,battery_kwh,soc,max_power_kw/s,40,150,20|line 2|from 0 to 100",
        "id,battery_kwh,soc,max_power_kw/s,0,50,20|line 2|not above 0",
        "id,battery_kwh,soc,max_power_kw/s,40,50,20/s,40,50,20|line 3|twice",
        "id,battery_kwh,soc,max_power_kw/s,40,50,20/Total,40,50,20|line 3|the sum",
        "id,battery_kwh,soc,max_power_kw/a,40,50,20|\"a\"|a session",
        "id,battery_kwh,max_power_kw/s,40,20|state of charge|id,battery_kwh,soc,max_power_kw"
      })
  void faultyBatteriesAreRefused(String text, String place, String cause) {
    planBatteries(text).isRefused(place, cause);
  }

  /** Plans 40 cars that discharge, beside a battery, and returns the cars' file. */
  private Path planDischargingFleet() {
    Path log =
        Cli.write(
            folder.resolve("v2g.csv"),
            Cli.run("generate --profile v2g --count 40 --zone UTC").exits(0).out());
    Path store =
        Cli.write(folder.resolve("store.csv"), "id,battery_kwh,soc,max_power_kw\nstore,50,50,20\n");
    Cli.run(
            "plan",
            log,
            "--prices",
            Cli.ROOT.resolve("examples/tariff.csv"),
            "--zone UTC --limit 60 --batteries",
            store,
            "--out",
            out())
        .exits(0);
    return log;
  }

  private List<JsonNode> payloads(int mostPeriods) {
    return Cli.run("ocpp", out(), "--version 2.1 --max-periods " + mostPeriods)
        .exits(0)
        .out()
        .lines()
        .map(Cli::json)
        .toList();
  }

  @Test
  void payloadsKeepEachCarInItsBandAndOnlyTheNewestVersionHasThem() {
    Path log = planDischargingFleet();
    Cli.run("ocpp", out(), "--version 2.0.1").isRefused("discharges", "--version 2.1");
    Cli.run("ocpp", out(), "--version 2.1 --unit A").isRefused("--unit W");
    Map<String, NamedCsvRecord> cars =
        Cli.rows(log).stream().collect(Collectors.toMap(row -> row.getField("id"), row -> row));
    for (int periods : new int[] {1024, 6}) {
      List<JsonNode> lines = payloads(periods);
      assertThat(lines).hasSize(40).anyMatch(line -> line.findValue("setpoint") != null);
      lines.forEach(
          line ->
              assertReplayHolds(
                  line.at("/payload/chargingProfile/chargingSchedule/0"),
                  cars.get(line.get("id").asText()),
                  periods));
    }
  }

  @Test
  void dischargingPayloadsFitTheOpenChargeAlliancesSchema() {
    JsonSchema schema = OcppTest.schemaOrSkip("ocpp21_SetChargingProfileRequest.json");
    planDischargingFleet();
    for (int periods : new int[] {1024, 6}) {
      assertThat(payloads(periods))
          .hasSize(40)
          .allSatisfy(line -> assertThat(schema.validate(line.get("payload"))).isEmpty());
    }
  }

  private static void assertReplayHolds(JsonNode schedule, NamedCsvRecord car, int mostPeriods) {
    ToDoubleFunction<String> own = column -> Double.parseDouble(car.getField(column));
    JsonNode periods = schedule.get("chargingSchedulePeriod");
    assertThat(periods.size()).isLessThanOrEqualTo(mostPeriods);
    double soc = own.applyAsDouble("soc");
    for (int index = 0; index < periods.size(); index++) {
      JsonNode period = periods.get(index);
      long seconds =
          (index + 1 < periods.size()
                      ? periods.get(index + 1).get("startPeriod")
                      : schedule.get("duration"))
                  .asLong()
              - period.get("startPeriod").asLong();
      boolean gives = period.get("operationMode").asText().equals("CentralSetpoint");
      double kw =
          gives
              ? period.get("setpoint").asDouble() / 1000 / 0.95
              : 0.95
                  * Math.min(
                      own.applyAsDouble("max_power_kw"), period.get("limit").asDouble() / 1000);
      soc += kw * seconds / 36 / own.applyAsDouble("battery_kwh");
      assertThat(soc).isBetween(20 - 0.01, 100 + 0.01);
    }
    assertThat(soc).isGreaterThan(own.applyAsDouble("target_soc") - 0.01);
  }

  @Test
  void whatWasPlannedCanBePlannedAgain() {
    double cost =
        plan("arrives-nearly-empty", "--wear 0.01 --min-soc 70%").exits(0).number("/cost");
    Path planned = Cli.write(folder.resolve("planned.csv"), Cli.read(out().resolve("planned.csv")));
    assertThat(
            Cli.run(
                    "plan",
                    planned,
                    "--json --prices",
                    CASES.resolve("arrives-nearly-empty/prices.csv"))
                .number("/cost"))
        .isEqualTo(cost);
    assertThat(Cli.read(out().resolve("report.html")))
        .contains("Discharging earned", "Without discharging");
  }
}
