package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.formats.report.ReportBody;
import org.flexhedra.persistence.EmbeddedDatabase;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The database that each release left behind opens whole. Its dump is never written anew. */
class ReleasesTest {
  @TempDir Path data;

  static List<Path> releases() throws IOException {
    try (Stream<Path> folders =
        Files.list(Service.ROOT.resolve("web/src/test/resources/releases"))) {
      return folders.toList();
    }
  }

  static List<Path> releasesWithALiveFleet() throws IOException {
    return releases().stream().filter(release -> answersOf(release).has("live")).toList();
  }

  /** The release's keys, and what it answered just before its database was dumped. */
  private static JsonNode answersOf(Path release) {
    return Service.unchecked(() -> Service.JSON.readTree(release.resolve("answers.json").toFile()));
  }

  private static Connection connect(EmbeddedDatabase database) throws SQLException {
    return DriverManager.getConnection(database.url(), EmbeddedDatabase.USER, database.password());
  }

  /** Fills an empty database with the release's dump, and returns the settings that open it. */
  private static Map<String, String> restore(Path release, EmbeddedDatabase database)
      throws IOException, SQLException {
    try (Connection connection = connect(database);
        Statement restore = connection.createStatement()) {
      restore.execute(Files.readString(release.resolve("database.sql")));
    }
    Map<String, String> settings = new HashMap<>(Service.settingsFor(database));
    settings.put("FLEXHEDRA_KEEP_PLANS", "36500d");
    return settings;
  }

  @ParameterizedTest
  @MethodSource("releases")
  void keysFleetsResultsAndWaitingPlansSurvive(Path release) throws Exception {
    JsonNode then = answersOf(release);
    Customer customer =
        new Customer("", then.get("tenant_key").asText(), then.get("fleet").asText());
    try (EmbeddedDatabase database = new EmbeddedDatabase(data)) {
      try (Service service = new Service(data, restore(release, database))) {
        service.ready().get(then.get("admin_key").asText(), "tenants").is(200);
        assertAnswersHold(service, customer, then.get("json"));
        assertOldKeyIsListed(service, customer.key());
        assertThat(then.get("csv").properties())
            .isNotEmpty()
            .allSatisfy(
                answer ->
                    assertHoldsColumns(
                        service
                            .get(customer.key(), answer.getKey(), "Accept", "text/csv")
                            .is(200)
                            .text(),
                        answer.getValue().asText()));

        // A plan's page takes its content from the stored report.
        String report =
            then.get("csv")
                    .propertyStream()
                    .map(Map.Entry::getKey)
                    .filter(path -> path.startsWith("plans/"))
                    .findFirst()
                    .orElseThrow()
                    .replaceAll("/[^/]*$", "")
                    .replace("/files", "")
                + "/files/report.html";
        assertThat(ReportBody.of(service.get(customer.key(), report).is(200).text()).html())
            .startsWith("<h1>")
            .contains("data-chart");
        // No feed answers here, so the second plan needs the stored prices.
        for (Service.Reply plan :
            List.of(
                service.awaitState(customer, then.get("waiting_plan").asText(), "done", "failed"),
                service.plan(customer, then.get("request").toString()))) {
          assertThat(plan.json().at("/summary/cost").asDouble())
              .as(plan.text())
              .isCloseTo(then.get("cost").asDouble(), within(2e-6));
        }
      }
    }
  }

  /** A release kept only a key's hash, so the key has no name and no last characters. */
  private static void assertOldKeyIsListed(Service service, String key) {
    String keys = "tenants/" + service.get(key, "tenant").get("/id") + "/keys";
    assertThat(service.get(key, keys).is(200).json().get("items"))
        .filteredOn(listed -> listed.get("current").asBoolean())
        .singleElement()
        .satisfies(
            listed ->
                assertThat(listed.fieldNames())
                    .toIterable()
                    .contains("last_used_at")
                    .doesNotContain("name", "last_characters"));
  }

