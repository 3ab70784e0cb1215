package org.flexhedra.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ToolkitTest {
  private static final String DAY = "--start 2026-01-15T12:00 --end 2026-01-16T12:00";

  @TempDir Path folder;

  private Path aggregate(String name, int seed, String options) {
    Path file = folder.resolve(name);
    Cli.runWithInput(
            Cli.run("generate --count 20 --seed " + seed).out(),
            "aggregate -",
            options,
            "--out",
            file)
        .exits(0);
    return file;
  }

  @Test
  void aggregatesThatDoNotGoTogetherAreRefused() {
    Path one = aggregate("one.json", 1, DAY);
    Path sum = folder.resolve("sum.json");
    Cli.run("merge", one, aggregate("two.json.gz", 2, DAY), "--out", sum).exits(0);
    Cli.run("merge", one, aggregate("copy.json", 1, DAY))
        .isRefused("copy.json holds the same cars as", "one.json");
    Cli.run("merge", sum, one).isRefused("same cars");
    Cli.run("merge", one, aggregate("fine.json", 3, DAY + " --step 15m"))
        .isRefused("fine.json", "30m", "15m");
    Cli.run("merge", one, aggregate("whole.json", 3, DAY + " --whole-steps"))
        .isRefused("--whole-steps");
    Cli.run("merge", one, "--out", one).isRefused("overwrite");
  }

  @Test
  void fileLosesNoDigitAndNamesNoCar() {
    Path one = aggregate("one.json", 1, DAY);
    Cli.run("merge", aggregate("packed.json.gz", 1, DAY), "--out", folder.resolve("again.json"))
        .exits(0);
    assertThat(folder.resolve("again.json")).hasSameBinaryContentAs(one);
    assertThat(Cli.read(one)).doesNotContain("car-");
    Cli.run("optimise", Cli.write(one, Cli.json(Cli.read(one)).toPrettyString())).exits(0);
  }

  @Test
  void damagedEditedAndNewerFilesAreRefused() {
    Path fleet = aggregate("fleet.json", 1, DAY);
    Path dispatch = folder.resolve("dispatch.json");
    Cli.run("optimise", fleet, "--out", dispatch).exits(0);
    Path log = Cli.ROOT.resolve("examples/sessions.csv");
    for (Path file : List.of(fleet, dispatch)) {
      String text = Cli.read(file);
      Function<String, Cli> use =
          changed ->
              Cli.run(
                  file.equals(fleet) ? "optimise" : "disaggregate",
                  file.equals(fleet) ? "" : log,
                  Cli.write(folder.resolve("changed.json"), changed));
      use.apply(text.substring(0, text.length() / 2)).isRefused("changed.json", "cut short");
      use.apply(text.replace("\"cars\":20", "\"cars\":21")).isRefused("edited");
      use.apply(text.replace("\"version\":1", "\"version\":3")).isRefused("version 3", "Upgrade");
      use.apply(text + text).isRefused("more follows");
      Random random = new Random(1);
      for (int round = 0; round < 60; round++) {
        int at = random.nextInt(text.length() - 1);
        Cli run =
            use.apply(
                text.substring(0, at) + "x[]{},\"-".charAt(random.nextInt(8)) + text.substring(at));
        run.isRefused("changed.json");
      }
    }
    Cli.run("optimise", dispatch).isRefused("no aggregate file");
    Cli.run("optimise", log).isRefused("flexhedra aggregate");
    Cli.run("plan", fleet).isRefused("is an aggregate");
    Cli.run("optimise", fleet, "--method flow").isRefused("needs the cars");
    assertThat(Cli.run("disaggregate", log, dispatch).exits(0).err())
        .contains("not one of the logs");
  }

  @Test
  void boundsAndCheckOfOneCarAreAsByHand() {
    Path car =
        Cli.write(
            folder.resolve("car.csv"),
            "id,arrival,departure,energy_kwh,max_power_kw\n"
                + "a,2026-01-15T18:00,2026-01-15T21:00,20,10\n");
    Cli bounds =
        Cli.run("bounds", car, "--from 2026-01-15T18:10 --to 2026-01-15T19:40 --json").exits(0);
    assertThat(List.of(bounds.number("/min_kwh"), bounds.number("/max_kwh")))
        .containsExactly(5.0, 15.0);
    Path signal =
        Cli.write(
            folder.resolve("signal.csv"),
            "time,power_kw\n2026-01-15T18:00,14\n2026-01-15T19:00,3\n2026-01-15T20:00,3\n");
    Path nearest = folder.resolve("nearest.csv");
    Cli check = Cli.run("check", car, "--json --signal", signal, "--out", nearest).exits(3);
    assertThat(List.of(check.number("/proofs/0/miss_kwh"), check.number("/proofs/1/bound_kwh")))
        .containsExactly(4.0, 10.0);
    assertThat(Cli.numbers(nearest, "power_kw")).containsExactly(10, 5, 5);
    Cli.run("check", car, "--signal", nearest).exits(0);
    Cli.run(
            "check",
            car,
            "--signal",
            Cli.write(signal, Cli.read(nearest) + "2026-01-15T21:00:00Z,5\n"))
        .exits(3);
    Cli.run("bounds", aggregate("fleet.json", 1, DAY), "--from 2026-01-15T18:10")
        .isRefused("inside a step", "18:30");
  }

  @Test
  void sitesKeepTheirLimitsFromAggregateToSchedules() {
    String header = "id,arrival,departure,energy_kwh,min_energy_kwh,max_power_kw,circuit\n";
    Path north =
        Cli.write(
            folder.resolve("north.csv"),
            header
                + "a,2026-01-15T12:00,2026-01-15T16:00,12,12,11,row\n"
                + "b,2026-01-15T12:00,2026-01-15T16:00,6,6,11,\n");
    Path south =
        Cli.write(
            folder.resolve("south.csv"),
            header + "c,2026-01-15T12:30,2026-01-15T15:30,25,20,10,\n");
    Path wiring = Cli.write(folder.resolve("wiring.csv"), "circuit,parent,limit_kw\nrow,,4\n");
    Path prices =
        Cli.write(
            folder.resolve("prices.csv"),
            "time,price_per_kwh\n"
                + "2026-01-15T12:00,1\n"
                + "2026-01-15T13:00,2\n"
                + "2026-01-15T14:00,3\n"
                + "2026-01-15T15:00,4\n");
    String hours = "--start 2026-01-15T12:00 --end 2026-01-15T16:00 --step 1h";
    String limits = "--limit 10 --base-load 2 --circuits";
    Path merged = folder.resolve("all.json");
    Path dispatch = folder.resolve("dispatch.json");
    Cli.run("aggregate", north, hours, "--limit 4").isRefused("too low", "--limit 4.5");
    Cli.run("aggregate", north, hours, limits, wiring, "--out", folder.resolve("north.json.gz"))
        .exits(0);
    Cli.run("aggregate", south, hours, "--out", folder.resolve("south.json")).exits(0);
    Cli.run("merge", folder.resolve("north.json.gz"), folder.resolve("south.json"), "--out", merged)
        .exits(0);
    assertThat(Cli.json(Cli.read(folder.resolve("south.json"))).get("version").intValue())
        .isEqualTo(1);
    assertThat(Cli.json(Cli.read(merged)).get("version").intValue()).isEqualTo(2);

    // North draws 8, 6 and 4 kW, and south 5, 10 and 5.
    Cli optimum =
        Cli.run("optimise", merged, "--json --prices", prices, "--out", dispatch).exits(0);
    assertThat(optimum.number("/cost")).isEqualTo(32 + 40);
    assertThat(optimum.json().at("/sites/0").toString())
        .isEqualTo("{\"name\":\"north\",\"cars\":2,\"power_kw\":[8,6,4,0]}");
    Cli.run("disaggregate", north, dispatch, "--hard-limit --out", folder.resolve("n")).exits(0);
    Cli.run("disaggregate", south, dispatch, "--out", folder.resolve("s")).exits(0);
    assertThat(Cli.numbers(folder.resolve("n/aggregate.csv"), "power_kw"))
        .containsExactly(8, 6, 4, 0);
    assertThat(Cli.numbers(folder.resolve("s/aggregate.csv"), "power_kw"))
        .containsExactly(5, 10, 5, 0);
    Cli.run("verify", folder.resolve("n")).exits(0);
    assertThat(Cli.run("reserve", folder.resolve("n"), "--duration 1h").exits(0).out())
        .containsPattern("T13:00:00[^,]*,[0-9.]+,0\\R");

    String firstHour = "--json --to 2026-01-15T13:00";
    assertThat(Cli.run("bounds", merged, firstHour).number("/max_kwh")).isEqualTo(8 + 5);
    assertThat(Cli.run("bounds", north, firstHour, limits, wiring).number("/max_kwh")).isEqualTo(8);
    Cli.run("bounds", merged, "--limit 5").isRefused("keeps the limits that it was made with");
    Cli.run("check", north, hours, "--signal 4.5", limits, wiring).exits(0);
    Cli.run("check", north, hours, "--signal 4.5 --circuit-limit row=3", limits, wiring).exits(0);
    Path early =
        Cli.write(
            folder.resolve("early.csv"),
            "time,power_kw\n"
                + "2026-01-15T12:00,8\n"
                + "2026-01-15T13:00,8\n"
                + "2026-01-15T14:00,2\n"
                + "2026-01-15T15:00,0\n");
    assertThat(
            Cli.run("check", north, "--json --signal", early, limits, wiring)
                .exits(3)
                .number("/proofs/0/bound_kwh"))
        .isEqualTo(14);
  }

  @Test
  void aggregateWarnsOfSiteLimitsThatItCannotKeep() {
    Path log =
        Cli.write(
            folder.resolve("van.csv"),
            "id,arrival,departure,energy_kwh,max_power_kw\n"
                + "a,2026-01-15T12:00,2026-01-15T14:00,4,11\n");
    Path oven =
        Cli.write(
            folder.resolve("oven.csv"),
            "time,power_kw\n"
                + "2026-01-15T12:00,0\n"
                + "2026-01-15T12:30,8\n"
                + "2026-01-15T13:00,12\n"
                + "2026-01-15T13:30,12\n");
    Path wiring = Cli.write(folder.resolve("wiring.csv"), "circuit,parent,limit_kw\nrow,,4\n");
    assertThat(
            Cli.run(
                    "aggregate",
                    log,
                    "--step 1h --limit 10 --base-load",
                    oven,
                    "--circuits",
                    wiring)
                .exits(0)
                .err())
        .contains(
            "even with --hard-limit. To keep each row, set --step 30m.",
            "The base load alone is above the limit",
            "No session names a circuit");
    assertThat(Cli.run("aggregate", log, "--step 30m --limit 20 --base-load", oven).exits(0).err())
        .doesNotContain("Warning");
  }

  @Test
  void optimiseAdvisesAShorterStepWhereItCanBeSet() {
    Path log =
        Cli.write(
            folder.resolve("van.csv"),
            "id,arrival,departure,energy_kwh,max_power_kw\n"
                + "a,2026-01-15T12:00,2026-01-15T13:00,4,11\n");
    Path prices =
        Cli.write(
            folder.resolve("halves.csv"),
            "time,price_per_kwh\n2026-01-15T12:00,0.1\n2026-01-15T12:30,0.2\n");
    Path hourly = folder.resolve("hourly.json");
    Cli.run("aggregate", log, "--step 1h --out", hourly).exits(0);
    assertThat(Cli.run("optimise", hourly, "--prices", prices).exits(0).err())
        .contains("a better plan may exist. Aggregate again with a shorter --step.");
  }
}
