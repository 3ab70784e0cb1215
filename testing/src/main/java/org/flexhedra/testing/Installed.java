package org.flexhedra.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the programs that some tests need, and that a contributor may not have. */
public final class Installed {
  // Debian puts servers here, and leaves the folder out of a plain user's PATH.
  private static final String SERVERS = "/usr/sbin";

  private Installed() {}

  /**
   * The program of one of these names. Without it, the test is skipped, or fails if the build has
   * set the property {@code NAME.required}.
   */
  public static Path program(String name, String... otherNames) {
    String folders = System.getenv().getOrDefault("PATH", "") + File.pathSeparator + SERVERS;
    Optional<Path> program =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(folders)
            .flatMap(
                folder ->
                    Stream.concat(Stream.of(name), Stream.of(otherNames))
                        .map(file -> Path.of(folder, file)))
            .filter(Files::isExecutable)
            .findFirst();
    String missing = name + " is not on the PATH.";
    assumeTrue(
        program.isPresent() || Boolean.getBoolean(name + ".required"), "Skipped: " + missing);
    return program.orElseThrow(() -> new IllegalStateException(missing));
  }
}
