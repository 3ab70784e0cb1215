package org.flexhedra.testing;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the build has made for users: the module's zip or, under {@code -Pnative}, its image. */
public final class Packaged {
  private static final String IMAGE = System.getProperty("flexhedra.image", "");
  private static final String HEAP = "-Xmx1g";

  private static @Nullable Path home;

  private Packaged() {}

  public static boolean isNative() {
    return !IMAGE.isEmpty();
  }

  /** A command that starts the image, or else a script of the unpacked zip on this Java. */
  public static ProcessBuilder command(String script, List<String> arguments) throws IOException {
    Stream<String> program =
        isNative()
            ? Stream.of(IMAGE, HEAP)
            : Stream.of(home().resolve("bin").resolve(script).toString());
    ProcessBuilder builder =
        new ProcessBuilder(Stream.concat(program, arguments.stream()).toList());
    Map<String, String> settings = builder.environment();
    settings
        .keySet()
        .removeIf(name -> name.startsWith("FLEXHEDRA_") || name.startsWith("QUARKUS_"));
    settings.put("JAVA_HOME", System.getProperty("java.home"));
    settings.put("JAVA_OPTS", HEAP + " -XX:TieredStopAtLevel=1");
    return builder;
  }

  /** The zip's top folder, unpacked afresh under a name with a space. */
  public static synchronized Path home() throws IOException {
    if (home == null) {
      Path zip = Path.of(System.getProperty("flexhedra.zip"));
      Path folder = zip.resolveSibling("unpacked here" + System.getProperty("flexhedra.fork", ""));
      if (Files.exists(folder)) {
        try (Stream<Path> earlier = Files.walk(folder)) {
          earlier.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
        }
      }
      unpack(zip, folder);
      home = folder.resolve(zip.getFileName().toString().replace(".zip", ""));
    }
    return home;
  }

  private static void unpack(Path zip, Path folder) throws IOException {
    try (FileSystem archive =
            FileSystems.newFileSystem(zip, Map.of("enablePosixFileAttributes", true));
        Stream<Path> entries = Files.walk(archive.getPath("/"))) {
      for (Path entry : entries.filter(Files::isRegularFile).toList()) {
        Path file = folder.resolve(entry.toString().substring(1));
        Files.createDirectories(file.getParent());
        Files.copy(entry, file);
        file.toFile()
            .setExecutable(
                Files.getPosixFilePermissions(entry).contains(PosixFilePermission.OTHERS_EXECUTE));
      }
    }
  }
}
