package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OfferCommandTest {
  private static final String DAY = "--start 2026-02-04T12:00 --step 1h";

  @TempDir Path folder;
  private Path history;

  /** Twenty days, which end where the offered day starts. */
  @BeforeEach
  void makeAHistory() {
    history =
        Cli.write(
            folder.resolve("history.csv"), Cli.run("generate --count 40 --days 20").exits(0).out());
  }

  @Test
  void historyStartsWithTheFleetOfItsSeedAndGoesOnWithOthers() {
    List<String> firstDay =
        Cli.run("generate --count 40")
            .out()
            .lines()
            .skip(1)
            .map(row -> "2026-01-15-" + row)
            .toList();
    List<String> rows = Cli.read(history).lines().skip(1).toList();

    assertThat(rows).hasSize(800);
    assertThat(rows.subList(0, 40)).isEqualTo(firstDay);
    assertThat(rows.get(799)).startsWith("2026-02-03-car-40,");
    assertThat(Cli.column(history, "energy_kwh").stream().distinct().count()).isGreaterThan(700);
    assertThat(Cli.run("generate --count 3 --days 2 --like", history).exits(0).out().lines())
        .hasSize(7);
    Cli.run("generate --days 0").isRefused("--days 0 is out of range");
  }

  @Test
  void filesFeedAPlanAndTheToolkit() {
    Path out = folder.resolve("offer");
    Cli offer =
        Cli.run(
                "offer",
                history,
                DAY,
                "--days all --prices 0.2 --reserve-price 0.02 --reserve-block 2h --backtest 2"
                    + " --json --out",
                out)
            .exits(0);

    Path table = out.resolve("offer.csv");
    assertThat(Cli.read(table))
        .startsWith("start,end,position_kw,reserve_kw\n2026-02-04T12:00:00Z,")
        .hasLineCount(25);
    double meanKwh = DoubleStream.of(Cli.numbers(history, "energy_kwh")).sum() / 20;
    assertThat(DoubleStream.of(Cli.numbers(table, "position_kw")).sum())
        .isCloseTo(meanKwh, within(1e-4));
    assertThat(offer.number("/cost")).isCloseTo(0.2 * meanKwh, within(1e-4));
    double[] reserveKw = Cli.numbers(table, "reserve_kw");
    assertThat(offer.number("/reserve_kw_hours"))
        .isPositive()
        .isCloseTo(DoubleStream.of(reserveKw).sum(), within(1e-4));
    IntStream.range(0, 12)
        .forEach(block -> assertThat(reserveKw[2 * block]).isEqualTo(reserveKw[2 * block + 1]));
    assertThat(offer.json().get("learned_from")).hasSize(20);
    assertThat(offer.number("/backtest/days")).isEqualTo(2);
    assertThat(offer.json().get("backtest").fieldNames())
        .toIterable()
        .contains("held_share", "offered_share", "imbalance_share");
    assertThat(Cli.read(out.resolve("report.html")))
        .contains("Lowest day", "Backtest", "3\u00a0Feb\u00a02026");

    Cli forecast = Cli.run("optimise", out.resolve("forecast.json"), "--json").exits(0);
    assertThat(forecast.number("/energy_kwh")).isCloseTo(meanKwh, within(1e-4));
    Path cars =
        Cli.write(
            folder.resolve("cars.csv"),
            Cli.run("generate --count 100 --seed 5 --date 2026-02-04").out());
    Cli plan =
        Cli.run(
                "plan",
                cars,
                DAY,
                "--end 2026-02-05T12:00 --prices 0.2 --position",
                table,
                "--reserve",
                table,
                "--json")
            .exits(0);
    assertThat(plan.number("/reserve_short_kw")).isZero();
    assertThat(plan.err()).contains("\"position_kw\" in kW", "\"reserve_kw\" in kW");
  }

  @Test
  void offeredDaysPricesStandInWhereABacktestHasNone() {
    Path prices =
        Cli.write(
            folder.resolve("prices.csv"),
            "start,end,price_per_kwh\n"
                + "2026-02-04T12:00Z,2026-02-05T00:00Z,0.3\n"
                + "2026-02-05T00:00Z,2026-02-05T12:00Z,0.1\n");

    assertThat(Cli.run("offer", history, DAY, "--backtest 1 --prices", prices).exits(0).err())
        .contains("do not cover 1 of the backtest's 1 days");
  }

  @Test
  void badRequestsAreRefusedWithAWayOut() {
    Cli.run("offer", history, "--reserve-price 0.02").isRefused("--start is missing");
    Cli.run("offer", history, DAY, "--reserve-price 0.02")
        .isRefused("needs 18 like days (Mon-Fri)", "the log has 14");
    Cli.run("offer", history, DAY, "--days Someday").isRefused("--days", "Mon-Thu");
    Cli.run("offer", history, DAY, "--reserve-price 0.02 --confidence 0.9")
        .isRefused("--confidence 0.9 is no percentage");
    Cli.run("offer", history, DAY, "--confidence 90%").isRefused("Add --reserve-price");
    Cli.run("offer", history, DAY, "--end 2026-02-06T12:00").isRefused("at most one day");
    Cli.run("offer", history, DAY, "--limit 1").isRefused("limit");
    assertThat(Cli.run("offer", history, DAY, "--demand-charge 1").exits(2).err())
        .contains("Give the rest to the plan of the day.");
  }

  @Test
  void helpHasNoDefaultsOfAPlansHorizon() {
    assertThat(Cli.run("offer --help").exits(0).out())
        .contains("offered day starts")
        .doesNotContain("arrival's step", "departure's step");
  }
}
