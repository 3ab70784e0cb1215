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

/** A position and reserve, from their files to the folder that proves them. */
class ReserveTest {
  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Path hourly(String column, double... values) {
    return Cli.write(
        folder.resolve(column.replace("/", "") + ".csv"),
        "time,"
            + column
            + "\n"
            + IntStream.range(0, values.length)
                .mapToObj(hour -> "2026-03-02T0" + hour + ":00Z," + values[hour] + "\n")
                .collect(Collectors.joining()));
  }

  /** The van has two hours to spare, and the taxi none. */
  private Cli plan(Object... options) {
    Path log =
        Cli.write(
            folder.resolve("log.csv"),
            """
            id,arrival,departure,energy_kwh,max_power_kw
            van,2026-03-02T00:00Z,2026-03-02T04:00Z,12,6
            taxi,2026-03-02T01:00Z,2026-03-02T02:00Z,5,6
            """);
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "plan",
                    log,
                    "--prices",
                    hourly("price_per_kwh", 0.1, 0.2, 0.3, 0.1),
                    "--json --out",
                    out()),
                Stream.of(options))
            .toArray());
  }

  @Test
  void reserveIsHeldWhereItEarnsMoreThanItCosts() {
    Cli plan =
        plan("--reserve-duration 1h --reserve-price", hourly("EUR/MW", 0, 0, 150, 900)).exits(0);

    // The van may not use the last hour. The third costs 0.1 more than the second, and earns 0.15.
    assertThat(Cli.numbers(out().resolve("reserve.csv"), "reserve_kw")).containsExactly(0, 0, 6, 0);
    assertThat(plan.number("/reserve_income")).isCloseTo(0.9, within(1e-9));
    assertThat(plan.number("/objective_value")).isCloseTo(0.6 + 1 + 1.8 - 0.9, within(1e-9));
    assertThat(Cli.read(out().resolve("report.html"))).contains("which earns 0.90");
    assertThat(Cli.run("verify", out()).exits(0).out()).contains("Reserve");
    assertThat(
            Cli.run("reserve", out(), "--duration 1h")
                .exits(0)
                .out()
                .lines()
                .map(row -> row.replaceAll("[^,]*Z,", "")))
        .containsExactly("start,end,cut_kw,raise_kw", "6,0", "0,6", "6,0", "0,0");
  }

  @ParameterizedTest
  @CsvSource({
    "'01:00:00Z,2026-03-02T02:00:00Z,0','01:00:00Z,2026-03-02T02:00:00Z,5',draw only 0",
    "'03:00:00Z,6','03:00:00Z,5',reserve_income",
    "'03:00:00Z,6','02:30:00Z,6',lacks the reserve"
  })
  void reserveThatTheSchedulesDoNotHoldIsRejected(String row, String changed, String finding) {
    plan("--reserve-duration 1h --reserve-price", hourly("EUR/MW", 0, 10, 150, 900)).exits(0);
    Path table = out().resolve("reserve.csv");
    Cli.write(table, Cli.read(table).replace(row, changed));

    assertThat(Cli.run("verify", out()).exits(3).out().replaceAll("\\s+", " ")).contains(finding);
    assertThat(Cli.run("reserve", out()).exits(2).err()).contains("not verified");
  }

  @Test
  void soldReserveThatIsNotHeldIsSaidEverywhere() {
    Cli plan = plan("--reserve", hourly("reserve_kw", 0, 8, 0, 0)).exits(3);

    assertThat(plan.number("/reserve_short_kw")).isEqualTo(2);
    assertThat(plan.number("/shortfall_kwh")).isZero();
    assertThat(plan.err()).contains("2 kW less reserve than is sold");
    assertThat(Cli.run("verify", out()).exits(0).out()).contains("holds less reserve than is sold");
  }

  @Test
  void imbalanceIsWhatTheCarsCannotHelp() {
    Cli plan =
        plan("--buy-price 0.5 --sell-price 0 --position", hourly("position_kw", 6, 2, 6, 1))
            .exits(0);

    // The taxi takes 3 kWh more than was bought, and the van leaves 1 kWh unused.
    assertThat(plan.number("/imbalance_kwh")).isEqualTo(4);
    assertThat(plan.number("/imbalance_cost")).isEqualTo(1.5);
    assertThat(plan.number("/cost")).isCloseTo(0.6 + 0.4 + 1.8 + 0.1 + 1.5, within(1e-9));
    Cli.run("verify", out()).exits(0);
  }

  @Test
  void settingsThatChangeNothingAreNamed() {
    assertThat(plan("--position 3").exits(0).err()).contains("--buy-price");
    assertThat(plan("--reserve-block 4h").exits(0).err()).contains("--reserve-price");
  }

  @Test
  void positionWithShorterStepsThanThePricesIsSettledOnItsOwn() {
    Path position =
        Cli.write(
            folder.resolve("halves.csv"),
            "time,position_kw\n"
                + IntStream.range(0, 8)
                    .mapToObj(
                        half ->
                            "2026-03-02T0%d:%d0Z,%d\n"
                                .formatted(half / 2, half % 2 * 3, half == 0 ? 12 : 0))
                    .collect(Collectors.joining()));
    Cli plan = plan("--buy-price 0.5 --sell-price 0 --position", position).exits(0);

    // The van can take only 3 of the 6 kWh in their half hour. The other 14 kWh were not bought.
    assertThat(plan.number("/imbalance_kwh")).isEqualTo(3 + 14);
    assertThat(plan("--step 1h --buy-price 0.5 --position", position).exits(0).err())
        .contains("position changes within steps of 1h");
  }

  @Test
  void warningsBesideAPositionNameItsOwnPrices() {
    assertThat(plan("--position 3 --buy-price 0.25").exits(0).err())
        .containsSubsequence("below the position earns more", "02:00 to 03:00", "--sell-price");
    assertThat(plan("--position 3 --buy-price 0.5 --sell-price 0 --generation 20").exits(0).err())
        .doesNotContain("Warning");
  }

  @Test
  void solverIsNotBlamedForReserveThatALimitRulesOut() {
    Cli plan =
        Cli.run(
                "plan",
                Cli.ROOT.resolve("examples/sessions.csv"),
                "--prices",
                Cli.ROOT.resolve("examples/prices.csv"),
                "--reserve-price 0.05 --limit 48")
            .exits(0);

    assertThat(plan.out()).contains("A feasible plan");
    assertThat(plan.err()).contains("too little room to catch up").doesNotContain("--solver");
  }

  @Test
  void blocksAndCallsThatAreNotTakenAsGivenAreNamed() {
    assertThat(plan("--reserve-price 0.05 --reserve-block 90m").exits(0).err())
        .contains("end within steps of 1h");
    assertThat(Cli.run("reserve", out(), "--block 90m --duration 2h").exits(0).err())
        .contains("end within steps of 1h", "do not hold for 2h");
    assertThat(Cli.run("reserve", out(), "--block 2h --duration 2h").exits(0).err()).isEmpty();
  }
}
