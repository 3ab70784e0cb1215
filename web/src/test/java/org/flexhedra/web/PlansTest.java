package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.markets;
import static org.flexhedra.web.Running.service;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.flexhedra.application.PlanRequest;
import org.flexhedra.application.Planner;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Series;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.read.SeriesKind;
import org.flexhedra.formats.read.SeriesOptions;
import org.flexhedra.formats.read.SeriesReader;
import org.flexhedra.formats.read.SessionOptions;
import org.flexhedra.formats.read.SessionReader;
import org.flexhedra.web.Service.Customer;
import org.flexhedra.web.Service.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@ExtendWith(Running.class)
class PlansTest {
  @Test
  void answersThatDropTheCircuitsSaySoInAHeader() {
    Customer customer =
        service.customer(
            "",
            """
            id,arrival,departure,energy_kwh,max_power_kw,circuit
            a,2026-01-15T18:00Z,2026-01-15T22:00Z,10,11,row
            """);
    String key = customer.key();
    for (Reply reply :
        List.of(
            service.get(key, customer.fleet() + "/aggregate"),
            service.get(
                key, customer.fleet() + "/bounds?from=2026-01-15T18:00&to=2026-01-15T21:00"),
            service.send(key, "POST", customer.fleet() + "/check", "{\"signal\": 2.5}"))) {
      assertThat(reply.is(200).raw().headers().allValues("Flexhedra-Warning"))
          .singleElement()
          .asString()
          .contains("an aggregate holds no circuits", "`circuits`");
    }
  }

  @Test
  void twoTenantsGetTheCommandLinesOptimumOnTheirOwnSolvers() {
    Fleet fleet =
        SessionReader.read(
                Input.ofBytes("log", Service.example("sessions.csv").getBytes(UTF_8)),
                SessionOptions.builder().build())
            .fleet();
    Series prices =
        SeriesReader.read(
                Input.ofBytes("prices", Service.example("prices.csv").getBytes(UTF_8)),
                SeriesOptions.builder(SeriesKind.PRICES).build())
            .series();
    double optimum =
        Planner.standard()
            .plan(
                PlanRequest.builder(fleet, Horizon.builder().covering(fleet::span))
                    .minimiseCost(prices)
                    .demandCharge(0.5)
                    .build())
            .objectiveValue();
    ObjectNode request = Service.JSON.createObjectNode().put("demand_charge", 0.5);
    ArrayNode points = request.putArray("prices");
    Service.example("prices.csv")
        .lines()
        .skip(1)
        .map(line -> line.split(",", -1))
        .forEach(
            row -> points.addObject().put("time", row[0]).put("value", Double.parseDouble(row[1])));
    for (String solver : List.of("ojalgo", "clarabel")) {
      assumeTrue(
          Boolean.getBoolean("clarabel.required")
              || solver.equals("ojalgo")
              || !service.get(Service.ADMIN, "solvers").text().contains("cargo"),
          "Skipped: Clarabel was not built.");
      Reply plan =
          service.plan(
              service.customer(", \"solver\": \"" + solver + "\"", Service.example("sessions.csv")),
              request.toString());
      assertThat(plan.get("/summary/solver")).as(plan.text()).isEqualTo(solver);
      assertThat(plan.json().at("/summary/objective_value").asDouble())
          .isCloseTo(optimum, within(1e-6));
    }
  }

  @Test
  void planKeepsItsInputAndServesEveryResult() {
    Customer customer = service.customer("", ONE_CAR);
    String key = customer.key();
    String plan = service.ask(customer, "{\"step\": \"1h\"}");
    assertThat(
            service
                .send(
                    key,
                    "POST",
                    customer.fleet() + "/sessions",
                    ONE_CAR.replace(",10,10", ",20,10")
                        + "b,2026-01-15T18:00,2026-01-15T19:00,1,5\nc,,,,\n")
                .is(200)
                .get("/sessions"))
        .isEqualTo("2");
    assertThat(service.awaitState(customer, plan, "done").get("/summary/energy_kwh"))
        .isEqualTo("10");
    assertThat(service.get(key, plan + "/schedules", "Accept", "text/csv").text())
        .contains("'=van,2026-01-15T18:00:00Z,2026-01-15T22:00:00Z,2.5,10");
    assertThat(service.get(key, plan + "/schedules?id=%3Dvan").get("/items/0/id"))
        .isEqualTo("=van");
    Reply page = service.get(key, plan + "/aggregate?offset=1&limit=2");
    assertThat(
            List.of(
                page.get("/items/0/start"),
                page.get("/items/1/power_kw"),
                page.get("/next_offset")))
        .containsExactly("2026-01-15T19:00:00Z", "2.5", "3");
    assertThat(service.get(key, plan + "/ocpp?version=1.6").text()).contains("\"limit\":4140");
    assertThat(service.get(key, plan + "/report").text()).contains("An optimal plan for 1 car");
    assertThat(service.get(key, plan + "/files/request.json").get("/step")).isEqualTo("1h");
    assertThat(service.get(key, customer.fleet() + "/aggregate").get("/cars")).isEqualTo("2");
    assertThat(
            service
                .get(key, customer.fleet() + "/bounds?from=2026-01-15T18:00&to=2026-01-15T21:00")
                .get("/min_kwh"))
        .isEqualTo("11");
    assertThat(
            service
                .send(key, "POST", customer.fleet() + "/check", "{\"signal\": 4}")
                .get("/proofs/0/miss_kwh"))
        .isEqualTo("5");
    service.send(key, "DELETE", customer.fleet(), null).is(204);
    service.get(key, plan).is(404);
  }

