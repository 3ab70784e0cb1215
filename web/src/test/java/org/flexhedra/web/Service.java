package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.FleetProfile;
import org.flexhedra.formats.write.SessionsCsv;
import org.flexhedra.persistence.EmbeddedDatabase;
import org.flexhedra.testing.Packaged;

/** The packaged service or its native image, as a process of its own. */
final class Service implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("flexhedra.root"));
  static final String ADMIN = "the-admin-key-of-these-tests";
  static final ObjectMapper JSON = new ObjectMapper();

  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  final String address;
  private final Process process;
  private final Path log;
  private final EmbeddedDatabase lent;

  record Reply(int status, String text, HttpResponse<String> raw) {
    Reply {
      requireWorded(text);
    }

    Reply is(int expected) {
      assertThat(status).as(text).isEqualTo(expected);
      return this;
    }

    JsonNode json() {
      return unchecked(() -> JSON.readTree(text));
    }

    String get(String pointer) {
      return json().at(pointer).asText();
    }

    void isRefused(int expected, String... words) {
      is(expected);
      assertThat(raw.headers().firstValue("Content-Type")).hasValue("application/problem+json");
      assertThat(get("/detail")).contains(words);
    }
  }

  /** A tenant with one fleet. */
  record Customer(String id, String key, String fleet) {}

  Service(Path data, Map<String, String> settings) throws IOException {
    int port = freePort();
    address = "http://127.0.0.1:" + port;
    log = Files.createTempFile(ROOT.resolve("web/target"), "service", ".log");
    ProcessBuilder builder =
        Packaged.command(
            "flexhedra-server", List.of("--port", "" + port, "--data", data.toString()));
    // The image has no database of its own, so it is lent one in the same folder.
    lent =
        Packaged.isNative() && !settings.containsKey("FLEXHEDRA_DB_URL")
            ? new EmbeddedDatabase(data)
            : null;
    builder.environment().putAll(lent == null ? Map.of() : settingsFor(lent));
    builder.environment().putAll(settings);
    // No test may reach a real market.
    Stream.of("OCTOPUS", "ENTSOE", "AWATTAR_DE", "AWATTAR_AT")
        .forEach(
            feed ->
                builder
                    .environment()
                    .putIfAbsent("FLEXHEDRA_FEEDS_" + feed + "_URL", address + "/no-feed"));
    process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  Service ready() {
    await(
        () -> {
          assertThat(process.isAlive()).as(this::log).isTrue();
          return log().contains("Listening on");
        });
    return this;
  }

  String log() {
    return unchecked(() -> Files.readString(log));
  }

  /** Sends some bytes as they are, and reads nothing. */
  Socket open(String request) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(4096);
    socket.setSoTimeout(60_000);
    socket.connect(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), URI.create(address).getPort()));
    socket.getOutputStream().write(request.getBytes(UTF_8));
    return socket;
  }

  Reply upload(String key, String path, Path file) throws IOException {
    return exchange(key, "PUT", path, HttpRequest.BodyPublishers.ofFile(file));
  }

  Reply send(String key, String method, String path, String body, String... headers) {
    return exchange(
        key,
        method,
        path,
        body == null
            ? HttpRequest.BodyPublishers.noBody()
            : HttpRequest.BodyPublishers.ofString(body),
        headers);
  }

  private Reply exchange(
      String key, String method, String path, HttpRequest.BodyPublisher body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
                URI.create(address + (path.startsWith("/") ? path : "/api/v1/" + path)))
            .timeout(Duration.ofMinutes(2))
            .method(method, body);
    if (key != null) {
      request.header("Authorization", "Bearer " + key);
    }
    if (headers.length > 0) {
      request.headers(headers);
    }
    HttpResponse<String> response =
        unchecked(() -> HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString()));
    return new Reply(response.statusCode(), response.body(), response);
  }

  Reply get(String key, String path, String... headers) {
    return send(key, "GET", path, null, headers);
  }

  Customer customer(String fields, String sessions) {
    return customer(ADMIN, fields, sessions);
  }

  Customer customer(String admin, String fields, String sessions) {
    Reply tenant = send(admin, "POST", "tenants", "{\"name\": \"Depot\"" + fields + "}").is(201);
    String key = tenant.get("/api_key");
    String fleet =
        "fleets/" + send(key, "POST", "fleets", "{\"name\": \"Vans\"}").is(201).get("/id");
    send(key, "PUT", fleet + "/sessions", sessions).is(200);
    return new Customer(tenant.get("/id"), key, fleet);
  }

  String ask(Customer customer, String request) {
    return send(customer.key, "POST", customer.fleet + "/plans", request)
        .is(202)
        .raw
        .headers()
        .firstValue("Location")
        .orElseThrow();
  }

  Reply awaitState(Customer customer, String plan, String... states) {
    await(() -> List.of(states).contains(get(customer.key, plan).is(200).get("/state")));
    return get(customer.key, plan);
  }

  Reply plan(Customer customer, String request) {
    return awaitState(customer, ask(customer, request), "done", "failed");
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() throws IOException {
    process.destroy();
    process.onExit().join();
    if (lent != null) {
      lent.close();
    }
  }

  static Map<String, String> settingsFor(EmbeddedDatabase database) {
    return Map.of(
        "FLEXHEDRA_DB_URL",
        database.url(),
        "FLEXHEDRA_DB_USER",
        EmbeddedDatabase.USER,
        "FLEXHEDRA_DB_PASSWORD",
        database.password());
  }

  static String example(String name) {
    return unchecked(() -> Files.readString(ROOT.resolve("examples/" + name)));
  }

  static String generated(int cars) {
    return history(cars, LocalDate.of(2026, 1, 15), 1);
  }

  /** Made-up sessions at homes, from noon to noon in UTC. */
  static String history(int carsADay, LocalDate first, int days) {
    ByteArrayOutputStream csv = new ByteArrayOutputStream();
    return unchecked(
        () -> {
          SessionsCsv.plain(
                  FleetProfile.history(
                      first,
                      days,
                      1,
                      (day, seed) ->
                          FleetProfile.HOME.sessions(carsADay, seed, day, ZoneOffset.UTC)),
                  ZoneOffset.UTC)
              .writeTo(csv);
          return csv.toString(UTF_8);
        });
  }

  /** The limit is only there to end a test that would hang. */
  static void await(BooleanSupplier condition) {
    for (Instant giveUp = Instant.now().plusSeconds(120); !condition.getAsBoolean(); ) {
      assertThat(Instant.now()).as("The wait had no end.").isBefore(giveUp);
      unchecked(
          () -> {
            Thread.sleep(100);
            return null;
          });
    }
  }

  static <T> T unchecked(Callable<T> work) {
    try {
      return work.call();
    } catch (Exception failure) {
      throw new IllegalStateException(failure);
    }
  }

  /** Fails if a message reached a user with the marks that carry its parts. */
  static void requireWorded(String text) {
    assertThat(text).doesNotContainPattern("[\\uFDD0-\\uFDEF]{4}");
  }
}
