package org.flexhedra.persistence;

import io.zonky.test.db.postgres.embedded.DefaultPostgresBinaryResolver;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * One PostgreSQL on loopback: some programs, and a folder of data. Both lie in a home that also
 * holds the logs.
 */
record PostgresServer(Path home, String programs, String data, int port) {
  private static final String OS = System.getProperty("os.name");

  /** On a port that is free now. */
  static PostgresServer of(Path home, String programs, String data) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return new PostgresServer(home, programs, data, free.getLocalPort());
    }
  }

  /** Unpacks the programs that this build carries, unless they are there. */
  void unpack() throws IOException {
    if (Files.exists(home.resolve(programs))) {
      return;
    }
    Path draft = home.resolve("unpacking");
    Folders.delete(draft);
    String system = OS.startsWith("Windows") ? "Windows" : OS.startsWith("Mac") ? "Darwin" : OS;
    try (InputStream packed =
        DefaultPostgresBinaryResolver.INSTANCE.getPgBinary(
            system, System.getProperty("os.arch").replace("amd64", "x86_64"))) {
      Folders.unpack(packed, draft);
    } catch (IllegalStateException noBinaries) {
      throw new IOException("this build has no PostgreSQL for this platform", noBinaries);
    }
    Folders.move(draft, home.resolve(programs));
  }

  /** Makes the folder of data anew, with the password that the home holds. */
  void create() throws IOException {
    stop();
    Folders.delete(home.resolve(data));
    require(
        run(
            "initdb",
            "-D",
            data,
            "-U",
            EmbeddedDatabase.USER,
            "--pwfile=password",
            "-A",
            "scram-sha-256",
            "-E",
            "UTF8",
            "--locale=C"),
        "be made");
  }

  void start() throws IOException {
    // A service that was killed leaves its database running.
    stop();
    require(
        run(
            "pg_ctl",
            "start",
            "-D",
            data,
            "-w",
            "-t",
            "600",
            "-l",
            "postgres.log",
            "-o",
            "-p " + port + " -h 127.0.0.1 -c unix_socket_directories="),
        "start");
  }

  /** Stops whatever runs on the data. */
  void stop() throws IOException {
    Path pidFile = home.resolve(data).resolve("postmaster.pid");
    if (Files.exists(pidFile)
        && isUnreaped(Files.readString(pidFile).lines().findFirst().orElse(""))) {
      Files.delete(pidFile);
    }
    if (Files.exists(pidFile)) {
      run("pg_ctl", "stop", "-D", data, "-m", "fast");
    }
  }

  /**
   * In a container with no init, a dead process keeps its id, and PostgreSQL would take it for
   * alive.
   */
  private static boolean isUnreaped(String pid) {
    try {
      return pid.matches("\\d+")
          && Files.readString(Path.of("/proc", pid, "status")).contains("State:\tZ");
    } catch (IOException goneOrNoLinux) {
      return false;
    }
  }

  boolean listens() {
    try (Socket probe = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port)) {
      return probe.isConnected();
    } catch (IOException refused) {
      return false;
    }
  }

  String url() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
  }

  String password() throws IOException {
    return Files.readString(home.resolve("password")).strip();
  }

  Connection connect() throws IOException, SQLException {
    Properties login = new Properties();
    login.putAll(Map.of("user", EmbeddedDatabase.USER, "password", password()));
    return new org.postgresql.Driver().connect(url(), login);
  }

  private boolean run(String program, String... arguments) throws IOException {
    // PostgreSQL refuses to run as root, and in a namespace of its own it is nobody.
    List<String> command =
        new ArrayList<>(
            OS.equals("Linux") && System.getProperty("user.name").equals("root")
                ? List.of("unshare", "-U")
                : List.of());
    command.add(home.resolve(programs + "/bin/" + program).toString());
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(home.resolve("control.log").toFile()))
            .start();
    return process.onExit().join().exitValue() == 0;
  }

  private void require(boolean succeeded, String what) throws IOException {
    if (!succeeded) {
      throw new IOException("PostgreSQL could not " + what + "; see the logs in " + home);
    }
  }
}
