package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SitesTest {
  private static final Path CASES = Cli.ROOT.resolve("cli/src/test/resources/cases");
  private static final Path SITE = Cli.ROOT.resolve("examples/site");
  private static final String HOURS = "2026-06-15T10:00Z,%s\n2026-06-15T11:00Z,%s\n";

  @TempDir Path folder;

  private Cli plan(String name, Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "plan",
                    CASES.resolve(name + "/sessions.csv"),
                    "--prices",
                    CASES.resolve(name + "/prices.csv"),
                    "--json --out",
                    out()),
                Stream.of(options))
            .toArray());
  }

  private Path out() {
    return folder.resolve("out");
  }

  private Path file(String name, String text) {
    return Cli.write(folder.resolve(name), text);
  }

  /** One car on the circuit A, which needs 10 kWh in a dear hour and a cheap one. */
  private Cli planOneCar(Object... options) {
    Path log =
        file(
            "log.csv",
            "id,arrival,departure,energy_kwh,max_power_kw,circuit\n"
                + "a,2026-06-15T10:00Z,2026-06-15T12:00Z,10,11,A\n");
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "plan",
                    log,
                    "--prices",
                    file("prices.csv", "time,price_per_kwh\n" + HOURS.formatted(0.3, 0.1)),
                    "--json --out",
                    out()),
                Stream.of(options))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "flow", "facets", "direct"})
  void casesHaveTheirKnownAnswers(String method) {
    assertThat(
            plan(
                    "two-circuits",
                    "--method",
                    method,
                    "--circuits",
                    CASES.resolve("two-circuits/circuits.csv"))
                .exits(0)
                .number("/cost"))
        .isEqualTo(4.9);
    assertThat(Cli.column(out().resolve("circuits.csv"), "circuit"))
        .isNotEmpty()
        .doesNotContain("post-3");
    Cli sunny =
        plan(
                "solar-surplus",
                "--method",
                method,
                "--export-price 0.05 --generation",
                CASES.resolve("solar-surplus/generation.csv"))
            .exits(0);
    assertThat(List.of(sunny.number("/cost"), sunny.number("/generation_used_kwh")))
        .containsExactly(0.95, 7.0);
    assertThat(out().resolve("circuits.csv")).doesNotExist();
    Cli small =
        plan(
                "one-circuit-too-small",
                "--method",
                method,
                "--circuits",
                CASES.resolve("one-circuit-too-small/circuits.csv"))
            .exits(3);
    assertThat(small.number("/shortfall_kwh")).isEqualTo(12);
    assertThat(small.json().at("/congestion/circuit").asText()).isEqualTo("shed");
    assertThat(small.err()).contains("\"shed\" is too small from");
    assertThat(Cli.column(out().resolve("problems.csv"), "id")).containsExactly("a", "b");
  }

  @Test
  void peakSoFarIsUsed() {
    assertThat(plan("peak-already-paid", "--demand-charge 1 --peak-so-far 8").number("/cost"))
        .isEqualTo(9.6);
    assertThat(plan("peak-already-paid", "--demand-charge 1").number("/cost")).isEqualTo(6);
  }

  @Test
  void whatWorksOnAnAggregateSaysThatItHoldsNoCircuits() {
    Path wiring = file("wiring.csv", "circuit,parent,limit_kw\nA,,7\n");
    planOneCar("--method split --circuits", wiring).isRefused("split", "no circuits", "flow");
    Cli.run("optimise x.json --circuits", wiring).isRefused("are given to flexhedra aggregate");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "circuit,parent,limit_kw\nA,1,\n1,,7\n",
        "Wiring of the depot\nName;Fed by;Limit (W)\nA;;7000\n",
        "Stromkreis;Grenze (kW)\nA;7,0\n",
        "[{\"circuit\": \"B\", \"limit_kw\": 7}, {\"circuit\": \"A\", \"parent\": \"B\","
            + " \"limit_kw\": null}]"
      })
  void wiringIsReadInItsUsualForms(String text) {
    assertThat(planOneCar("--circuits", file("wiring", text)).exits(0).number("/cost"))
        .isEqualTo(1.6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "A,,7/A,,8|line 3|twice",
        "A,B,7/B,C,7/C,B,7|line 3|cycle",
        "A,A,7|line 2|cycle",
        "A,Z,7|line 2|no circuit",
        "A,,-7|line 2|from 0 up",
        "A,,7/,,50|line 3|--limit",
        "A,,7,5|line 2|4 fields",
        "A,,lots|line 2|leave the cell empty",
        "B,,7|line 2|not in --circuits"
      })
  void faultyWiringIsRefusedWithItsLine(String rows, String line, String wayOut) {
    planOneCar(
            "--circuits",
            file("wiring.csv", "circuit,parent,limit_kw\n" + rows.replace('/', '\n') + "\n"))
        .isRefused(line, wayOut);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"circuit,parent,limit_kva|7.36", "circuit,above,limit_kw|the parent"})
  void wiringThatCouldBeMisreadIsRefused(String header, String words) {
    planOneCar("--circuits", file("wiring.csv", header + "\nA,,32\n")).isRefused(words);
  }

  @Test
  void treeHasItsBounds() {
    IntFunction<Path> chain =
        depth ->
            file(
                "wiring.csv",
                "circuit,parent,limit_kw\nc1,,7\nA,c"
                    + (depth - 1)
                    + ",\n"
                    + IntStream.range(2, depth)
                        .mapToObj(at -> "c" + at + ",c" + (at - 1) + ",8\n")
                        .collect(Collectors.joining()));
    assertThat(planOneCar("--circuits", chain.apply(32)).exits(0).number("/cost")).isEqualTo(1.6);
    planOneCar("--circuits", chain.apply(33)).isRefused("line 3", "more than 32");
    IntFunction<Path> flat =
        count ->
            file(
                "wiring.csv",
                "circuit,parent,limit_kw\nA,,7\n"
                    + IntStream.range(1, count)
                        .mapToObj(at -> "c" + at + ",,8\n")
                        .collect(Collectors.joining()));
    assertThat(planOneCar("--circuits", flat.apply(100_000)).exits(0).number("/cost"))
        .isEqualTo(1.6);
    planOneCar("--circuits", flat.apply(100_001)).isRefused("line 100002", "100,000");
  }

  @Test
  void circuitsLoadAndLimitCountInAllAboveIt() {
    Path series = file("series.csv", "time,load_kw,cap_kw\n" + HOURS.formatted("1,20", "2,6"));
    Cli run =
        planOneCar(
                "--circuits",
                file("wiring.csv", "circuit,parent,limit_kw\n=top,,50\nA,=top,\n"),
                "--circuit-load A=" + series,
                "--circuit-limit A=" + series,
                "--circuit-limit-column A=cap")
            .exits(0);
    assertThat(Cli.numbers(out().resolve("circuits.csv"), "power_kw")).containsExactly(7, 6, 7, 6);
    assertThat(Cli.column(out().resolve("circuits.csv"), "circuit"))
        .containsExactly("'=top", "'=top", "A", "A");
    assertThat(run.number("/peak_kw")).isEqualTo(7);
    planOneCar("--circuit-load Z=3").isRefused("\"Z\"", "--circuits");
    planOneCar("--circuit-load", series).isRefused("NAME=");
  }

  @Test
  void generationAndExportPricesFindTheirOwnColumns() {
    Path meter =
        file("meter.csv", "time,load_kw,export_kw,solar_kw\n" + HOURS.formatted("1,7,8", "1,0,0"));
    Path tariff =
        file(
            "tariff.csv",
            "time,import_price_per_kwh,export_price_per_kwh\n"
                + HOURS.formatted("0.3,0.05", "0.1,0.05"));
    assertThat(planOneCar("--generation", meter, "--export-price", tariff).number("/cost"))
        .isEqualTo(0.6);
    assertThat(planOneCar("--generation", meter).err())
        .contains("feeds in 8 kWh", "--export-price");
    planOneCar("--generation", file("load.csv", "time,load_kw\n" + HOURS.formatted(1, 2)))
        .isRefused("does not seem to be the generation");
    planOneCar("--generation", file("sun.csv", "time,solar_kw\n" + HOURS.formatted(-1, -2)))
        .isRefused("negative", "--base-load");
  }

  @Test
  void payloadsKeepEveryCircuitUnderAHardLimit() {
    Cli.run(
            "plan",
            SITE.resolve("sessions.csv"),
            "--circuits",
            SITE.resolve("circuits.csv"),
            "--hard-limit --scheduler proportional --circuit-limit yard=24 --out",
            out())
        .exits(0);
    Map<String, String> circuitOf =
        Cli.rows(SITE.resolve("sessions.csv")).stream()
            .collect(Collectors.toMap(row -> row.getField("id"), row -> row.getField("circuit")));
    Map<String, TreeMap<Long, Double>> changes = new HashMap<>();
    Cli.run("ocpp", out(), "--version 1.6")
        .exits(0)
        .out()
        .lines()
        .map(Cli::json)
        .forEach(
            line -> {
              JsonNode schedule = line.at("/payload/csChargingProfiles/chargingSchedule");
              long start = Instant.parse(schedule.get("startSchedule").asText()).getEpochSecond();
              TreeMap<Long, Double> own =
                  changes.computeIfAbsent(
                      circuitOf.get(line.get("id").asText()), name -> new TreeMap<>());
              double watts = 0;
              for (JsonNode period : schedule.get("chargingSchedulePeriod")) {
                own.merge(
                    start + period.get("startPeriod").asLong(),
                    period.get("limit").asDouble() - watts,
                    Double::sum);
                watts = period.get("limit").asDouble();
              }
              own.merge(start + schedule.get("duration").asLong(), -watts, Double::sum);
            });
    Map.of("row-a", 44_000, "row-b", 35_000, "yard", 24_000)
        .forEach(
            (name, limit) -> {
              double[] watts =
                  changes.get(name).values().stream().mapToDouble(change -> change).toArray();
              Arrays.parallelPrefix(watts, Double::sum);
              assertThat(Arrays.stream(watts).max().orElseThrow())
                  .isBetween(0.5 * limit, limit + 1e-3);
            });
  }

  @Test
  void readmesFirstCommandHasNoWarning() {
    String command =
        Cli.read(Cli.ROOT.resolve("README.md"))
            .lines()
            .filter(line -> line.startsWith("./flexhedra "))
            .findFirst()
            .orElseThrow();
    assertThat(
            Cli.run(
                    command
                        .substring("./flexhedra ".length())
                        .replace("examples/", Cli.ROOT + "/examples/")
                        .replace("--out plan", "--json"))
                .exits(0)
                .json()
                .get("warnings"))
        .isEmpty();
  }

  @Test
  void fuseThatLeavesACarShortIsNamed() {
    assertThat(
            planOneCar(
                    "--hard-limit --min-power 8 --limit 50 --circuits",
                    file("wiring.csv", "circuit,parent,limit_kw\nA,,7\n"))
                .exits(3)
                .err())
        .contains("10 kWh found no room from", "limit on the circuit \"A\"")
        .doesNotContain("--limit");
  }

  @Test
  void nestedWiringIsRefused() {
    planOneCar(
            "--circuits",
            file(
                "wiring",
                "[{\"circuit\": \"A\", \"limit_kw\": 9, \"children\": [{\"circuit\": \"B\","
                    + " \"limit_kw\": 1}]}]"))
        .isRefused("one flat list");
  }
}
