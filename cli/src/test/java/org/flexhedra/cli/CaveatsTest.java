package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands say where a result could be trusted too far. */
class CaveatsTest {
  private static final Path CASES = Cli.ROOT.resolve("cli/src/test/resources/cases");
  private static final Path EXPORTING = CASES.resolve("demand-charge-credit");
  private static final String HEADER = "id,arrival,departure,energy_kwh,max_power_kw,";

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  /** Two cars that are there at once, with the same values in some more columns. */
  private Path twoCars(String columns, String values) {
    String stay = ",2026-01-15T18:00Z,2026-01-15T22:00Z,10,7.36," + values + "\n";
    return Cli.write(folder.resolve("log.csv"), HEADER + columns + "\na" + stay + "b" + stay);
  }

  private static String unwrapped(String text) {
    return text.replaceAll("\\s+", " ");
  }

  @Test
  void siteThatOnlyExportsIsNotPaidTheDemandCharge() {
    Cli run =
        Cli.run(
                "plan", EXPORTING.resolve("sessions.csv"),
                "--prices", EXPORTING.resolve("prices.csv"),
                "--generation", EXPORTING.resolve("generation.csv"),
                "--export-price", EXPORTING.resolve("export.csv"),
                "--demand-charge 5 --json --out", out())
            .exits(0);
    assertThat(run.number("/cost")).isEqualTo(0.08);
    assertThat(run.number("/energy_kwh")).isEqualTo(4);
    assertThat(run.number("/peak_kw")).isZero();
    assertThat(Cli.run("verify --json", out()).exits(0).number("/lower_bound")).isEqualTo(0.08);
  }

  /** The release ef4a494 wrote these folders, with a peak below 0. */
  @Test
  void olderFolderOfAnExportingSiteOpensAndFailsOnlyIfItWasPaidTheCharge() {
    Cli.run("verify", EXPORTING.resolve("ef4a494-no-charge")).exits(0);

    Path paidOut = EXPORTING.resolve("ef4a494-paid-out");
    assertThat(unwrapped(Cli.run("verify", paidOut).exits(3).out()))
        .contains("cost is 40 too low", "a peak of -8 kW", "Plan it again");
    assertThat(Cli.run("ocpp", paidOut, "--version 1.6").exits(0).out()).contains("\"limit\":2000");
  }

  @Test
  void twoCarsOnOneConnectorAreNamedInThePlanAndWithItsPayloads() {
    Cli plan = Cli.run("plan", CASES.resolve("one-connector-twice/sessions.csv"), "--out", out());
    for (Cli run : List.of(plan, Cli.run("ocpp", out(), "--version 1.6"))) {
      assertThat(run.exits(0).err())
          .containsOnlyOnce("\"a\" and \"b\" are both on connector 1 of the station \"post-1\"");
    }
  }

  @Test
  void connectorThatOcppFillsInCanBeSharedToo() {
    assertThat(Cli.run("plan", twoCars("station", "post"), "--out", out()).exits(0).err())
        .doesNotContain("Warning");
    assertThat(Cli.run("ocpp", out(), "--version 2.0.1 --connector 2").exits(0).err())
        .contains("\"a\" and \"b\" are both on connector 2 of the station \"post\"");
  }

  @Test
  void nothingClaimsThatTheLinesWereChecked() {
    String warning = "fewer than three phases";
    Cli plan = Cli.run("plan", twoCars("phases", "1"), "--limit 22 --hard-limit --out", out());
    assertThat(plan.exits(0).err()).contains(warning);
    assertThat(Cli.read(out().resolve("report.html"))).contains(warning);
    assertThat(Cli.run("ocpp", out(), "--version 1.6").exits(0).err()).contains(warning);
    assertThat(unwrapped(Cli.run("verify", out()).exits(0).out()))
        .contains("no line's current is checked");
  }

  @Test
  void eachStageOnAnAggregateSaysThatItDropsTheCircuits() {
    Path log = twoCars("circuit,connector", "row,1");
    Path aggregate = folder.resolve("fleet.json");
    Path dispatch = folder.resolve("dispatch.json");
    Cli aggregated = Cli.run("aggregate", log, "--out", aggregate);
    Cli.run("optimise", aggregate, "--out", dispatch).exits(0);
    Cli share = Cli.run("disaggregate", log, dispatch, "--out", out());
    for (Cli run :
        List.of(
            aggregated,
            share,
            Cli.run("bounds", log, "--from 2026-01-15T18:00Z --to 2026-01-15T20:00Z"),
            Cli.run("check", log, "--signal 5"))) {
      assertThat(run.exits(0).err()).contains("an aggregate holds no circuits", "--circuits");
    }
    assertThat(share.err()).contains("are both on connector 1");
  }

  @Test
  void circuitsThatNoSessionNamesAreWarnedOfWithTheColumnThatHasThem() {
    Path site = Cli.ROOT.resolve("examples/site");
    Function<String, String> warnings =
        more ->
            unwrapped(
                Cli.run(
                        "plan",
                        site.resolve("export.csv"),
                        "--circuits",
                        site.resolve("circuits.csv"),
                        "--max-power 11 --zone UTC" + more)
                    .exits(0)
                    .err());
    assertThat(warnings.apply(""))
        .contains("the limits in --circuits hold for none", "add --column circuit=Reihe.");
    assertThat(warnings.apply(" --column circuit=Reihe"))
        .doesNotContain("hold for none", "not in use");
  }
}
