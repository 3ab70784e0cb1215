package org.flexhedra.benchmarks;

import static org.flexhedra.benchmarks.report.MarkdownTable.figure;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.Launches.Command;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.SessionsCsv;

/** The command line as a user runs it: from the launcher's start to the last file written. */
final class WholeProcess {
  private static final Path ROOT = Launches.ROOT;
  private static final String LAUNCHER = Launches.LAUNCHER;
  private static final int STEPS = 48;

  private final Launches launches;
  private final Path scratch;
  private final MarkdownTable table =
      new MarkdownTable(1, "command", "heap, GB", "runs", "seconds", "resident, MB");

  private WholeProcess(Launches launches) {
    this.launches = launches;
    scratch = launches.scratch;
  }

  static String run(boolean smallest, Path out) throws IOException, InterruptedException {
    try (Launches launches = new Launches(out)) {
      WholeProcess process = new WholeProcess(launches);
      Path scratch = launches.scratch;
      List<String> example =
          List.of(
              LAUNCHER,
              "plan",
              ROOT.resolve("examples/sessions.csv").toString(),
              "--prices",
              ROOT.resolve("examples/prices.csv").toString(),
              "--limit",
              "80",
              "--out",
              scratch.resolve("plan").toString());
      // The first run may build the program.
      launches.once(new Command("", "", example));
      process.measure(smallest ? 1 : 11, new Command("The example's 60 cars", "", example));
      if (!smallest) {
        Command plain = process.plan(100_000, "1");
        List<String> unlimited =
            plain.arguments().stream()
                .filter(
                    word ->
                        !word.equals("--limit")
                            && !word.equals(Numbers.plain(Workload.HOME_LIMIT_KW_A_CAR * 100_000)))
                .toList();
        process.measure(
            5,
            new Command("`plan`, 100,000 cars, with no limit", "1", unlimited),
            new Command(
                "The same with a price for reserve",
                "1",
                Stream.concat(unlimited.stream(), Stream.of("--reserve-price", "0.03")).toList()));
        Command plan = process.plan(1_000_000, "1");
        launches.once(plan);
        process.measure(
            9,
            plan,
            new Command(
                "`verify` of that plan",
                "1",
                List.of(LAUNCHER, "verify", scratch.resolve("plan").toString())),
            process.copy("1"));
        process.measure(
            1,
            process.plan(10_000_000, "10"),
            new Command(
                "`aggregate`, 10,000,000 cars",
                "0.5",
                List.of(
                    LAUNCHER,
                    "aggregate",
                    scratch.resolve("sessions.csv").toString(),
                    "--step",
                    "30m",
                    "--out",
                    scratch.resolve("aggregate.json").toString())));
      }
      return process.table.toString();
    }
  }

  private Command plan(int cars, String heapGb) throws IOException {
    Path sessions =
        launches.write(
            "sessions.csv",
            SessionsCsv.plain(Population.HOME.sessions(cars, STEPS), ZoneOffset.UTC));
    Path prices =
        launches.write(
            "prices.csv",
            PlanCsv.series("price_per_kwh", Population.horizon(STEPS), Workload.prices(STEPS)));
    return new Command(
        "`plan`, " + Numbers.count(cars) + " cars",
        heapGb,
        List.of(
            LAUNCHER,
            "plan",
            sessions.toString(),
            "--prices",
            prices.toString(),
            "--limit",
            Numbers.plain(Workload.HOME_LIMIT_KW_A_CAR * cars),
            "--step",
            "30m",
            "--out",
            scratch.resolve("plan").toString()));
  }

  /** Reads the sessions of the last plan, and writes as many rows. */
  private Command copy(String heapGb) throws IOException {
    long rows;
    try (Stream<String> lines = Files.lines(scratch.resolve("plan/schedules.csv"))) {
      rows = lines.count() - 1;
    }
    return new Command(
        "Only reading those cars, and writing as many rows",
        heapGb,
        List.of(
            "bash",
            "-c",
            // With the launcher's own options and class archive, or it would be slowed unfairly.
            "set -e; . \"$0/packaging/start.sh\"; use_cli_options \"$0/cli/target/lib\" '';"
                + " start_java -cp \"$0/cli/target/lib/*:$0/benchmarks/target/classes\" \"$@\"",
            ROOT.toString(),
            CopyRun.class.getName(),
            scratch.resolve("sessions.csv").toString(),
            scratch.resolve("copy").toString(),
            Long.toString(rows)));
  }

  /** Adds a row for each command. */
  private void measure(int runs, Command... commands) throws IOException, InterruptedException {
    launches
        .measure(runs, List.of(commands))
        .forEach(
            (command, usage) ->
                table.row(
                    command.title(),
                    command.heapGb(),
                    Integer.toString(runs),
                    figure(usage.seconds()),
                    usage.megabytes() > 0 ? figure(usage.megabytes()) : ""));
  }
}
