package org.flexhedra.benchmarks;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.flexhedra.benchmarks.race.Median;
import org.flexhedra.benchmarks.report.Machine;
import org.flexhedra.formats.write.Content;

/**
 * Starts the command line as a user does, in a scratch folder that is removed afterwards, and
 * measures each process.
 */
final class Launches implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("flexhedra.root", "."));
  static final String LAUNCHER = ROOT.resolve("flexhedra").toString();
  private static final int FALLS_SHORT = 3;

  final Path scratch;

  /** What a process took. The memory is 0 where the system does not tell. */
  record Usage(double seconds, double megabytes) {
    static Usage medianOf(List<Usage> usages) {
      return new Usage(
          Median.of(usages.stream().map(Usage::seconds).toList()),
          Median.of(usages.stream().map(Usage::megabytes).toList()));
    }
  }

  /**
   * @param heapGb empty for the launcher's own choice
   */
  record Command(String title, String heapGb, List<String> arguments, boolean fallsShort) {
    Command(String title, String heapGb, List<String> arguments) {
      this(title, heapGb, arguments, false);
    }
  }

  Launches(Path out) throws IOException {
    scratch = Files.createTempDirectory(out, "scratch");
  }

  Path write(String name, Content content) throws IOException {
    try (OutputStream file = Files.newOutputStream(scratch.resolve(name))) {
      content.writeTo(file);
    }
    return scratch.resolve(name);
  }

  /**
   * Each command's medians. The commands take turns, so that a slow minute of the machine hits them
   * all.
   */
  Map<Command, Usage> measure(int runs, List<Command> commands)
      throws IOException, InterruptedException {
    Map<Command, List<Usage>> usages = new LinkedHashMap<>();
    for (int run = 0; run < runs; run++) {
      for (Command command : commands) {
        usages.computeIfAbsent(command, first -> new ArrayList<>()).add(once(command));
      }
    }
    Map<Command, Usage> medians = new LinkedHashMap<>();
    usages.forEach(
        (command, all) -> {
          System.err.println(command.title + " " + all);
          medians.put(command, Usage.medianOf(all));
        });
    return medians;
  }

  Usage once(Command command) throws IOException, InterruptedException {
    Path log = scratch.resolve("log");
    ProcessBuilder builder = new ProcessBuilder(command.arguments);
    builder
        .environment()
        .put(
            "JAVA_OPTS",
            command.heapGb.isEmpty()
                ? ""
                : "-Xmx" + Math.round(1024 * Double.parseDouble(command.heapGb)) + "m");
    long start = System.nanoTime();
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    double megabytes = 0;
    while (!process.waitFor(50, TimeUnit.MILLISECONDS)) {
      megabytes = Math.max(megabytes, peakMegabytes(process));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != 0 && !(command.fallsShort && process.exitValue() == FALLS_SHORT)) {
      throw new IllegalStateException(command.arguments + " failed:\n" + Files.readString(log));
    }
    return new Usage(seconds, megabytes);
  }

  private static double peakMegabytes(Process process) {
    return Machine.fact(Path.of("/proc/" + process.pid() + "/status"), "VmHWM")
        .map(kilobytes -> Double.parseDouble(kilobytes.replace("kB", "")) / 1024)
        .orElse(0.0);
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(scratch)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
