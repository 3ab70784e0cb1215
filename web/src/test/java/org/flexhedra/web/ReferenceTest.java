package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.flexhedra.formats.read.internal.sessions.Field;
import org.flexhedra.testing.Installed;
import org.flexhedra.web.Service.Customer;
import org.flexhedra.web.Service.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The reference page's steps and the description's examples, as a newcomer would try them. */
@ExtendWith(Running.class)
class ReferenceTest {
  @Test
  void stepsWorkInTheirOrderAsTheyAreShown(@TempDir Path folder) throws Exception {
    Installed.program("curl");
    Installed.program("jq");
    String script;
    try (Visitor visitor = new Visitor()) {
      visitor.go("reference");
      script = String.join("\n", visitor.page.locator("#first-calls pre").allInnerTexts());
    }
    assertThat(script).contains("API='" + service.address + "/api/v1'\n").doesNotContain("feed");

    // So that any refusal ends the steps.
    Files.writeString(folder.resolve(".curlrc"), "fail-with-body\nnoproxy = \"*\"\n");
    Path output = folder.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(Installed.program("bash").toString(), "-euo", "pipefail", "-c", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder.environment().putAll(Map.of("ADMIN", Service.ADMIN, "CURL_HOME", folder.toString()));
    Process shell = builder.start();
    try {
      assertThat(shell.waitFor(3, TimeUnit.MINUTES)).as("The steps had no end.").isTrue();
    } finally {
      shell.destroy();
    }
    String printed = Files.readString(output);
    assertThat(shell.exitValue()).as(printed).isZero();
    // All 75 kWh fit into the night, at 0.12.
    assertThat(printed)
        .containsPattern("\"cost\": ?9(\\.0)?,")
        .containsSubsequence(
            "\"sessions\":2",
            "\"state\":\"done\"",
            "\nvan-2,2026-01-16T0",
            "csChargingProfiles",
            "\"problem\":null",
            "\"alerts\":[]",
            "\"changed\":[\"van-1\"]",
            "csChargingProfiles");
  }

  @Test
  void pageHasTheReadersColumnsAndTheDescriptionsExamples() {
    JsonNode description = service.get(null, "/reference/openapi.json").json();
    try (Visitor visitor = new Visitor()) {
      visitor.go("reference");
      assertThat(visitor.page.locator("#columns tbody th").allInnerTexts())
          .isEqualTo(Stream.of(Field.values()).map(Field::column).toList());
      assertThat(visitor.page.locator(".route pre").allTextContents())
          .containsExactlyInAnyOrderElementsOf(
              examplesIn(description).stream().map(ReferenceTest::asBody).toList());
      visitor.reachAndEnter("summary:has-text('PUT /api/v1/fleets/{id}/sessions')");
      assertThat(visitor.text("details[open]")).contains("target_soc", "van-1,2026");
    }
  }

  @Test
  void everyExampleOfTheDescriptionWorksOnEveryRouteThatTakesIt() throws IOException {
    JsonNode description = service.get(null, "/reference/openapi.json").json();
    Set<JsonNode> sent = new HashSet<>();
    for (Described route : Described.in(description)) {
      for (JsonNode body : route.operation().at("/requestBody/content")) {
        List<JsonNode> examples = examplesIn(body);
        String shape = body.at("/schema/$ref").asText();
        if (!shape.isEmpty()) {
          examples.addAll(examplesIn(description.at(shape.substring(1))));
        }
        for (JsonNode example : examples) {
          assertThat(example.isTextual())
              .as("%s is a text only if it is a file", example)
              .isEqualTo(
                  route.operation().at("/requestBody/content").has("application/octet-stream"));
          send(route, example);
          sent.add(example);
        }
      }
    }
    // Only answers have this shape.
    description.withObject("/components/schemas").remove("Instant");
    assertThat(sent).isNotEmpty().isEqualTo(Set.copyOf(examplesIn(description)));
  }

  private static void send(Described route, JsonNode example) throws IOException {
    assertThat(example.findValues("feed")).isEmpty();
    Customer customer = service.customer("", Running.ONE_CAR);
    try (Receiver receiver = new Receiver()) {
      if (route.path().endsWith("/events")) {
        service.send(customer.key(), "PUT", customer.fleet() + "/policy", "{}").is(200);
      }
      if (route.path().endsWith("/offers")) {
        service
            .send(
                customer.key(),
                "PUT",
                customer.fleet() + "/history",
                Running.ONE_CAR.replace("01-15", "01-08"))
            .is(200);
      }
      // A webhook's address stands for the reader's own, and no test may post to another host.
      String body =
          asBody(
              example.has("url")
                  ? example.<ObjectNode>deepCopy().put("url", receiver.url())
                  : example);
      Reply reply =
          service.send(
              route.path().contains("/tenants") ? Service.ADMIN : customer.key(),
              route.method().toUpperCase(Locale.ROOT),
              route
                  .path()
                  .replace("fleets/{id}", customer.fleet())
                  .replace("{id}", customer.id())
                  .replace("{station}", "bay-1"),
              body);
      assertThat(route.operation().get("responses").has("" + reply.status()))
          .as("%s with %s: %s", route.path(), body, reply.text())
          .isTrue();
      if (route.path().endsWith("/plans")) {
        Reply plan = service.awaitState(customer, "plans/" + reply.get("/id"), "done", "failed");
        assertThat(plan.get("/summary/status")).as(plan.text()).isEqualTo("optimal");
      }
      if (route.path().endsWith("/sessions") || route.path().endsWith("/history")) {
        assertThat(reply.get("/rows_skipped")).isEqualTo("0");
      }
    } finally {
      service.send(Service.ADMIN, "DELETE", "tenants/" + customer.id(), null).is(204);
    }
  }

  private static List<JsonNode> examplesIn(JsonNode part) {
    List<JsonNode> examples = new ArrayList<>(part.findValues("example"));
    part.findValues("examples").forEach(list -> list.forEach(examples::add));
    return examples;
  }

  private static String asBody(JsonNode example) {
    return example.isTextual() ? example.asText() : example.toString();
  }
}
