package org.flexhedra.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What the figures were measured on. */
public final class Machine {
  private Machine() {}

  public static String description() {
    return "%d cores of %s, %s on %s, Java %s."
        .formatted(
            Runtime.getRuntime().availableProcessors(),
            fact(Path.of("/proc/cpuinfo"), "model name").orElse("an unknown processor"),
            System.getProperty("os.name"),
            System.getProperty("os.arch"),
            System.getProperty("java.version"));
  }

  /** A value from one of Linux's status files; empty elsewhere, or once its process has ended. */
  public static Optional<String> fact(Path file, String name) {
    try {
      return Files.readAllLines(file).stream()
          .filter(line -> line.startsWith(name))
          .findFirst()
          .map(line -> line.substring(line.indexOf(':') + 1).strip());
    } catch (IOException absent) {
      return Optional.empty();
    }
  }
}
