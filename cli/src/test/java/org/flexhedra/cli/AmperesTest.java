package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits in amperes, from the files that state them to the folder that proves them. */
class AmperesTest {
  private static final Path THREE_LINES =
      Cli.ROOT.resolve("cli/src/test/resources/cases/three-lines");
  private static final Path CAR_PARK = THREE_LINES.resolveSibling("car-park");
  private static final double ALL_AT_ONCE = 1.104;
  private static final double IN_TURNS = 3.312;

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Path file(String name, String text) {
    return Cli.write(folder.resolve(name), text);
  }

  private Cli plan(Path log, Path prices, Object... options) {
    return Cli.run(
        Stream.concat(
                Stream.of("plan", log, "--prices", prices, "--json --out", out()),
                Stream.of(options))
            .toArray());
  }

  private Cli planThree(Path log, Object... options) {
    return plan(log, THREE_LINES.resolve("prices.csv"), options);
  }

  private Cli planThree(String log, Object... options) {
    return planThree(THREE_LINES.resolve(log + ".csv"), options);
  }

  private Cli planCarPark(String options) {
    return plan(
        CAR_PARK.resolve("sessions.csv"),
        CAR_PARK.resolve("prices.csv"),
        "--circuits",
        CAR_PARK.resolve("circuits.csv"),
        "--start 2026-03-02T07:00 --end 2026-03-02T19:00 --step 15m",
        options);
  }

  /** Three cars of 16 A on one phase, each of which needs an hour, with one more column. */
  private Path threeCars(String column, String... cells) {
    return file(
        "log.csv",
        "id,arrival,departure,energy_kwh,max_power_kw,phases,"
            + column
            + "\n"
            + IntStream.range(0, 3)
                .mapToObj(
                    car ->
                        "car"
                            + car
                            + ",2026-01-15T18:00Z,2026-01-15T21:00Z,3.68,3.68,1,"
                            + cells[car]
                            + "\n")
                .collect(Collectors.joining()));
  }

  private Cli planOnWiring(String wiring) {
    return planThree(
        threeCars("circuit", "a", "b", "c"),
        "--circuits",
        file("wiring.csv", wiring.replace('/', '\n') + "\n"));
  }

  private static Cli costs(Cli run, double cost) {
    assertThat(run.exits(0).number("/cost")).isCloseTo(cost, within(1e-5));
    return run;
  }

  @ParameterizedTest
  @CsvSource({
    "rotated,--limit-a 16,1.104",
    "one-line,--limit-a 3x16A,3.312",
    "unknown,--limit-a 16,3.312",
    "one-line,--limit-a 32 --voltage 115,3.312"
  })
  void carsOnOneLineTakeTurns(String log, String options, double cost) {
    costs(planThree(log, options), cost);
  }

