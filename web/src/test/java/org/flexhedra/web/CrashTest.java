package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.flexhedra.persistence.EmbeddedDatabase;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CrashTest {
  private static final String ON_A_FEED = "{\"prices\": {\"feed\": \"awattar\", \"area\": \"DE\"}}";

  @TempDir Path data;

  @Test
  void killedServiceFinishesItsPlanOnTheSameDataAndThenExpiresIt() throws IOException {
    try (MockMarkets markets = new MockMarkets()) {
      Map<String, String> settings = markets.settings("300s");
      settings.remove("FLEXHEDRA_ADMIN_KEY");
      String admin;
      Customer customer;
      String plan;
      try (Service first = new Service(data, settings)) {
        admin =
            Pattern.compile("fxh_\\S+")
                .matcher(first.ready().log())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
        customer = first.customer(admin, "", ONE_CAR);
        markets.gate.drainPermits();
        plan = first.ask(customer, ON_A_FEED);
        Service.await(() -> !markets.requests.isEmpty());
        first.kill();
      }
      markets.gate.release(1000);
      settings.put("FLEXHEDRA_KEEP_PLANS", "4s");
      try (Service second = new Service(data, settings)) {
        Service.Reply done = second.ready().awaitState(customer, plan, "done", "failed");
        assertThat(List.of(done.get("/summary/cost"), done.get("/attempts")))
            .containsExactly("0.18", "2");
        assertThat(second.log()).doesNotContain("fxh_");
        second.get(admin, "tenants").is(200);
        Service.await(() -> second.get(customer.key(), plan).status() == 404);
      }
      assertThat(data.resolve("postgres/data/postmaster.pid"))
          .as("A graceful stop ends the database.")
          .doesNotExist();
    }
  }

  @Test
  void twoReplicasGiveEachPlanOneResultWhileOneIsKilled() throws Exception {
    try (MockMarkets markets = new MockMarkets();
        EmbeddedDatabase database = new EmbeddedDatabase(data)) {
      Map<String, String> settings = markets.settings("300s");
      settings.putAll(Service.settingsFor(database));
      try (Service doomed = new Service(data, settings);
          Service survivor = new Service(data, settings)) {
        doomed.ready();
        Customer customer = survivor.ready().customer(", \"max_running_plans\": 4", ONE_CAR);
        markets.gate.drainPermits();
        IntStream.range(0, 200)
            .forEach(number -> (number % 2 == 0 ? doomed : survivor).ask(customer, ON_A_FEED));
        // Each replica has two workers, so four requests mean that both are in the middle of plans.
        Service.await(() -> markets.requests.size() == 4);
        doomed.kill();
        markets.gate.release(1000);
        Service.await(
            () ->
                !survivor
                    .get(customer.key(), "plans?limit=500")
                    .text()
                    .matches(".*\"state\":\"(queued|running)\".*"));
        JsonNode plans = survivor.get(customer.key(), "plans?limit=500").json().get("items");
        assertThat(plans)
            .hasSize(200)
            .allSatisfy(
                plan -> {
                  assertThat(plan.at("/summary/cost").asDouble()).isEqualTo(0.18);
                  assertThat(
                          survivor
                              .get(
                                  customer.key(), "plans/" + plan.get("id").asText() + "/schedules")
                              .json()
                              .get("items"))
                      .hasSize(1);
                  assertThat(survivor.log()).containsOnlyOnce("Plan " + plan.get("id").asText());
                });
        assertThat(plans.valueStream().filter(plan -> plan.get("attempts").asInt() == 2))
            .hasSize(2);
      }
    }
  }
}
