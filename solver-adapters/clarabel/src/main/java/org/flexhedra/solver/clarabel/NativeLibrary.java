package org.flexhedra.solver.clarabel;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Loads the native library once, when it is first needed. */
final class NativeLibrary {
  private static final String VARIABLE = "FLEXHEDRA_CLARABEL_LIBRARY";
  private static final String PROPERTY = "flexhedra.clarabel.library";
  private static final String FILE = System.mapLibraryName("flexhedra_clarabel");

  private static boolean tried;
  private static @Nullable String failure;

  private NativeLibrary() {}

  /** Why the library cannot be loaded, or empty once it is. */
  static synchronized Optional<String> load() {
    if (!tried) {
      String chosen = System.getProperty(PROPERTY, System.getenv(VARIABLE));
      failure = chosen == null || chosen.isEmpty() ? loadPacked() : loadFrom(Path.of(chosen));
      tried = true;
    }
    return Optional.ofNullable(failure);
  }

  static @Nullable String loadFrom(Path file) {
    try {
      System.load(file.toAbsolutePath().toString());
      return null;
    } catch (UnsatisfiedLinkError error) {
      return "Its library cannot be loaded ("
          + error.getMessage()
          + "). Set "
          + VARIABLE
          + " to a copy of "
          + FILE
          + " in a folder that allows programs to run.";
    }
  }

  private static @Nullable String loadPacked() {
    String processor = System.getProperty("os.arch");
    try (InputStream packed = NativeLibrary.class.getResourceAsStream(processor + "/" + FILE)) {
      if (packed == null) {
        return "This build has no "
            + FILE
            + " for "
            + processor
            + ", since cargo was missing or failed, or it was built for another platform. Install"
            + " Rust and build again, or set "
            + VARIABLE
            + " to the library.";
      }
      // Only its owner can enter a temporary folder, so nobody can swap the file before it loads.
      Path folder = Files.createTempDirectory("flexhedra-clarabel");
      Path file = folder.resolve(FILE);
      try {
        Files.copy(packed, file);
        return loadFrom(file);
      } finally {
        if (!(file.toFile().delete() && folder.toFile().delete())) {
          folder.toFile().deleteOnExit();
          file.toFile().deleteOnExit();
        }
      }
    } catch (IOException error) {
      return "Its library cannot be unpacked ("
          + error
          + "). Set "
          + VARIABLE
          + " to a copy of "
          + FILE
          + ".";
    }
  }
}