  @ParameterizedTest
  @CsvSource({"'',182.8344", "--limit-a 160,192.677587"})
  void carParkHasItsKnownCost(String options, double cost) {
    costs(planCarPark(options), cost);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "limit_a|16",
        "limit_a|16 A",
        "limit_a|16A",
        "limit_a|3x16A",
        "limit_a|3×16 A",
        "limit_a|3 X 16,0",
        "Limit (A)|16",
        "max_current|16",
        "limit|3x16A"
      })
  void amperesAreReadAsElectriciansWriteThem(String header, String cell) {
    String wiring =
        "circuit;parent;"
            + header
            + ";rotation/main;;"
            + cell
            + ";/a;main;;%s/b;main;;%s/c;main;;%s";
    costs(planOnWiring(wiring.formatted("L1", "STR", "L3-L1-L2")), ALL_AT_ONCE);
    costs(planOnWiring(wiring.formatted("L2", "STR", "l2l1l3")), IN_TURNS);
  }

  @Test
  void limitsInAmperesAndInKwStandSideBySide() {
    costs(
        planOnWiring(
            "circuit,parent,limit_a,limit_kw,rotation/main,,16,3.68,/a,main,,,L1/b,main,,,L2/c,main,,,L3"),
        IN_TURNS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "circuit,limit_a/a,1x63A|line 2|its limit in kW",
        "circuit,limit_a/a,2 x 63|line 2|three lines",
        "circuit,limit_a/a,11 kW|line 2|no current",
        "circuit,limit_a/a,-16|line 2|from 0 up",
        "circuit,limit/a,63 A/b,22|line 3|has no unit",
        "circuit,limit_kw/a,63 A|line 2|Give the kW",
        "circuit,limit_a,rotation/a,63,L1L1L2|line 2|L2L3L1"
      })
  void wiringThatCouldBeMisreadIsRefused(String wiring, String line, String words) {
    planOnWiring(wiring).isRefused(line, words);
  }

  @Test
  void otherColumnsOfAWiringInKwAreLeftOutWithAWord() {
    assertThat(
            costs(
                    planOnWiring(
                        "circuit,parent,limit_kw,fuse_a,rotation/a,,11,16,weekly/b,,11,16,L1/c,,11,16,"),
                    ALL_AT_ONCE)
                .err())
        .contains("\"fuse_a\", which is not read", "\"weekly\". That column is left out");
  }

  @Test
  void rotationsOfAnotherKindAreLeftOutWhole() {
    assertThat(
            costs(planThree(threeCars("rotation", "R", "S", "Route 7"), "--limit-a 16"), IN_TURNS)
                .err())
        .contains("\"Route 7\" on line 4. That column is left out");
    assertThat(Cli.read(out().resolve("planned.csv"))).doesNotContain("rotation");
    planThree(threeCars("Phase rotation", "RST", "L2", "NotApplicable"), "--limit-a 16").exits(0);
    assertThat(Cli.column(out().resolve("planned.csv"), "rotation"))
        .containsExactly("L1L2L3", "L2", "");
  }

  @Test
  void optionsThatCouldBeMisreadAreRefused() {
    planThree("rotated", "--limit-a 1x16A").isRefused("--limit-a", "its limit in kW");
    planThree("rotated", "--limit-a 11kW").isRefused("--limit-a", "no current");
    planThree("rotated", "--limit-a 16 --voltage 400")
        .isRefused("--voltage", "230 on a 400 V supply");
  }

  @ParameterizedTest
  @ValueSource(strings = {"aggregate --out never.json", "bounds", "check --signal 5"})
  void aggregateOfCarsOnDifferentLinesIsRefused(String command) {
    assertThat(Cli.run(command, THREE_LINES.resolve("rotated.csv"), "--limit-a 16").exits(2).err())
        .contains("which lines its cars load");
  }

  private void edit(String name, UnaryOperator<String> change) {
    String text = Cli.read(out().resolve(name));
    assertThat(change.apply(text)).isNotEqualTo(text);
    Cli.write(out().resolve(name), change.apply(text));
  }

  private String verified(int exit) {
    return Cli.run("verify", out()).exits(exit).out().replaceAll("\\s+", " ");
  }

  @Test
  void folderShowsEachLineAndWhatAnAmpereWouldSave() {
    // Of two cars on L2, one must wait for an hour that costs 0.2 more.
    Cli plan =
        costs(
            planThree(threeCars("rotation", "L1", "L2", "L2"), "--limit-a 20 --base-load 2.76"),
            1.84);
    Path table = out().resolve("circuits.csv");
    assertThat(Cli.column(table, "circuit")).containsExactly("", "", "");
    assertThat(Cli.numbers(table, "l1_a")).containsExactly(new double[] {20, 4, 4}, within(1e-4));
    assertThat(Cli.numbers(table, "l2_a")).containsExactly(new double[] {20, 20, 4}, within(1e-4));
    assertThat(Cli.numbers(table, "l3_a")).containsExactly(new double[] {4, 4, 4}, within(1e-4));
    assertThat(Cli.numbers(table, "limit_a")).containsOnly(20);
    assertThat(plan.number("/peak_a/2")).isEqualTo(4);
    assertThat(plan.number("/ampere_values/0/by_line/1")).isGreaterThan(0.2 * 0.23 - 1e-6);
    assertThat(plan.number("/ampere_values/0/by_line/2")).isZero();
    assertThat(Cli.read(out().resolve("report.html")))
        .contains("Lines of the connection", "What a larger fuse is worth");
    assertThat(verified(0)).contains("each line's current under 1 limit in amperes");
  }

  @Test
  void planWithNoAmperesHasNoneInItsFiles() {
    planOnWiring("circuit,limit_kw/a,11/b,11/c,11").exits(0);
    assertThat(Cli.read(out().resolve("circuits.csv")))
        .startsWith("circuit,start,end,power_kw,limit_kw,marginal_price\n");
    assertThat(Cli.read(out().resolve("proof.csv")))
        .startsWith("term,circuit,start,end,value\nversion,,,,1\n");
    assertThat(Cli.read(out().resolve("summary.json"))).doesNotContain("ampere", "voltage");
  }

  @Test
  void limitThatIsTooLowIsToldInAmperes() {
    Cli plan = planThree("one-line", "--limit-a 10");
    assertThat(plan.number("/congestion/least_limit_a")).isEqualTo(16);
    assertThat(plan.err()).contains("--limit-a 16 would serve");
    verified(0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--limit-a 16", "--limit-a 16 --hard-limit"})
  void folderInWhichOneLineIsOverIsRejected(String options) {
    planThree("rotated", options).exits(0);
    verified(0);
    edit("planned.csv", text -> text.replace("L3L1L2", "L2L3L1"));
    assertThat(verified(3)).contains("The load of L2 of the connection is 16 A above its limit");
  }

  @Test
  void lineThatIsOverForAMinuteIsRejectedUnderAHardLimit() {
    Path log =
        file(
            "log.csv",
            "id,arrival,departure,energy_kwh,max_power_kw,min_power_kw,phases,rotation\n"
                + "a,2026-01-15T18:00Z,2026-01-15T19:00Z,0.92,3.68,3.68,1,L3\n"
                + "b,2026-01-15T18:00Z,2026-01-15T19:00Z,0.92,3.68,3.68,1,L3\n");
    planThree(log, "--limit-a 16 --hard-limit").exits(0);
    verified(0);
    edit(
        "schedules.csv",
        text ->
            "id,start,end,power_kw,energy_kwh\n"
                + "a,2026-01-15T18:00Z,2026-01-15T18:15Z,3.68,0.92\n"
                + "b,2026-01-15T18:14Z,2026-01-15T18:29Z,3.68,0.92\n");
    assertThat(verified(3))
        .contains("L3 of the connection is 16 A above its hard limit at", "18:14");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "proof.csv|(?m)^line_price.*\\n||prove a gap of only",
        "proof.csv|(?m)^line_room_kw.*L2\\n||lacks some of the plan's lines",
        "proof.csv|(?m)^limit_a.*\\n||limits in amperes that the summary counts",
        "proof.csv|voltage,,,,230|voltage,,,,300|the summary's voltage",
        "circuits.csv|(?m),16$|,63|differ in the limit_a",
        "circuits.csv|(?m),0,0,16$|,0,5,16|The current of L3 of the connection"
      })
  void changedFiguresOfLinesAreFound(
      String file, String pattern, @Nullable String replacement, String finding) {
    planThree("one-line", "--limit-a 16 --hard-limit").exits(0);
    edit(file, text -> text.replaceAll(pattern, replacement == null ? "" : replacement));
    assertThat(verified(3)).contains(finding);
  }

  @Test
  void payloadsHaveThePlansVoltage() {
    planThree("rotated", "--limit-a 10 --voltage 240 --hard-limit").exits(0);
    assertThat(Cli.run("ocpp", out(), "--version 1.6 --unit A").exits(0).out())
        .contains("\"limit\":10");
    Cli.run("ocpp", out(), "--version 1.6 --voltage 230")
        .isRefused("--voltage 230 is not the 240 V");
  }

  @Test
  void payloadsKeepTheLinesAtOtherPhasesThanThePlanGuessed() {
    Path log =
        file(
            "log.csv",
            "id,arrival,departure,energy_kwh,max_power_kw\n"
                + "a,2026-01-15T18:00Z,2026-01-15T19:00Z,11,11\n");
    assertThat(planThree(log, "--limit-a 16 --hard-limit").exits(0).err())
        .contains("state no phases: \"a\"");
    Cli ocpp = Cli.run("ocpp", out(), "--version 1.6 --phases 1").exits(0);
    assertThat(ocpp.out()).contains("\"limit\":3680");
    assertThat(ocpp.err()).contains("7.32 kWh less than planned");
  }

  @ParameterizedTest
  @ValueSource(strings = {"A", "W"})
  void carParkIsServedAtSixAmperesOrMoreByChargersThatKnowOnlyTheirPayloads(String unit) {
    assertThat(planCarPark("--limit-a 160 --hard-limit --min-current 6").exits(0).number("/cost"))
        .isLessThan(1.01 * 192.677587);
    verified(0);
    Map<String, NamedCsvRecord> cars =
        Cli.rows(CAR_PARK.resolve("sessions.csv")).stream()
            .collect(Collectors.toMap(row -> row.getField("id"), row -> row));
    long start = Instant.parse("2026-03-02T07:00:00Z").getEpochSecond();
    Map<String, double[]> amperes = new HashMap<>();
    for (String text :
        Cli.run("ocpp", out(), "--version 1.6 --unit " + unit).exits(0).out().lines().toList()) {
      NamedCsvRecord car = Objects.requireNonNull(cars.remove(Cli.json(text).get("id").asText()));
      JsonNode schedule = Cli.json(text).at("/payload/csChargingProfiles/chargingSchedule");
      int origin =
          (int)
              (OffsetDateTime.parse(schedule.get("startSchedule").asText()).toEpochSecond()
                  - start);
      int phases = Integer.parseInt(car.getField("phases"));
      double kwPerAmp = 0.23 * phases;
      double kwh = 0;
      JsonNode periods = schedule.get("chargingSchedulePeriod");
      for (int place = 0; place < periods.size(); place++) {
        double allowed =
            periods.get(place).get("limit").asDouble() / (unit.equals("A") ? 1 : 1000 * kwPerAmp);
        double drawn =
            allowed < 6 - 1e-9
                ? 0
                : Math.min(allowed, Double.parseDouble(car.getField("max_power_kw")) / kwPerAmp);
        int from = origin + periods.get(place).get("startPeriod").asInt();
        int to =
            origin
                + (place + 1 < periods.size()
                        ? periods.get(place + 1).get("startPeriod")
                        : schedule.get("duration"))
                    .asInt();
        kwh += drawn * kwPerAmp * (to - from) / 3600;
        for (String circuit : List.of("main", car.getField("circuit"))) {
          for (int phase = 0; phase < phases; phase++) {
            double[] line =
                amperes.computeIfAbsent(
                    circuit + car.getField("rotation").substring(2 * phase, 2 * phase + 2),
                    name -> new double[12 * 3600]);
            IntStream.range(from, to).forEach(second -> line[second] += drawn);
          }
        }
      }

      // Runs last whole seconds, and a second at 11 kW is 0.003 kWh.
      assertThat(kwh)
          .as(car.getField("id"))
          .isGreaterThan(Double.parseDouble(car.getField("energy_kwh")) - 0.005);
    }
    assertThat(cars).isEmpty();
    Map.of("main", 160, "north", 63, "south", 125)
        .forEach(
            (circuit, limit) ->
                List.of("L1", "L2", "L3")
                    .forEach(
                        line ->
                            assertThat(
                                    Arrays.stream(amperes.get(circuit + line)).max().orElseThrow())
                                .isLessThan(limit + 1e-3)));
  }

  @Test
  void leastCurrentFollowsEachCarsPhases() {
    Path log =
        file(
            "log.csv",
            "id,arrival,departure,energy_kwh,max_power_kw,min_power_kw,phases,rotation\n"
                + Stream.of("a,%s,,1,", "b,%s,,2,", "c,%s,,,", "d,%s,,3,L2", "e,%s,2,3,")
                    .map(row -> row.formatted("2026-01-15T18:00Z,2026-01-15T21:00Z,5,11") + "\n")
                    .collect(Collectors.joining()));
    planThree(log, "--min-current 6 --voltage 220").exits(0);
    assertThat(Cli.numbers(out().resolve("planned.csv"), "min_power_kw"))
        .containsExactly(1.32, 2.64, 3.96, 1.32, 2);
  }

  @Test
  void warningsSayWhatWasAssumedAndWhatIsNotKept() {
    assertThat(planThree("unknown", "--limit-a 16").err())
        .contains(
            "no rotation, so each counts on all three lines: \"a\", \"b\", \"c\"",
            "only on each step's mean",
            "--hard-limit");
    assertThat(Cli.run("ocpp", out(), "--version 1.6").err())
        .contains("not checked against the limits in amperes");
    assertThat(planThree("rotated", "--limit-a 16 --limit 11.04 --hard-limit").err())
        .doesNotContain("Warning");
    assertThat(planThree("rotated", "--limit 8 --hard-limit").err())
        .contains("fewer than three phases", "--limit-a", "limit_a");
    assertThat(planThree("rotated", "--limit-a 16 --base-load 12 --hard-limit").err())
        .contains("Other load alone is above the 16 A on each line of the connection");
    assertThat(planThree("rotated", "--limit-a 10 --min-power 3.68").err())
        .contains("holds on each step's mean, but the current reaches 16 A");
    assertThat(planThree("rotated", "--limit-a 10 --min-power 3.68 --hard-limit").err())
        .contains("A higher --limit-a");
  }

  @Test
  void onlyDevicesOnKnownLinesDischarge() {
    Path log =
        file(
            "log.csv",
            "id,arrival,departure,battery_kwh,soc,target_soc,max_power_kw,max_discharge_kw,phases,rotation\n"
                + "known,2026-01-15T18:00Z,2026-01-15T21:00Z,40,50,50,7.36,7.36,1,L2\n"
                + "unknown,2026-01-15T18:00Z,2026-01-15T21:00Z,40,50,50,7.36,7.36,1,\n");
    Path batteries =
        file("batteries.csv", "id,battery_kwh,soc,max_power_kw,rotation\nstore,20,50,5,L3\n");
    assertThat(planThree(log, "--limit-a 16 --hard-limit --batteries", batteries).exits(0).err())
        .contains("which lines they would feed: \"unknown\".");
    assertThat(Cli.numbers(out().resolve("circuits.csv"), "l1_a")).containsOnly(0);
    assertThat(Cli.numbers(out().resolve("circuits.csv"), "l2_a")[2]).isCloseTo(-16, within(1e-3));
    assertThat(Cli.numbers(out().resolve("circuits.csv"), "l3_a")[2]).isCloseTo(-16, within(1e-3));
    verified(0);
  }

  private Cli planOnOneLine(String sessions, String options) {
    return plan(
        file(
            "log.csv",
            "id,arrival,departure,energy_kwh,max_power_kw,phases,rotation,circuit\n"
                + sessions.replace("STAY", "2026-06-15T08:00Z,2026-06-15T14:00Z")),
        file("prices.csv", "time,price\n2026-06-15T08:00Z,0.1\n2026-06-15T11:00Z,0.2\n"),
        "--hard-limit --circuits",
        file("wiring.csv", "circuit,parent,limit_kw,rotation\nspur,,3.68,L2\nbox,spur,,\n"),
        options);
  }

  @Test
  void carBelowASinglePhaseCircuitIsPlannedAndSentOnItsLine() {
    Cli plan =
        planOnOneLine("a,STAY,12,11,3,,box\n", "--limit-a 10 --min-current 6 --circuit-load box=0")
            .exits(0);

    // 10 A give 6.9 kWh in the cheap three hours.
    assertThat(plan.number("/cost")).isCloseTo(0.69 + 0.2 * 5.1, within(1e-4));
    assertThat(Cli.column(out().resolve("circuits.csv"), "l1_a")).containsOnly("0", "");
    assertThat(plan.out())
        .contains("more phases than their chargers have lines", "other load counts as even");
    assertThat(
            Cli.run("ocpp", out(), "--version 1.6 --unit A").exits(0).out().replaceAll("\\s", ""))
        .contains("\"limit\":10");
    Cli.run("verify", out()).exits(0);
  }

  @Test
  void mistypedRotationCostsNoOtherSessionItsOwn() {
    Cli plan =
        planOnOneLine("a,STAY,1,3,1,L3,\nb,STAY,1,3,1,L33,\nc,STAY,1,3,1,L1,\n", "--limit-a 16")
            .exits(0);

    assertThat(Cli.column(out().resolve("planned.csv"), "rotation"))
        .containsExactly("L3", "", "L1");
    assertThat(plan.out()).contains("L33");
  }

  @Test
  void currentInPlaceOfKwIsSentToTheRightOption() {
    assertThat(planOnOneLine("a,STAY,1,3,1,,\n", "--limit 3x63A").exits(2).err())
        .contains("--limit-a");
    assertThat(planOnOneLine("a,STAY,1,3,1,,\n", "--circuit-limit spur=16A").exits(2).err())
        .contains("limit_a");
  }
}