  @Test
  void updateKeepsTheFleetsZoneAndItsEarlierProblems() {
    Customer customer = service.customer("", ONE_CAR + "bad,2026-01-15T18:00,,1,1\n");
    assertThat(
            service
                .send(
                    customer.key(),
                    "POST",
                    customer.fleet() + "/sessions?zone=Asia/Tokyo",
                    ONE_CAR.replace("=van", "taxi"))
                .get("/zone"))
        .isEqualTo("UTC");
    assertThat(service.plan(customer, "{}").get("/summary/sessions/skipped")).isEqualTo("1");
  }

  @Test
  void repeatedRequestMakesNothingNew() {
    Customer customer = service.customer("", ONE_CAR);
    Function<String, Reply> ask =
        body ->
            service.send(
                customer.key(), "POST", customer.fleet() + "/plans", body, "Idempotency-Key", "k");
    assertThat(
            IntStream.range(0, 6)
                .parallel()
                .mapToObj(again -> ask.apply("{}").is(202).get("/id"))
                .distinct())
        .hasSize(1);
    ask.apply("{\"limit\": 5}").isRefused(422, "Idempotency-Key");
    assertThat(service.get(customer.key(), "plans").json().get("items")).hasSize(1);
  }

  @Test
  void fullQueueRefusesOnlyItsTenantAndPlansCanBeCancelled() {
    Customer busy =
        service.customer(
            ", \"max_running_plans\": 1, \"max_queued_plans\": 1",
            ONE_CAR.replace("2026-01", "2026-06"));
    int permits = markets.gate.drainPermits();
    try {
      String running = service.ask(busy, "{\"prices\": {\"feed\": \"awattar\", \"area\": \"AT\"}}");
      service.awaitState(busy, running, "running");
      String waiting = service.ask(busy, "{}");
      Reply full = service.send(busy.key(), "POST", busy.fleet() + "/plans", "{}");
      full.isRefused(429, "waiting");
      assertThat(full.raw().headers().firstValue("Retry-After")).isPresent();
      service.get(busy.key(), waiting + "/schedules").isRefused(409, "queued");
      assertThat(service.plan(service.customer("", ONE_CAR), "{}").get("/state")).isEqualTo("done");
      assertThat(service.send(busy.key(), "POST", running + "/cancel", null).get("/state"))
          .isEqualTo("cancelled");
      service.awaitState(busy, waiting, "done");
      assertThat(service.get(busy.key(), running).get("/state")).isEqualTo("cancelled");
    } finally {
      markets.gate.release(permits);
    }
  }

  private static Reply planOn(String day, String feed, String... faults) {
    markets.faults.clear();
    markets.faults.addAll(List.of(faults));
    return service.plan(
        service.customer("", ONE_CAR.replace("2026-01-15", day)),
        "{\"prices\": {\"feed\": " + feed + "}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"awattar\", \"area\": \"de\" | 0.18 | EUR",
        "\"entsoe\", \"area\": \"NL\" | 0.18 | EUR",
        "\"octopus\", \"area\": \"C\", \"product\": \"AGILE-24-10-01\" | 1.8 | GBP"
      })
  void feedIsRetriedPagedAndThenStored(String feed, String cost, String currency) {
    Reply plan = planOn("2026-02-01", feed, "503", "500");
    assertThat(List.of(plan.get("/summary/cost"), plan.get("/summary/currency")))
        .as(plan.text())
        .containsExactly(cost, currency);
    int asked = markets.requests.size();
    assertThat(planOn("2026-02-01", feed).get("/summary/cost")).isEqualTo(cost);
    assertThat(markets.requests).hasSize(asked);
  }

  @Test
  void feedThatIsDownOrIncompleteFailsThePlanAndKeepsItsToken() {
    String awattar = "\"awattar\", \"area\": \"DE\"";
    String entsoe = "\"entsoe\", \"area\": \"DE-LU\"";
    assertThat(planOn("2026-03-01", awattar, "short").get("/error"))
        .contains("no price for 2026-03-01T21:00Z");
    assertThat(planOn("2026-03-02", awattar, "junk").get("/error")).contains("awattar");
    assertThat(planOn("2026-03-03", entsoe, "502", "502", "slow").get("/error"))
        .contains("did not answer in time");
    assertThat(planOn("2026-03-03", entsoe, "429").get("/error")).contains("HTTP 429");
    assertThat(planOn("2026-03-03", entsoe, "second").get("/error"))
        .contains("no day-ahead prices");
    assertThat(planOn("2026-03-03", entsoe, "none").get("/error"))
        .contains("No matching data")
        .doesNotContain(MockMarkets.TOKEN);
    assertThat(service.log()).doesNotContain(MockMarkets.TOKEN);
  }
}
