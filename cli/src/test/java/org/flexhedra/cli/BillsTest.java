package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.application.Method;
import org.flexhedra.application.Plan;
import org.flexhedra.domain.goal.DemandCharge;
import org.flexhedra.domain.goal.Goal;
import org.flexhedra.domain.internal.methods.interior.InteriorSolver;
import org.flexhedra.domain.time.Series;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BillsTest {
  private static final Path TARIFF = Cli.ROOT.resolve("examples/bill/tariff.json");
  private static final String HEADER = "id,arrival,departure,energy_kwh,max_power_kw\n";

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Path file(String name, String text) {
    return Cli.write(folder.resolve(name), text);
  }

  private Path van() {
    return file("van.csv", HEADER + "van,2026-07-06T18:00Z,2026-07-06T22:00Z,20,20\n");
  }

  private Map<String, Double> billBy(String column) {
    return Cli.rows(out().resolve("bill.csv")).stream()
        .collect(
            Collectors.groupingBy(
                row -> row.getField(column),
                TreeMap::new,
                Collectors.summingDouble(row -> Double.parseDouble(row.getField("amount")))));
  }

  /**
   * The amounts are those of NREL's PySAM 7.1.1, whose year starts on a Monday, for the same load.
   */
  @Test
  void yearsBillAgreesWithAnIndependentOne() {
    Instant start = Instant.parse("2018-01-01T00:00:00Z");
    Path load =
        file(
            "load.csv",
            IntStream.range(0, 8760)
                .mapToObj(
                    hour ->
                        start.plusSeconds(3600L * hour)
                            + ","
                            + (20 + hour * 37 % 101 + hour * hour % 53 * (1 + hour / 730) / 4.0)
                            + "\n")
                .collect(Collectors.joining("", "time,power_kw\n", "")));
    Cli.run(
            "plan",
            file("none.csv", HEADER + "idle,2018-03-01T10:00Z,2018-03-01T12:00Z,0,11\n"),
            "--tariff",
            TARIFF,
            "--base-load",
            load,
            "--start 2018-01-01T00:00 --end 2019-01-01T00:00 --step 1h --out",
            out())
        .exits(0);
    assertThat(billBy("period").values().stream().mapToDouble(amount -> amount).toArray())
        .containsExactly(
            new double[] {
              7916.2463,
              7907.2500,
              9165.8150,
              9544.9850,
              10558.3950,
              15294.1150,
              16551.3375,
              17657.6825,
              18016.0000,
              14041.0250,
              14237.5737,
              15142.2625
            },
            within(0.001));
  }

  @Test
  void eachChargeHasItsOwnPeakByEveryMethod() {
    // Three of the van's four hours are in the evening. A kW there costs 18 and saves 3 kW of 12.5
    // later.
    for (String method : List.of("facets", "interior", "direct", "lifted")) {
      Cli plan =
          Cli.run("plan", van(), "--tariff", TARIFF, "--json --method", method, "--out", out())
              .exits(0);
      assertThat(plan.number("/cost"))
          .isCloseTo(5 * (12.5 + 18) + 15 * 0.215 + 5 * 0.125, within(1e-4));
      assertThat(billBy("item"))
          .containsEntry("fixed charge", 150.0)
          .containsKeys("demand-flat", "demand-period-2", "energy at 0.215");
      assertThat(Cli.numbers(out().resolve("costs.csv"), "cost"))
          .containsExactly(new double[] {3.85}, within(1e-4));
      assertThat(Cli.numbers(out().resolve("costs.csv"), "baseline_cost"))
          .containsExactly(new double[] {4.3}, within(1e-4));
      Cli.run("verify", out()).exits(0);
    }
    Path proof = out().resolve("proof.csv");
    Cli.write(proof, Cli.read(proof).replace("demand-period-2,,,18", "demand-period-2,,,17"));
    assertThat(Cli.run("verify", out()).exit()).isNotZero();
  }

  /**
   * The search over the peaks alone must reach the optimum of the program with a variable for each
   * car and step.
   */
  @Test
  void searchOverPeaksAgreesWithThePerCarProgram() {
    int compared = 0;
    for (int seed = 0; seed < 600; seed++) {
      AnyPlan site = new AnyPlan(seed, true);
      Plan plan =
          site.traits.contains("tariff")
              ? site.plan(request -> request.method(Method.AUTO))
                  .filter(found -> found.method() == Method.FACETS)
                  .orElse(null)
              : null;
      if (plan != null) {
        compared++;
        assertThat(plan.gap()).as("seed " + seed).isLessThan(1e-6);
        assertThat(plan.objectiveValue())
            .as("seed " + seed)
            .isCloseTo(
                site.plan(request -> request.method(Method.DIRECT)).orElseThrow().objectiveValue(),
                within(1e-5));
      }
    }
    assertThat(compared).isGreaterThan(40);
  }

  @Test
  void peakSoFarFreesOnlyItsOwnChargeAndProratingScalesAll() {
    assertThat(
            Cli.run("plan", van(), "--tariff", TARIFF, "--peak-so-far demand-flat=20 --json")
                .exits(0)
                .number("/cost"))
        .isCloseTo(20 * 12.5 + 20 * 0.125, within(1e-6));
    Cli.run(
            "plan",
            van(),
            "--tariff",
            TARIFF,
            "--peak-so-far 20 --peak-so-far demand-period-2=3 --prorate --out",
            out())
        .exits(0);
    assertThat(billBy("unit").get("kW")).isCloseTo((20 * 12.5 + 3 * 18) * 4 / 744, within(1e-5));
    Cli.run("plan", van(), "--tariff", TARIFF, "--peak-so-far flat=20")
        .isRefused("flat", "demand-flat, demand-period-1, demand-period-2");
  }

  @Test
  void billingDecidesWhetherANightAtAMonthsEndHasOnePeakOrTwo() {
    Path night = file("night.csv", HEADER + "van,2026-07-31T22:00Z,2026-08-01T03:00Z,30,30\n");
    Path charges =
        file(
            "charges.csv",
            "name,price_per_kw,from,to,note\n"
                + "site,10,12:00,00:00,\n"
                + "Site,10,00:00,12:00,the same peak\n");
    assertThat(Cli.run("plan", night, "--prices 0 --demand-charge 10 --json").number("/cost"))
        .isCloseTo(60, within(1e-6));
    assertThat(
            Cli.run("plan", night, "--prices 0 --demand-charge 10 --billing month --json")
                .number("/cost"))
        .isCloseTo(100, within(1e-6));
    assertThat(
            Cli.run("plan", night, "--demand-charges", charges, "--billing year --json")
                .number("/cost"))
        .isCloseTo(60, within(1e-6));
    // July's 9 kW are paid for, and hold 18 kWh. The rest costs less in August's three hours.
    assertThat(
            Cli.run(
                    "plan",
                    night,
                    "--demand-charges",
                    charges,
                    "--peak-so-far site=9 --json --out",
                    out())
                .number("/cost"))
        .isCloseTo(130, within(1e-6));
    Cli.run("verify", out()).exits(0);
  }

  @Test
  void replayBillsEachMonthAndStartsFromMostOfTheLastPeak() {
    Path log =
        file(
            "log.csv",
            HEADER
                + "a,2026-07-31T10:00Z,2026-07-31T11:00Z,20,20\n"
                + "b,2026-08-01T08:00Z,2026-08-01T12:00Z,20,20\n"
                + "c,2026-08-02T10:00Z,2026-08-02T11:00Z,20,20\n");
    Path prices = file("prices.csv", "from,to,price_per_kwh\n08:00,09:00,0.1\n09:00,08:00,0.3\n");
    Cli replay =
        Cli.run(
                "simulate",
                log,
                "--prices",
                prices,
                "--demand-charge 10 --billing month --json --out",
                out())
            .exits(0);
    assertThat(replay.number("/rolling/months/2026-07/cost")).isCloseTo(206, within(1e-3));
    // The second car takes 18 of its 20 kWh in the cheap hour, where it would else take 5.
    assertThat(replay.number("/rolling/months/2026-08/cost"))
        .isCloseTo(200 + 1.8 + 0.6 + 6, within(1e-3));
    assertThat(billBy("period").get("2026-08")).isCloseTo(208.4, within(1e-3));
    assertThat(replay.number("/perfect_foresight/cost")).isCloseTo(206 + 208, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "name" | "lookbackPercent": 0.8, "name" | ratchet (lookbackpercent)
          "name" | "demandratchetpercentage": [0, 50], "name" | ratchet (demandratchetpercentage)
          "name" | "coincidentratestructure": [[{"rate": 2}]], "name" | coincident peaks
          "name" | "mincharge": 200, "name" | minimum charge (mincharge)
          "name" | "fueladjustmentsmonthly": [0.01], "name" | fuel adjustments
          "flatdemandunit": "kW" | "flatDemandUnits": "kVA" | demand in kVA
          {"rate": 9} | {"rate": 9, "max": 100}, {"rate": 7} | tiers (flatdemandstructure[0])
          "flatdemandmonths": [0 | "flatdemandmonths": [2 | flatdemandmonths[0]
          """)
  void partThatCannotBeBilledIsRefusedByItsName(String old, String changed, String words) {
    Cli.run("plan", van(), "--tariff", file("tariff.json", Cli.read(TARIFF).replace(old, changed)))
        .isRefused(words);
  }

  @Test
  void misplacedAndFaultyFilesAreRefusedWithTheWayOut() {
    Cli.run("plan", van(), "--prices", TARIFF).isRefused("--tariff");
    Cli.run(
            "plan",
            van(),
            "--demand-charges",
            file("c.csv", "name,price_per_kw\na,9\nb,1\nTotal,10\n"))
        .isRefused("line 4", "sum of the others");
    Cli.run("plan", van(), "--prices 0.2 --tariff", TARIFF).isRefused("Leave out --prices");
    Cli.run(
            "plan",
            van(),
            "--demand-charges",
            file("a.csv", "name,price_per_kw,days\npeak,9,Funday\n"))
        .isRefused("line 2", "Funday");
    Cli.run(
            "plan",
            van(),
            "--demand-charges",
            file("b.csv", "name,price_per_kw,days\npeak,9,Mon\npeak,8,Tue\n"))
        .isRefused("peak", "9 and 8 in January");
  }

  @Test
  void tariffOnTheHoursOfUtcGivesAWarningUnlessThatZoneIsChosen() {
    assertThat(Cli.run("plan", van(), "--tariff", TARIFF).exits(0).err())
        .contains("by the hours of UTC", "set --zone");
    assertThat(Cli.run("plan", van(), "--tariff", TARIFF, "--zone UTC").exits(0).err())
        .doesNotContain("hours of UTC");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          demand-flat,5,kW,12.5,62.5 | demand-flat,4,kW,12.5,50 | the peak
          demand-flat,5,kW,12.5,62.5 | demand-flat,5,kW,10,50 | the peak
          demand-flat,5,kW,12.5,62.5 | demand-other,5,kW,12.5,62.5 | no such demand charge
          15,kWh,0.215,3.225 | 15,kWh,0.215,3.1 | its quantity times its price
          15,kWh,0.215,3.225 | 15,kWh,0.2,3 | the summary's cost
          15,kWh,0.215,3.225 | 16.125,kWh,0.2,3.225 | the summary's energy_kwh
          1,month,150,150 | 1,month,150,15 | its quantity times its price
          """)
  void verifyFindsAChangedBill(String old, String changed, String words) {
    Cli.run("plan", van(), "--tariff", TARIFF, "--out", out()).exits(0);
    Path bill = out().resolve("bill.csv");
    assertThat(Cli.read(bill)).contains(old);
    Cli.write(bill, Cli.read(bill).replace(old, changed));
    assertThat(Cli.run("verify", out()).exits(3).out())
        .contains("bill.csv")
        .containsIgnoringWhitespaces(words);
  }

  @Test
  void estimateOfMemoryCountsEachDemandCharge() {
    Goal.Builder goal = Goal.builder().prices(Series.constant(0.1));
    long withNone = InteriorSolver.bytesFor(10, 1000, 600, goal.build(), false);
    long withOne =
        InteriorSolver.bytesFor(
            10, 1000, 600, goal.demandCharges(List.of(DemandCharge.of("day", 1))).build(), false);
    long withTwo = InteriorSolver.bytesFor(10, 1000, 600, goal.demandCharge(2).build(), false);
    assertThat(withOne).isStrictlyBetween(withNone, withTwo);
  }
}
