package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trips and charging curves through the commands, on the manual's vans. */
class VehiclesTest {
  private static final Path VANS =
      Path.of(System.getProperty("flexhedra.root"), "examples/vans/sessions.csv");
  private static final String OPTIONS = "--zone Europe/Berlin --step 15m --limit 60 --prices";

  @TempDir Path folder;

  @Test
  void folderCarriesTheTripsAndCurves() {
    Path out = folder.resolve("vans");
    Path tariff = VANS.resolveSibling("../tariff.csv");
    Cli.run("plan", VANS, OPTIONS, tariff, "--out", out).exits(0);
    Cli.run("verify", out).exits(0);

    // The first van leaves at noon with its trip of 41 kWh and a fifth of its 80.
    assertThat(
            Cli.rows(out.resolve("schedules.csv")).stream()
                .filter(row -> row.getField("id").equals("van-1-noon"))
                .map(row -> Double.parseDouble(row.getField("soc"))))
        .last(InstanceOfAssertFactories.DOUBLE)
        .isCloseTo(20 + 100 * 41 / 80.0, within(0.05));
    assertThat(Cli.read(out.resolve("report.html")))
        .contains("8 stays of 4 vehicles", "<h2>Vehicles</h2>", "\"tripKwh\":41");

    Path again = folder.resolve("again");
    Cli.run("plan", out.resolve("planned.csv"), OPTIONS, tariff, "--out", again).exits(0);
    assertThat(again.resolve("planned.csv")).hasSameTextualContentAs(out.resolve("planned.csv"));
  }

  @Test
  void aggregatesSayThatTheyHoldNoTrips() {
    Path aggregate = folder.resolve("fleet.json");
    Path dispatch = folder.resolve("dispatch.json");
    Cli aggregated = Cli.run("aggregate", VANS, "--zone UTC --step 15m --out", aggregate).exits(0);
    Cli.run("optimise", aggregate, "--zone UTC --out", dispatch).exits(0);
    Cli shared =
        Cli.run("disaggregate", VANS, dispatch, "--zone UTC --out", folder.resolve("share"))
            .exits(0);
    Cli checked = Cli.run("check", VANS, "--zone UTC --step 15m --signal 0");

    assertThat(List.of(aggregated, shared, checked))
        .allSatisfy(run -> assertThat(run.err()).contains("an aggregate holds neither"));
    assertThat(shared.err()).doesNotContain("not one of the logs");
  }

  @Test
  void curveIsRefusedForALogWithNoBatteries() {
    assertThat(
            Cli.run("plan", VANS.resolveSibling("../sessions.csv"), "--curve 0:11;100:2")
                .exits(2)
                .err())
        .contains("battery_kwh");
  }

  @Test
  void timetableThatLacksAColumnIsRefusedWithThatColumn() {
    Path file = folder.resolve("timetable.csv");
    Cli.run("plan", Cli.write(file, Cli.read(VANS).replace("trip_kwh", "trip_km")))
        .isRefused("trip_kwh", "--column trip=NAME");
    Cli.run("plan", Cli.write(file, Cli.read(VANS).replace("id,vehicle", "id,kind")))
        .isRefused("--column vehicle=NAME");
  }

  @Test
  void reportsOfAReplaySayThatItKnowsTheTimetable() {
    for (String command : List.of("simulate", "size")) {
      Path out = folder.resolve(command);
      Cli.run(command, VANS, "--zone UTC --step 1h --prices 0.2 --out", out).exits(0);
      assertThat(Cli.read(out.resolve("report.html"))).contains("a day ahead");
    }
  }
}
