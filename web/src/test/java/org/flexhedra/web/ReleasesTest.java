package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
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

  @ParameterizedTest
  @MethodSource("releases")
  void keysFleetsResultsAndWaitingPlansSurvive(Path release) throws Exception {
    JsonNode then = Service.JSON.readTree(release.resolve("answers.json").toFile());
    Customer customer =
        new Customer("", then.get("tenant_key").asText(), then.get("fleet").asText());
    try (EmbeddedDatabase database = new EmbeddedDatabase(data)) {
      try (Connection connection =
              DriverManager.getConnection(
                  database.url(), EmbeddedDatabase.USER, database.password());
          Statement restore = connection.createStatement()) {
        restore.execute(Files.readString(release.resolve("database.sql")));
      }
      Map<String, String> settings = new HashMap<>(Service.settingsFor(database));
      settings.put("FLEXHEDRA_KEEP_PLANS", "36500d");
      try (Service service = new Service(data, settings)) {
        service.ready().get(then.get("admin_key").asText(), "tenants").is(200);
        assertThat(then.get("json").properties())
            .isNotEmpty()
            .allSatisfy(
                answer ->
                    assertHolds(
                        service.get(customer.key(), answer.getKey()).is(200).json(),
                        answer.getValue()));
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
