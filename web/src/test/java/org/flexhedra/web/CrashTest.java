package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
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
  void killingOneOfTwoReplicasLosesNoPlanAndNoEvent() throws Exception {
    try (MockMarkets markets = new MockMarkets();
        EmbeddedDatabase database = new EmbeddedDatabase(data)) {
      Map<String, String> settings = markets.settings("300s");
      settings.putAll(Service.settingsFor(database));
      settings.put("FLEXHEDRA_WEBHOOK_HOSTS", "127.0.0.1");
      try (Service doomed = new Service(data, settings);
          Service survivor = new Service(data, settings)) {
        doomed.ready();
        Customer customer = survivor.ready().customer(", \"max_running_plans\": 4", ONE_CAR);
        markets.gate.drainPermits();
        IntStream.range(0, 200)
            .forEach(number -> (number % 2 == 0 ? doomed : survivor).ask(customer, ON_A_FEED));
        // Each replica has two workers, so four requests mean that both are in the middle of plans.
        Service.await(() -> markets.requests.size() == 4);
        liveFleetOutlives(doomed, survivor);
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

  /**
   * Kills a replica in the middle of a burst of events. Of several fleets, each replica is likely
   * to hold some.
   */
  private static void liveFleetOutlives(Service doomed, Service survivor) throws IOException {
    List<Customer> customers =
        Stream.generate(() -> survivor.customer("", ONE_CAR)).limit(8).toList();
    Map<Customer, List<String>> accepted = new HashMap<>();
    try (Receiver receiver = new Receiver()) {
      receiver.listenTo(doomed, customers.get(0));
      for (int car = 0; car < 160; car++) {
        Customer customer = customers.get(car % customers.size());
        if (car < customers.size()) {
          doomed
              .send(
                  customer.key(),
                  "PUT",
                  customer.fleet() + "/policy",
                  "{\"prices\": 0.2, \"limit\": 50}")
              .is(200);
        }
        (car < 120 ? doomed : survivor)
            .send(
                customer.key(),
                "POST",
                customer.fleet() + "/events",
                LiveTest.arrival("car " + car))
            .is(202);
        accepted.computeIfAbsent(customer, same -> new ArrayList<>()).add("car " + car);
        if (car == 119) {
          doomed.kill();
        }
      }
      accepted.forEach(
          (customer, cars) ->
              assertThat(
                      LiveTest.planned(survivor, customer, "?since=0")
                          .get("changed")
                          .valueStream()
                          .map(JsonNode::asText))
                  .containsExactlyInAnyOrderElementsOf(cars));
      long last = LiveTest.planned(survivor, customers.get(0), "").get("revision").asLong();
      Service.await(() -> receiver.revisions().contains(last));
      // A message may come twice, but a revision has only one content, and none is missed.
      assertThat(
              receiver.taken.stream()
                  .distinct()
                  .map(message -> message.get("revision").asLong())
                  .limit(last))
          .isEqualTo(LongStream.rangeClosed(1, last).boxed().toList());
    }
  }
}
