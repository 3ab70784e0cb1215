package org.flexhedra.persistence;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * A real PostgreSQL in a folder of its own, on loopback, which is started again if it dies. Zonky's
 * binaries are run directly, as its own launcher is made for tests: it trusts every connection and
 * does not sync to disk.
 */
public final class EmbeddedDatabase implements AutoCloseable {
  /** The database's one user. */
  public static final String USER = "flexhedra";

  private static final String VERSION = "18";
  private static final String PROGRAMS = "programs-" + VERSION;
  private static final String OLD_VERSION = "14";
  private static final String OLD_PROGRAMS = "programs";
  private static final String DATA = "data";
  private static final String DRAFT = "draft";
  private static final String READY = "ready";

  private final Path home;
  private final FileChannel lock;
  private final PostgresServer server;
  private final String password;
  private final ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor();

  /**
   * Starts the database under a data folder. It is made on first use, and upgraded if it is older.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The watch ends with its executor.
  public EmbeddedDatabase(Path data) throws IOException {
    home = Files.createDirectories(data.toAbsolutePath().normalize().resolve("postgres"));
    keepPrivate(home);
    lock =
        FileChannel.open(home.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (lock.tryLock() == null) {
        throw new IOException("another service is using it");
      }
      server = PostgresServer.of(home, PROGRAMS, DATA);
      server.unpack();
      prepare();
      password = server.password();
      server.start();
    } catch (IOException failure) {
      lock.close();
      throw failure;
    }
    watch.scheduleWithFixedDelay(this::revive, 1, 1, TimeUnit.SECONDS);
  }

  /**
   * New data is made as a draft, and then renamed to ready. Only then does the old data move aside,
   * and the ready take its place. So after a crash at any point, either the old or the ready data
   * is whole.
   */
  private void prepare() throws IOException {
    Path data = home.resolve(DATA);
    if (Files.exists(data)) {
      keepPrivate(data);
      String version = Files.readString(data.resolve("PG_VERSION")).strip();
      if (version.equals(VERSION)) {
        return;
      }
      if (!version.equals(OLD_VERSION)) {
        throw new IOException(
            "it is of PostgreSQL " + version + ", which this release cannot open");
      }
      upgrade();
      Folders.move(
          data,
          Stream.iterate(1, count -> count + 1)
              .map(
                  count -> home.resolve(DATA + "-" + OLD_VERSION + (count == 1 ? "" : "-" + count)))
              .filter(Files::notExists)
              .findFirst()
              .orElseThrow());
    } else if (!Files.exists(home.resolve(READY))) {
      if (Files.exists(home.resolve(DATA + "-" + OLD_VERSION))) {
        throw new IOException(
            "it has lost its folder "
                + DATA
                + "; to start from the kept one, rename "
                + DATA
                + "-"
                + OLD_VERSION
                + " to that");
      }
      byte[] secret = new byte[24];
      new SecureRandom().nextBytes(secret);
      Files.writeString(
          home.resolve("password"),
          HexFormat.of().formatHex(secret),
          StandardOpenOption.CREATE,
          StandardOpenOption.TRUNCATE_EXISTING,
          StandardOpenOption.SYNC);
      PostgresServer.of(home, PROGRAMS, DRAFT).create();
      Folders.move(home.resolve(DRAFT), home.resolve(READY));
    }
    Folders.move(home.resolve(READY), data);
  }

  private void upgrade() throws IOException {
    if (!Files.exists(home.resolve(OLD_PROGRAMS))) {
      throw new IOException(
          "its upgrade needs the folder "
              + OLD_PROGRAMS
              + ", which the earlier release puts back when it is started on it");
    }
    System.out.println(
        "Upgrading the database from PostgreSQL "
            + OLD_VERSION
            + " to "
            + VERSION
            + ". The old data is kept in "
            + home
            + ".");
    // An earlier release may have run since this was made.
    Folders.delete(home.resolve(READY));
    PostgresServer old = PostgresServer.of(home, OLD_PROGRAMS, DATA);
    old.start();
    PostgresServer draft = PostgresServer.of(home, PROGRAMS, DRAFT);
    try {
      draft.create();
      draft.start();
      try (Connection from = old.connect();
          Connection to = draft.connect()) {
        DatabaseCopy.copy(from, to);
      }
    } catch (SQLException failure) {
      throw new IOException(
          "its upgrade failed and changed nothing: " + failure.getMessage(), failure);
    } finally {
      draft.stop();
      old.stop();
    }
    Folders.move(home.resolve(DRAFT), home.resolve(READY));
  }

  private static void keepPrivate(Path folder) throws IOException {
    if (!System.getProperty("os.name").startsWith("Windows")) {
      Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
    }
  }

  private synchronized void revive() {
    if (lock.isOpen() && !server.listens()) {
      System.Logger log = System.getLogger(EmbeddedDatabase.class.getName());
      log.log(System.Logger.Level.WARNING, "The database has stopped, and is started again.");
      try {
        server.start();
      } catch (IOException failure) {
        log.log(
            System.Logger.Level.ERROR, "The database did not start, and is tried again.", failure);
      }
    }
  }

  /** Where to connect. */
  public String url() {
    return server.url();
  }

  /** The password of {@link #USER}. */
  public String password() {
    return password;
  }

  @Override
  public synchronized void close() throws IOException {
    watch.shutdown();
    try (lock) {
      server.stop();
    }
  }
}
