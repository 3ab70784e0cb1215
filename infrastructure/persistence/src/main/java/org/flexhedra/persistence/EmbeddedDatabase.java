package org.flexhedra.persistence;

import io.zonky.test.db.postgres.embedded.DefaultPostgresBinaryResolver;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;

/**
 * A real PostgreSQL in a folder of its own, on loopback. Zonky's binaries are run directly, as its
 * own launcher is made for tests: it trusts every connection and does not sync to disk.
 */
public final class EmbeddedDatabase implements AutoCloseable {
  /** The database's one user. */
  public static final String USER = "flexhedra";

  private static final String OS = System.getProperty("os.name");

  private final Path folder;
  private final FileChannel lock;
  private final String password;
  private final int port;

  /** Starts the database under a data folder, and makes it on first use. */
  public EmbeddedDatabase(Path data) throws IOException {
    folder = Files.createDirectories(data.toAbsolutePath().resolve("postgres"));
    if (!OS.startsWith("Windows")) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
    lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      throw new IOException("another service is using it");
    }
    if (!Files.exists(folder.resolve("programs"))) {
      unpack();
    }
    if (!Files.exists(folder.resolve("data"))) {
      create();
    }
    password = Files.readString(folder.resolve("password")).strip();
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    // A service that was killed leaves its database running.
    run("pg_ctl", "stop", "-D", "data", "-m", "fast");
    require(
        run(
            "pg_ctl",
            "start",
            "-D",
            "data",
            "-w",
            "-t",
            "600",
            "-l",
            "postgres.log",
            "-o",
            "-p " + port + " -h 127.0.0.1 -c unix_socket_directories="),
        "start");
  }

  private void unpack() throws IOException {
    Path draft = Files.createTempDirectory(folder, "unpacking");
    String system = OS.startsWith("Windows") ? "Windows" : OS.startsWith("Mac") ? "Darwin" : OS;
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(
            new XZCompressorInputStream(
                new BufferedInputStream(
                    DefaultPostgresBinaryResolver.INSTANCE.getPgBinary(
                        system, System.getProperty("os.arch").replace("amd64", "x86_64")))))) {
      for (TarArchiveEntry entry; (entry = tar.getNextEntry()) != null; ) {
        Path file = draft.resolve(entry.getName()).normalize();
        if (!entry.isDirectory() && file.startsWith(draft)) {
          Files.createDirectories(file.getParent());
          if (entry.isSymbolicLink()) {
            Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
          } else {
            Files.copy(tar, file);
            file.toFile().setExecutable(true);
          }
        }
      }
    } catch (IllegalStateException noBinaries) {
      throw new IOException("this build has no PostgreSQL for this platform", noBinaries);
    }
    Files.move(draft, folder.resolve("programs"));
  }

  private void create() throws IOException {
    byte[] secret = new byte[24];
    new SecureRandom().nextBytes(secret);
    Files.writeString(folder.resolve("password"), HexFormat.of().formatHex(secret));
    Path draft = Files.createTempDirectory(folder, "creating");
    require(
        run(
            "initdb",
            "-D",
            draft.toString(),
            "-U",
            USER,
            "--pwfile=password",
            "-A",
            "scram-sha-256",
            "-E",
            "UTF8",
            "--locale=C"),
        "be made");
    Files.move(draft, folder.resolve("data"));
  }

  private boolean run(String program, String... arguments) throws IOException {
    // PostgreSQL refuses to run as root, and in a namespace of its own it is nobody.
    List<String> command =
        new ArrayList<>(
            OS.equals("Linux") && System.getProperty("user.name").equals("root")
                ? List.of("unshare", "-U")
                : List.of());
    command.add(folder.resolve("programs/bin/" + program).toString());
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(
                ProcessBuilder.Redirect.appendTo(folder.resolve("control.log").toFile()))
            .start();
    return process.onExit().join().exitValue() == 0;
  }

  private void require(boolean succeeded, String what) throws IOException {
    if (!succeeded) {
      throw new IOException("PostgreSQL could not " + what + "; see the logs in " + folder);
    }
  }

  /** Where to connect. */
  public String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
  }

  /** The password of {@link #USER}. */
  public String password() {
    return password;
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      run("pg_ctl", "stop", "-D", "data", "-m", "fast");
    }
  }
}