  /**
   * The dump was made by a clock that was set to January 2025. So on whatever day this runs, all of
   * its stays are long over.
   */
  @ParameterizedTest
  @MethodSource("releasesWithALiveFleet")
  void liveFleetKeepsItsCarsItsPendingEventsAndItsWebhook(Path release) throws Exception {
    JsonNode answers = answersOf(release);
    JsonNode then = answers.get("live");
    String key = answers.get("tenant_key").asText();
    String fleet = then.get("fleet").asText();
    Customer customer = new Customer("", key, fleet);
    try (EmbeddedDatabase database = new EmbeddedDatabase(data);
        Receiver receiver = new Receiver()) {
      Map<String, String> settings = restore(release, database);

      // With no workers, nothing is planned or posted, and the fleet stands as it was left.
      settings.put("FLEXHEDRA_WORKERS", "0");
      try (Service service = new Service(data, settings)) {
        assertAnswersHold(service.ready(), customer, then.get("json"));
        assertThat(service.get(key, fleet + "/live?since=1&ocpp=1.6").is(200).json().get("changed"))
            .containsExactlyInAnyOrderElementsOf(then.get("changed_since_1"));
      }

      receiver.secret = then.get("webhook_secret").asText();
      JsonNode undelivered = redirectWebhook(database, receiver);
      settings.put("FLEXHEDRA_WORKERS", "1");
      settings.put("FLEXHEDRA_WEBHOOK_HOSTS", "127.0.0.1");
      try (Service service = new Service(data, settings)) {
        JsonNode live = LiveTest.planned(service.ready(), customer, "");
        assertThat(live.get("problem").isNull()).as(live.toString()).isTrue();
        assertThat(live.get("limits")).isEmpty();
        assertThat(service.get(key, fleet + "/live/load").is(200).json().get("items"))
            .isNotEmpty()
            .allMatch(
                step -> step.get("limit_kw").asDouble() == 22 && step.get("metered_kw").isNull());
        // One of these stays was known only from an event that was pending.
        assertThat(service.get(key, fleet + "/history").is(200).json().get("sessions"))
            .isEqualTo(then.get("stays"));

        service.send(key, "POST", fleet + "/events", LiveTest.arrival("today")).is(202);
        Service.await(
            () ->
                receiver.taken.stream()
                    .anyMatch(body -> body.findValuesAsText("id").contains("today")));
        assertThat((Object) receiver.taken.get(0)).isEqualTo(undelivered);
        long next = undelivered.get("revision").asLong();
        assertThat(receiver.revisions()).startsWith(next, next + 1);
      }
    }
  }

  /**
   * Points the stored webhook at a receiver of this test, and returns the first message that it has
   * yet to deliver. The API would replace the secret too.
   */
  private static JsonNode redirectWebhook(EmbeddedDatabase database, Receiver receiver)
      throws IOException, SQLException {
    try (Connection connection = connect(database);
        PreparedStatement redirect =
            connection.prepareStatement(
                """
                update webhook set url = ? from live_revision
                where live_revision.fleet_id = webhook.fleet_id and number = delivered + 1
                returning message
                """)) {
      redirect.setString(1, receiver.url());
      ResultSet row = redirect.executeQuery();
      assertThat(row.next()).isTrue();
      return Service.JSON.readTree(row.getString("message"));
    }
  }

  private static void assertAnswersHold(Service service, Customer customer, JsonNode byPath) {
    assertThat(byPath.properties())
        .isNotEmpty()
        .allSatisfy(
            answer ->
                assertHolds(
                    service.get(customer.key(), answer.getKey()).is(200).json(),
                    answer.getValue()));
  }

  /** A later release may add columns after the old ones. */
  private static void assertHoldsColumns(String now, String then) {
    assertThat(now.lines().toList())
        .zipSatisfy(
            then.lines().toList(), (row, old) -> assertThat(row + ",").startsWith(old + ","));
  }

  /** A later release may add keys. */
  private static void assertHolds(JsonNode now, JsonNode then) {
    if (then.isObject()) {
      then.properties().forEach(field -> assertHolds(now.path(field.getKey()), field.getValue()));
    } else if (then.isArray()) {
      assertThat(now).hasSameSizeAs(then);
      for (int index = 0; index < then.size(); index++) {
        assertHolds(now.get(index), then.get(index));
      }
    } else {
      assertThat((Object) now).isEqualTo(then);
    }
  }
}
