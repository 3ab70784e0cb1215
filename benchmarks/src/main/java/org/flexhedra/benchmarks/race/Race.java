package org.flexhedra.benchmarks.race;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.benchmarks.work.Case;

/** Runs entrants on the same case, one after another, and checks that they agree. */
public final class Race {

  /** For every measured JVM. */
  public static final List<String> JVM_OPTIONS = List.of("-XX:+UseParallelGC", "-Xms3g", "-Xmx8g");

  private Race() {}

  /** Each entrant's timing, in the order given. */
  public static Map<Entrant, Timing> run(Case work, List<Entrant> entrants, Rules rules)
      throws IOException, InterruptedException {
    Map<Entrant, Timing> timings = new LinkedHashMap<>();
    for (Entrant entrant : entrants) {
      Timing timing = trial(work, entrant, rules);
      System.err.println(String.join(" ", work.arguments()) + " " + entrant + " " + timing.line());
      timings.put(entrant, timing);
    }
    requireAgreement(work, timings);
    return timings;
  }

  static void requireAgreement(Case work, Map<Entrant, Timing> timings) {
    List<Double> objectives =
        timings.values().stream().filter(Timing::finished).map(Timing::objective).toList();
    for (double objective : objectives) {
      if (!(Math.abs(objective - objectives.get(0))
          <= work.task().agreement() * Math.abs(objective))) {
        throw new IllegalStateException("The objectives differ on " + work + ": " + timings);
      }
    }
  }

  private static Timing trial(Case work, Entrant entrant, Rules rules)
      throws IOException, InterruptedException {
    Path result = Files.createTempFile("flexhedra-trial", ".txt");
    try {
      List<String> command =
          new ArrayList<>(
              List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
      command.addAll(JVM_OPTIONS);
      command.addAll(entrant == Entrant.AUTO_IN_2_GB ? List.of("-Xms2g", "-Xmx2g") : List.of());
      command.addAll(
          List.of(
              "-cp",
              System.getProperty("java.class.path"),
              Trial.class.getName(),
              result.toString(),
              entrant.name()));
      command.addAll(rules.arguments());
      command.addAll(work.arguments());
      Process trial =
          new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
      String complaint = new String(trial.getErrorStream().readAllBytes(), UTF_8);
      // A solver that is given up may crash as its process ends, so the result counts and not the
      // status.
      int status = trial.waitFor();
      if (Files.size(result) == 0) {
        throw new IllegalStateException(
            entrant + " ended with status " + status + " on " + work + ":\n" + complaint);
      }
      return Timing.parse(Files.readString(result));
    } finally {
      Files.delete(result);
    }
  }
}
