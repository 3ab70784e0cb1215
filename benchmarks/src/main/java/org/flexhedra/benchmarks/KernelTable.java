package org.flexhedra.benchmarks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.flexhedra.benchmarks.kernels.Kernels;
import org.flexhedra.benchmarks.race.Race;
import org.flexhedra.benchmarks.report.MarkdownTable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs {@link Kernels} on JMH. */
final class KernelTable {
  private KernelTable() {}

  static String run(boolean smallest) throws RunnerException {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Kernels.class.getName())
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    if (smallest) {
      options
          .param("carCount", "100")
          .param("steps", "24")
          .forks(0)
          .warmupIterations(0)
          .measurementIterations(1)
          .measurementTime(TimeValue.milliseconds(1));
    } else {
      options
          .forks(1)
          .jvmArgs(Race.JVM_OPTIONS.toArray(String[]::new))
          .warmupIterations(3)
          .warmupTime(TimeValue.seconds(1))
          .measurementIterations(3)
          .measurementTime(TimeValue.seconds(1));
    }
    Map<String, List<String>> rows = new LinkedHashMap<>();
    Set<String> header = new LinkedHashSet<>(List.of("kernel"));
    for (RunResult result : new Runner(options.build()).run()) {
      header.add(result.getParams().getParam("steps") + " steps, ms");
      rows.computeIfAbsent(
              result.getPrimaryResult().getLabel(),
              name -> new ArrayList<>(List.of("`" + name + "`")))
          .add(MarkdownTable.figure(result.getPrimaryResult().getScore()));
    }
    MarkdownTable table = new MarkdownTable(1, header.toArray(String[]::new));
    rows.values().forEach(row -> table.row(row.toArray(String[]::new)));
    return table.toString();
  }
}
