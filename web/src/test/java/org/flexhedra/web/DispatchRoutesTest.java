package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The routes and the pages of a dispatch. Its use cases have their own tests. */
@ExtendWith(Running.class)
class DispatchRoutesTest {
  private static final String CIRCUITS =
      "circuits="
          + URLEncoder.encode("[{\"circuit\": \"row\", \"limit_kw\": 4}]", StandardCharsets.UTF_8);

  @Test
  void liveSiteAndAnUploadedOneAreDispatchedAndTheLiveOneGetsItsShare() {
    Instant start = Instant.now().truncatedTo(ChronoUnit.HOURS).plus(Duration.ofHours(2));
    String stay = "," + start + "," + start.plus(Duration.ofHours(4)) + ",";
    String header = "id,arrival,departure,energy_kwh,max_power_kw,circuit\n";
    Service.Customer depot = service.customer("", header + "a" + stay + "20,11,\n");
    Service.Customer partner = service.customer("", header + "b" + stay + "10,11,row\n");
    String key = depot.key();
    service
        .send(
            key,
            "PUT",
            depot.fleet() + "/policy",
            "{\"prices\": 0.2, \"limit\": 9, \"base_load\": 2}")
        .is(200);
    assertThat(
            service
                .get(key, depot.fleet() + "/bounds?by_policy=true&to=" + start.plusSeconds(3600))
                .is(200)
                .get("/max_kwh"))
        .isEqualTo("7");
    service.get(key, depot.fleet() + "/bounds?by_policy=yes").is(400);
    service.get(key, depot.fleet() + "/bounds?circuits=%5B").is(400);

    ObjectNode request = Service.JSON.createObjectNode();
    request.withArray("/fleets").addObject().put("id", depot.fleet().substring("fleets/".length()));
    request
        .withArray("/aggregates")
        .addObject()
        .put("name", "<i>Partner</i>")
        .put(
            "text",
            service
                .get(partner.key(), partner.fleet() + "/aggregate?step=1h&" + CIRCUITS)
                .is(200)
                .text());
    IntStream.range(0, 4)
        .forEach(
            hour ->
                request
                    .withArray("/prices")
                    .addObject()
                    .put("time", start.plusSeconds(3600L * hour).toString())
                    .put("value", 0.4 - 0.1 * hour));
    Service.Reply made =
        service
            .send(key, "POST", "dispatches", request.toString(), "Idempotency-Key", "once")
            .is(202);
    String dispatch = "dispatches/" + made.get("/id");
    assertThat(made.raw().headers().firstValue("Location")).hasValue("/api/v1/" + dispatch);
    assertThat(
            service
                .send(key, "POST", "dispatches", request.toString(), "Idempotency-Key", "once")
                .get("/id"))
        .isEqualTo(made.get("/id"));

    Service.Reply done = service.awaitState(depot, dispatch, "done", "failed");
    assertThat(done.json().at("/summary/members").findValues("power_kw"))
        .as(done.text())
        .map(JsonNode::toString)
        .containsExactly("[0,6,7,7]", "[0,2,4,4]");
    assertThat(service.get(key, dispatch + "/shares?offset=3&limit=1").get("/items/0/position_kw"))
        .isEqualTo("9");
    assertThat(service.get(key, dispatch + "/files/dispatch.json").get("/version")).isEqualTo("2");
    assertThat(service.get(key, "dispatches").json().get("items")).hasSize(1);
    service.get(partner.key(), dispatch).is(404);
    service.send(partner.key(), "POST", "dispatches", request.toString()).is(404);

    try (Visitor visitor = new Visitor(key)) {
      visitor.page.click("text=your dispatches");
      assertThat(visitor.text("#dispatches tbody")).contains("Optimal", "30 kWh");
      visitor.check("dispatches");
      visitor.page.click("#dispatches tbody a");
      visitor.page.waitForSelector(".report canvas");
      assertThat(visitor.text(".report")).contains("<i>Partner</i>", "Live fleet");
      visitor.check("dispatch");
      visitor.press("Hand each live fleet its share");
      assertThat(visitor.text("[role=alert]")).contains("not handed over", "costs something");
      visitor.page.fill("#field-buy_price", "0.6");
      visitor.page.fill("#field-sell_price", "0");
      visitor.press("Hand each live fleet its share");
      visitor.page.waitForSelector("text=The shares are in the live settings of 1 fleet.");

      String tooTight =
          "dispatches/"
              + service
                  .send(key, "POST", "dispatches", request.put("limit", 3).toString())
                  .is(202)
                  .get("/id");
      service.awaitState(depot, tooTight, "failed");
      visitor.go(tooTight);
      assertThat(visitor.text("[role=alert]")).contains("too low");
      visitor.check("dispatch-failed");
    }
    assertThat(
            service
                .get(key, depot.fleet() + "/policy")
                .get("/position/text")
                .lines()
                .skip(1)
                .map(row -> row.substring(row.lastIndexOf(',') + 1)))
        .containsExactly("2", "8", "9", "9");
    assertThat(
            service
                .send(key, "POST", dispatch + "/hand-over", null)
                .is(200)
                .json()
                .get("handed_over"))
        .hasSize(1);
    assertThat(service.send(key, "POST", dispatch + "/cancel", null).get("/state"))
        .isEqualTo("done");
    service.send(key, "DELETE", dispatch, null).is(204);
    service.get(key, dispatch).is(404);
  }
}
