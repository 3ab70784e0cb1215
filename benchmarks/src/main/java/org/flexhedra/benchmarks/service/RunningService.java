package org.flexhedra.benchmarks.service;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.flexhedra.formats.write.Content;

/** The checkout's service, with its own database, on a stated heap. */
final class RunningService implements AutoCloseable {
  private static final String ADMIN = "the-benchmarks-admin-key";
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String address;
  private final Process process;
  private final Path scratch;

  /** A tenant with one fleet. */
  record Customer(String key, String fleet) {}

  RunningService(Path out, String heap) throws IOException {
    scratch = Files.createTempDirectory(out, "service");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    address = "http://127.0.0.1:" + port;
    ProcessBuilder builder =
        new ProcessBuilder(
            Path.of(System.getProperty("flexhedra.root", "."), "flexhedra").toString(),
            "serve",
            "--port",
            "" + port,
            "--data",
            scratch.toString());
    builder.environment().putAll(Map.of("JAVA_OPTS", "-Xmx" + heap, "FLEXHEDRA_ADMIN_KEY", ADMIN));
    Path log = out.resolve("service.log");
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    while (!Files.readString(log).contains("Listening on")) {
      if (!process.isAlive()) {
        throw new IllegalStateException("The service did not start. See " + log + ".");
      }
      pause(200);
    }
  }

  Customer customer() {
    String key = text(send(ADMIN, "POST", "tenants", "{\"name\": \"Depot\"}"), "api_key");
    return new Customer(
        key, "fleets/" + text(send(key, "POST", "fleets", "{\"name\": \"Vans\"}"), "id"));
  }

  /** The processor time that the service has used so far, without its database's. */
  Duration processorTime() {
    return process.info().totalCpuDuration().orElseThrow();
  }

  /** A connection to the service's own database. */
  Connection database() throws IOException, SQLException {
    Path home = scratch.resolve("postgres");
    String port = Files.readAllLines(home.resolve("data/postmaster.pid")).get(3).strip();
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres",
        "flexhedra",
        Files.readString(home.resolve("password")).strip());
  }

  void upload(Customer customer, Content log) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      log.writeTo(bytes);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    exchange(
        customer.key,
        "PUT",
        customer.fleet + "/sessions",
        HttpRequest.BodyPublishers.ofByteArray(bytes.toByteArray()),
        HttpResponse.BodyHandlers.ofString());
  }

  /** Asks for a plan, waits until it is done, and returns its address. */
  String plan(Customer customer, String request) {
    String plan =
        "plans/" + text(send(customer.key, "POST", customer.fleet + "/plans", request), "id");
    for (long wait = 10; ; wait = Math.min(500, wait + wait / 10)) {
      String reply = send(customer.key, "GET", plan, "");
      switch (text(reply, "state")) {
        case "done" -> {
          return plan;
        }
        case "queued", "running" -> pause(wait);
        default -> throw new IllegalStateException(reply);
      }
    }
  }

  long linesOf(Customer customer, String path) {
    try (Stream<String> lines =
        exchange(
            customer.key,
            "GET",
            path,
            HttpRequest.BodyPublishers.noBody(),
            HttpResponse.BodyHandlers.ofLines())) {
      return lines.count();
    }
  }

  /** The body of the reply. Any refusal ends the benchmark. */
  String send(String key, String method, String path, String body) {
    return exchange(
        key,
        method,
        path,
        HttpRequest.BodyPublishers.ofString(body),
        HttpResponse.BodyHandlers.ofString());
  }

  private <T> T exchange(
      String key,
      String method,
      String path,
      HttpRequest.BodyPublisher body,
      HttpResponse.BodyHandler<T> reader) {
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create(address + (path.startsWith("/") ? "" : "/api/v1/") + path))
            .header("Authorization", "Bearer " + key)
            .method(method, body)
            .build();
    HttpResponse<T> reply = http.sendAsync(request, reader).join();
    if (reply.statusCode() >= 300) {
      throw new IllegalStateException(
          method + " " + path + ": " + reply.statusCode() + " " + reply.body());
    }
    return reply.body();
  }

  /**
   * Posts events. This client takes far less of the cores, which the service has to share with it.
   */
  void post(Customer customer, String events) {
    try {
      java.net.HttpURLConnection call =
          (java.net.HttpURLConnection)
              URI.create(address + "/api/v1/" + customer.fleet + "/events")
                  .toURL()
                  .openConnection();
      call.setRequestProperty("Authorization", "Bearer " + customer.key);
      call.setDoOutput(true);
      call.getOutputStream().write(events.getBytes(StandardCharsets.UTF_8));
      call.getInputStream().close();
    } catch (IOException refused) {
      throw new UncheckedIOException(refused);
    }
  }

  /**
   * Hands on each line of a stream under a customer's fleet, on a thread of its own, until the
   * result is closed.
   */
  Stream<String> listen(Customer customer, String path, Consumer<String> listener) {
    Stream<String> lines =
        exchange(
            customer.key,
            "GET",
            customer.fleet + path,
            HttpRequest.BodyPublishers.noBody(),
            HttpResponse.BodyHandlers.ofLines());
    Thread reader = new Thread(() -> lines.forEach(listener));
    // Closing the stream ends it with a failure.
    reader.setUncaughtExceptionHandler((thread, closed) -> {});
    reader.setDaemon(true);
    reader.start();
    return lines;
  }

  /** The first plain value of this name in a reply. */
  static String text(String json, String name) {
    return Pattern.compile("\"" + name + "\": ?\"?([^\",}]*)")
        .matcher(json)
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }

  static void pause(long millis) {
    java.util.concurrent.locks.LockSupport.parkNanos(millis * 1_000_000);
  }

  @Override
  public void close() throws IOException {
    process.destroy();
    process.onExit().join();
    try (Stream<Path> files = Files.walk(scratch)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
