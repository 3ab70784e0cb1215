package org.flexhedra.benchmarks;

import static org.flexhedra.benchmarks.report.MarkdownTable.figure;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.race.Median;
import org.flexhedra.benchmarks.report.Machine;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.flexhedra.benchmarks.work.Population;
import org.flexhedra.benchmarks.work.Workload;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.PlanCsv;
import org.flexhedra.formats.write.SessionsCsv;

/** The command line as a user runs it: from the launcher's start to the last file written. */
final class WholeProcess {
  private static final Path ROOT = Path.of(System.getProperty("flexhedra.root", "."));
  private static final String LAUNCHER = ROOT.resolve("flexhedra").toString();
  private static final int STEPS = 48;

  private final Path scratch;
  private final MarkdownTable table =
      new MarkdownTable(1, "command", "heap, GB", "runs", "seconds", "resident, MB");

  private record Usage(double seconds, double megabytes) {}

  private record Command(String title, String heapGb, List<String> arguments) {}

  private WholeProcess(Path scratch) {
    this.scratch = scratch;
  }

  static String run(boolean smallest, Path out) throws IOException, InterruptedException {
    Path scratch = Files.createTempDirectory(out, "scratch");
    try {
      WholeProcess process = new WholeProcess(scratch);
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
      process.once("", example);
      process.measure(smallest ? 1 : 11, new Command("The example's 60 cars", "", example));
      if (!smallest) {
        Command plain = process.plan(100_000, "1");
        List<String> unlimited =
            plain.arguments.stream()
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
        process.once("", plan.arguments);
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
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      }
    }
  }

  private Command plan(int cars, String heapGb) throws IOException {
    Path sessions =
        write(
            "sessions.csv",
            SessionsCsv.plain(Population.HOME.sessions(cars, STEPS), ZoneOffset.UTC));
    Path prices =
        write(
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

  private Path write(String name, Content content) throws IOException {
    try (OutputStream file = Files.newOutputStream(scratch.resolve(name))) {
      content.writeTo(file);
    }
    return scratch.resolve(name);
  }

  /** The commands take turns, so that a slow minute of the machine hits them all. */
  private void measure(int runs, Command... commands) throws IOException, InterruptedException {
    Map<Command, List<Usage>> usages = new LinkedHashMap<>();
    for (int run = 0; run < runs; run++) {
      for (Command command : commands) {
        String heap =
            command.heapGb.isEmpty()
                ? ""
                : "-Xmx" + Math.round(1024 * Double.parseDouble(command.heapGb)) + "m";
        usages
            .computeIfAbsent(command, first -> new ArrayList<>())
            .add(once(heap, command.arguments));
      }
    }
    usages.forEach(this::addRow);
  }

  private void addRow(Command command, List<Usage> usages) {
    System.err.println(command.title + " " + usages);
    double megabytes = Median.of(usages.stream().map(Usage::megabytes).toList());
    table.row(
        command.title,
        command.heapGb,
        Integer.toString(usages.size()),
        figure(Median.of(usages.stream().map(Usage::seconds).toList())),
        megabytes > 0 ? figure(megabytes) : "");
  }

  private Usage once(String javaOptions, List<String> arguments)
      throws IOException, InterruptedException {
    Path log = scratch.resolve("log");
    ProcessBuilder builder = new ProcessBuilder(arguments);
    builder.environment().put("JAVA_OPTS", javaOptions);
    long start = System.nanoTime();
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    double megabytes = 0;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      megabytes = Math.max(megabytes, peakMegabytes(process));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != 0) {
      throw new IllegalStateException(arguments + " failed:\n" + Files.readString(log));
    }
    return new Usage(seconds, megabytes);
  }

  private static double peakMegabytes(Process process) {
    return Machine.fact(Path.of("/proc/" + process.pid() + "/status"), "VmHWM")
        .map(kilobytes -> Double.parseDouble(kilobytes.replace("kB", "")) / 1024)
        .orElse(0.0);
  }
}
