package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Small inputs that trip other schedulers, each with its right answer. */
@ParameterizedClass
@ValueSource(strings = {"auto", "split", "flow", "facets", "facets --solver clarabel"})
class CasesTest {
  private static final Path CASES = Cli.ROOT.resolve("cli/src/test/resources/cases");

  private final String method;
  @TempDir Path out;

  CasesTest(String method) {
    Cli.assumeSolver(method);
    this.method = method;
  }

  private Cli plan(String name, String options) {
    Path prices = CASES.resolve(name + "/prices.csv");
    boolean priced = Files.exists(prices);
    return Cli.run(
        "plan",
        CASES.resolve(name + "/sessions.csv"),
        priced ? "--prices" : "",
        priced ? prices : "",
        options,
        "--json --method " + method + " --out",
        out);
  }

  private List<String> schedules() {
    return Cli.read(out.resolve("schedules.csv")).lines().skip(1).toList();
  }

  private double[] fleetPowerKw() {
    return Cli.numbers(out.resolve("aggregate.csv"), "power_kw");
  }

  private double energyKwh(String id) {
    double kwh =
        Cli.rows(out.resolve("schedules.csv")).stream()
            .filter(row -> row.getField("id").equals(id))
            .mapToDouble(row -> Double.parseDouble(row.getField("energy_kwh")))
            .sum();
    return Math.round(kwh * 1e5) / 1e5; // Each row is rounded to six decimals.
  }

  @Test
  void repeatedAutumnHourHasItsOwnStepsAndPrice() {
    Cli run = plan("autumn-clock-change", "--zone Europe/Berlin --step 15m").exits(0);

    assertThat(run.number("/steps")).isEqualTo(40);
    assertThat(run.number("/cost")).isEqualTo(0.55);
    assertThat(schedules())
        .containsExactly("a,2026-10-25T02:00:00+01:00,2026-10-25T03:00:00+01:00,11,11");
  }

  @Test
  void springNightIsAnHourShort() {
    Cli run = plan("spring-clock-change", "--zone Europe/Berlin --step 15m").exits(0);

    assertThat(run.number("/steps")).isEqualTo(32);
    assertThat(run.number("/sessions/adjusted")).isEqualTo(1);
    assertThat(energyKwh("a")).isEqualTo(59.2);
  }

  @Test
  void localStaysMeetUtcPricesInSummerTime() {
    assertThat(plan("summer-time", "--zone Europe/London").number("/cost")).isEqualTo(0.7);
    assertThat(schedules())
        .containsExactly("a,2026-07-01T06:00:00+01:00,2026-07-01T07:00:00+01:00,7,7");
  }

  @Test
  void pricesThatEndEarlyAreRefused() {
    plan("prices-end-early", "").isRefused("2026-01-15T23:00Z", "2026-01-16T07:00Z", "--end");
    assertThat(out).isEmptyDirectory();
  }

  @Test
  void twoPricesForOneHourAreRefused() {
    Cli run = plan("two-prices", "");

    run.isRefused("19:00");
    assertThat(run.err()).containsPattern("lines? 3\\b.*\\b4\\b");
  }

  @Test
  void quarterHourPricesAreAveragedOntoHours() {
    assertThat(plan("quarter-hour-prices", "--step 1h").number("/cost")).isEqualTo(0.8);
    assertThat(fleetPowerKw()).containsExactly(0, 4);
  }

  @Test
  void equalPricesGiveAFlatLoad() {
    assertThat(plan("equal-prices", "").number("/cost")).isEqualTo(8.88);
    assertThat(fleetPowerKw()).hasSize(8).containsOnly(7.4);
    assertThat(Cli.column(out.resolve("schedules.csv"), "id")).containsExactly("a", "b", "c", "d");
  }

  @Test
  void smallNeedIsSpreadOverTheNight() {
    plan("below-minimum-power", "--step 30m").exits(0);

    assertThat(fleetPowerKw()).hasSize(20).containsOnly(0.3);
    assertThat(energyKwh("a")).isEqualTo(3);
    assertThat(Arrays.stream(Cli.numbers(out.resolve("schedules.csv"), "power_kw")))
        .allMatch(kw -> kw >= 1.38);
  }

  @Test
  void carThatAsksTooMuchGetsAllThatFits() {
    Cli run = plan("asks-too-much", "").exits(0);

    assertThat(List.of(energyKwh("a"), energyKwh("b"))).containsExactly(14.0, 9.0);
    assertThat(Cli.read(out.resolve("problems.csv"))).contains("2,a,adjusted,", "26 kWh", "14 kWh");
    assertThat(run.err()).contains("1 row adjusted");
    plan("asks-too-much", "--strict").isRefused("ine 2", "--strict");
  }

  @Test
  void exactFitIsNotAdjusted() {
    assertThat(plan("exact-fit", "--strict").exits(0).number("/energy_kwh")).isEqualTo(9.9);
  }

  @Test
  void negativePricesFillOnlyTheirOwnHours() {
    for (String options : List.of("", "--limit 1e9")) {
      assertThat(plan("negative-prices", options).exits(0).number("/cost")).isEqualTo(-1.87);
      assertThat(fleetPowerKw()).containsExactly(0, 0, 11, 11, 0, 0);
    }
  }

  @Test
  void staysShorterThanAStepAreServed() {
    plan("short-stay", "--step 30m").exits(0);

    assertThat(List.of(energyKwh("a"), energyKwh("b"))).containsExactly(10.0, 4.0);
    assertThat(fleetPowerKw()).containsExactly(20.666667, 7.333333);
  }

  @Test
  void limitThatIsTooLowIsSharedByTheCarsThatCompete() {
    Cli run = plan("limit-too-low", "--limit 10").exits(3);
    assertThat(run.json().get("status").asText()).isEqualTo("partial");
    assertThat(run.number("/shortfall_kwh")).isEqualTo(20);
    assertThat(List.of(energyKwh("a"), energyKwh("b"), energyKwh("c")))
        .containsExactly(10.0, 10.0, 12.0);
    assertThat(run.err()).contains("2026-01-15 18:00 to 20:00 UTC", "--limit 20 ");
    assertThat(Cli.column(out.resolve("problems.csv"), "action")).containsExactly("short", "short");
  }

  @Test
  void idsStayText() {
    assertThat(plan("text-stays-text", "").number("/sessions/planned")).isEqualTo(4);

    String[] ids = {"'=1+1", "<b>van</b>", "Müller, J. \"2\"", "007"};
    assertThat(Cli.column(out.resolve("schedules.csv"), "id")).containsOnly(ids);
    assertThat(Cli.column(out.resolve("planned.csv"), "id")).containsExactly(ids);
    Path again = out.resolve("again");
    Cli.run("plan", out.resolve("planned.csv"), "--out", again).exits(0);
    assertThat(again.resolve("planned.csv")).hasSameBinaryContentAs(out.resolve("planned.csv"));
  }
}
