package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * ElaadNL's public log of 2019 at SMARD's Dutch prices. The answers come from a per-car program on
 * HiGHS. The files are not ours to ship, so these tests run only where they lie beside the project.
 */
class RealDataTest {
  private static final Path DATA = Cli.ROOT.resolveSibling("shared/data");
  private static final Path LOG = DATA.resolve("sessions/elaad_2019.csv");

  @BeforeEach
  void needsTheData() {
    assumeTrue(Files.exists(LOG), "Skipped: the public data is not at " + LOG);
  }

  private static Cli planWeek(String options) {
    return Cli.run(
        "plan",
        LOG,
        "--prices",
        DATA.resolve("prices/smard_prices_2019_hour.csv"),
        "--prices-column Niederlande --zone Europe/Amsterdam --step 30m --json",
        "--start 2019-10-21T12:00 --end 2019-10-28T12:00",
        options);
  }

  @ParameterizedTest
  @CsvSource({
    "--method split,98.527746",
    "--method flow,98.527746",
    "--method split --limit 40,99.018793",
    "--method flow --limit 40,99.018793",
    "--demand-charge 0.1,102.983592",
    "--demand-charge 0.1 --solver clarabel,102.983592"
  })
  void weekWithAClockChangeHasItsKnownOptimum(String options, double euros) {
    Cli.assumeSolver(options);
    Cli run = planWeek(options).exits(0);

    assertThat(run.json().get("status").asText()).isEqualTo("optimal");
    assertThat(run.number("/steps")).isEqualTo(338);
    assertThat(run.number("/sessions/planned")).isEqualTo(211);
    assertThat(run.number("/energy_kwh")).isCloseTo(2735.6519, within(5e-5));
    assertThat(run.number("/objective_value")).isEqualTo(euros);
  }

  @Test
  void wholeYearFlattensWithNoOptions() {
    Cli run = Cli.run("plan", LOG, "--json").exits(0);

    assertThat(run.number("/sessions/planned")).isEqualTo(9044);
    assertThat(run.number("/steps")).isEqualTo(17_531);
    assertThat(run.number("/gap")).isLessThan(1e-9);
  }

  @Test
  void weekUnderTooLowALimitDeliversTheMostThatFits() {
    assertThat(planWeek("--limit 30").exits(3).number("/energy_kwh")).isEqualTo(2702.99695);
  }

  /** Two weeks of that garage, with the weeks before as its past. */
  @ParameterizedTest
  @CsvSource({
    "--departures stated --shortfall-price 1,0.035,0.158",
    "--departures actual,0.003,0.157"
  })
  void garageReplayMissesLittleAtLittleCost(String options, double mostMissing, double mostPerKwh) {
    Cli run =
        Cli.run(
                "simulate",
                DATA.resolve("sessions/acn_jpl_2019.csv.gz"),
                "--prices",
                DATA.resolve("sites/jpl_tariff.csv"),
                "--max-power 6.656 --zone America/Los_Angeles --start 2019-07-01T00:00 --end"
                    + " 2019-07-15T00:00 --step 15m --limit 120 --expect-arrivals --json",
                options)
            .exits(0);
    assertThat(run.number("/rolling/unserved_share")).isLessThanOrEqualTo(mostMissing);
    assertThat(run.number("/rolling/cost_per_kwh")).isLessThanOrEqualTo(mostPerKwh);
  }

  /** Two working days of that garage, at a site that does not do as planned. */
  @ParameterizedTest
  @ValueSource(strings = {"--faults slow=33%", "--departures unknown"})
  void garageMissesLittleThoughCarsAreSlowOrStateNothing(String options) {
    Cli run =
        Cli.run(
                "simulate",
                DATA.resolve("sessions/acn_jpl_2019.csv.gz"),
                "--prices",
                DATA.resolve("sites/jpl_tariff.csv"),
                "--max-power 6.656 --zone America/Los_Angeles --start 2019-07-09T00:00 --end"
                    + " 2019-07-11T00:00 --step 15m --limit 120 --json",
                options)
            .exits(0);
    assertThat(run.number("/rolling/unserved_share")).isLessThanOrEqualTo(0.01);
  }

  /** Made-up vans on a night of Octopus Agile's import and export prices. */
  @ParameterizedTest
  @CsvSource({
    "'',false,9.180983",
    "--export-limit 0,false,19.309885",
    "'',true,7.499656",
    "--demand-charge 0.2,true,19.499656"
  })
  void winterDepotHasItsKnownOptimum(String options, boolean hasBattery, double pounds) {
    Path depot = Cli.ROOT.resolve("cli/src/test/resources/cases/winter-depot");
    Path prices = DATA.resolve("prices/octopus_agile_2022_23.csv");
    Cli run =
        Cli.run(
            "plan",
            depot.resolve("sessions.csv"),
            "--circuits",
            depot.resolve("circuits.csv"),
            "--prices",
            prices,
            "--export-price",
            prices,
            "--export-price-column",
            Path.of("Agile Export"),
            "--limit 60 --wear 0.02 --zone UTC --start 2023-01-08T14:00 --end 2023-01-09T08:00"
                + " --step 30m --json",
            options,
            hasBattery ? "--batteries " + depot.resolve("batteries.csv") : "");
    assertThat(run.exits(0).number("/objective_value")).isEqualTo(pounds);
  }

  /** Caltech's ACN-Data: a working week in a garage. */
  @ParameterizedTest
  @CsvSource({
    "'',709.773161",
    "--limit 120,801.674804",
    "--limit 120 --demand-charge 0.5,861.674804"
  })
  void garageOnItsCircuitsHasItsKnownOptimumAndAFuseCostsLittle(String options, double dollars) {
    Function<String, Cli> plan =
        more ->
            Cli.run(
                    "plan",
                    DATA.resolve("sessions/acn_jpl_2019.csv.gz"),
                    "--prices",
                    DATA.resolve("sites/jpl_tariff.csv"),
                    "--circuits",
                    DATA.resolve("sites/jpl_circuits.csv"),
                    "--column circuit=station_id --max-power 6.656 --zone America/Los_Angeles"
                        + " --start 2019-07-08T00:00 --end 2019-07-13T00:00 --step 15m --json",
                    options,
                    more)
                .exits(0);
    assertThat(plan.apply("").number("/objective_value")).isEqualTo(dollars);
    assertThat(plan.apply("--hard-limit --min-power 4.14").number("/gap")).isLessThan(1e-3);
  }
}
