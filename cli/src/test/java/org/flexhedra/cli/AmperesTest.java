package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  @ValueSource(strings = {"aggregate --out never.json", "bounds", "check", "optimise"})
  void commandsThatKnowNoLinesSaySo(String command) {
    assertThat(Cli.run(command, THREE_LINES.resolve("rotated.csv"), "--limit-a 16").exits(2).err())
        .contains("which lines cars load");
  }
}
