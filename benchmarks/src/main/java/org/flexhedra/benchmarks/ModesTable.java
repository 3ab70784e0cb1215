package org.flexhedra.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.Launches.Command;
import org.flexhedra.benchmarks.Launches.Usage;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.SessionsCsv;

/**
 * The options that real sites turn on, as whole processes beside the plain plan: how long they
 * take, how that grows with the fleet, and whether a time limit holds.
 */
final class ModesTable {
  private static final int STEPS = 96;
  private static final int TIME_LIMIT_SECONDS = 5;
  private static final String FUSE =
      "--hard-limit --min-power " + Numbers.plain(Workload.MIN_POWER_KW);

  private record Mode(String title, Population population, double kwPerCar, String options) {}

  private static final List<Mode> MODES =
      List.of(
          new Mode("Prices and a limit", Population.HOME, Workload.HOME_LIMIT_KW_A_CAR, ""),
          new Mode(
              "A hard limit and a minimum power",
              Population.HOME,
              Workload.HOME_LIMIT_KW_A_CAR,
              FUSE),
          new Mode(
              "Those, under a limit that is too low",
              Population.HOME,
              Workload.LOW_LIMIT_KW_A_CAR,
              FUSE),
          new Mode(
              "A history to hedge by", Population.HOME, Workload.HOME_LIMIT_KW_A_CAR, "--history"),
          new Mode("Discharging", Population.V2G, Workload.HOME_LIMIT_KW_A_CAR, ""),
          new Mode(
              "Discharging, under that low limit",
              Population.V2G,
              Workload.LOW_LIMIT_KW_A_CAR,
              ""));

  private final Launches launches;

  private ModesTable(Launches launches) {
    this.launches = launches;
  }

  static String run(boolean smallest, Path out) throws IOException, InterruptedException {
    try (Launches launches = new Launches(out)) {
      return new ModesTable(launches).tables(smallest ? 100 : 100_000, smallest ? 1 : 3);
    }
  }

  private String tables(int cars, int runs) throws IOException, InterruptedException {
    launches.write(
        "prices.csv",
        PlanCsv.series("price_per_kwh", Population.horizon(STEPS), Workload.prices(STEPS)));
    launches.write("history.csv", SessionsCsv.whole(Workload.history(), ZoneOffset.UTC));
    List<Command> commands = commands(cars, "1.5", "");
    // The first run may build the program.
    launches.once(commands.get(0));
    List<Usage> usual = List.copyOf(launches.measure(runs, commands).values());
    List<Map<String, Object>> summaries = summaries();
    List<Usage> tenfold = List.copyOf(launches.measure(1, commands(10 * cars, "15", "")).values());
    MarkdownTable table =
        new MarkdownTable(
            1,
            "with",
            "seconds",
            "times the plain plan",
            "gap",
            "resident, MB",
            "ten times the cars: times the seconds",
            "times the memory");
    for (int mode = 0; mode < MODES.size(); mode++) {
      Usage own = usual.get(mode);
      table.row(
          MODES.get(mode).title,
          figure(own.seconds()),
          figure(own.seconds() / usual.get(0).seconds()),
          gapOf(summaries.get(mode)),
          figure(own.megabytes()),
          figure(tenfold.get(mode).seconds() / own.seconds()),
          figure(tenfold.get(mode).megabytes() / own.megabytes()));
    }
    return table + "\n" + underATimeLimit(cars);
  }

  private String underATimeLimit(int mostCars) throws IOException, InterruptedException {
    MarkdownTable table =
        new MarkdownTable(
            2,
            "with a time limit of " + TIME_LIMIT_SECONDS + " s",
            "status",
            "cars",
            "seconds",
            "gap");
    for (int cars : new int[] {mostCars / 5, mostCars}) {
      List<Usage> usages =
          List.copyOf(
              launches
                  .measure(1, commands(cars, "1.5", "--time-limit " + TIME_LIMIT_SECONDS + "s"))
                  .values());
      List<Map<String, Object>> summaries = summaries();
      for (int mode = 1; mode < MODES.size(); mode++) {
        table.row(
            MODES.get(mode).title,
            "`" + summaries.get(mode).get("status") + "`",
            Numbers.count(cars),
            figure(usages.get(mode).seconds()),
            gapOf(summaries.get(mode)));
      }
    }
    return table.toString();
  }

  private List<Command> commands(int cars, String heapGb, String more) throws IOException {
    for (Population population : List.of(Population.HOME, Population.V2G)) {
      launches.write(
          population + ".csv", SessionsCsv.whole(population.sessions(cars, STEPS), ZoneOffset.UTC));
    }
    return MODES.stream()
        .map(
            mode ->
                new Command(
                    mode.title,
                    heapGb,
                    argumentsOf(mode, cars, more),
                    !more.isEmpty() || mode.kwPerCar == Workload.LOW_LIMIT_KW_A_CAR))
        .toList();
  }

  private List<String> argumentsOf(Mode mode, int cars, String more) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                Launches.LAUNCHER,
                "plan",
                file(mode.population + ".csv"),
                "--prices",
                file("prices.csv"),
                "--limit",
                Numbers.plain(mode.kwPerCar * cars),
                "--out",
                file("plan-" + MODES.indexOf(mode))));
    Stream.of(more, mode.options)
        .filter(words -> !words.isEmpty())
        .forEach(words -> arguments.addAll(List.of(words.split(" ", -1))));
    if (mode.options.equals("--history")) {
      arguments.addAll(
          List.of(
              file("history.csv"), "--shortfall-price", Numbers.plain(Workload.SHORTFALL_PRICE)));
    }
    return arguments;
  }

  private String file(String name) {
    return launches.scratch.resolve(name).toString();
  }

  private List<Map<String, Object>> summaries() throws IOException {
    List<Map<String, Object>> summaries = new ArrayList<>();
    for (int mode = 0; mode < MODES.size(); mode++) {
      summaries.add(
          JsonTree.read(Files.readAllBytes(Path.of(file("plan-" + mode), "summary.json"))));
    }
    return summaries;
  }

  private static String gapOf(Map<String, Object> summary) {
    double gap = Double.parseDouble(String.valueOf(summary.get("gap")));
    return gap < 1e-8 ? "under 1e-8" : figure(100 * gap) + "%";
  }

  private static String figure(double value) {
    return Double.isFinite(value) && value > 0 ? MarkdownTable.figure(value) : "";
  }
}
