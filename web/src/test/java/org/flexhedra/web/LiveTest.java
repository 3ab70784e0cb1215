package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class LiveTest {
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  static String arrival(String id) {
    return "[{\"type\": \"arrive\", \"id\": \"%s\", \"departure\": \"%s\", \"energy_kwh\": 10, \"max_power_kw\": 11}]"
        .formatted(id, Instant.now().plusSeconds(86_000));
  }

  static JsonNode planned(Service service, Service.Customer customer, String query) {
    Service.await(
        () -> {
          JsonNode live = service.get(customer.key(), customer.fleet() + "/live").is(200).json();
          return live.get("revision").asLong() > 0 && live.get("pending").asLong() == 0;
        });
    return service.get(customer.key(), customer.fleet() + "/live" + query).is(200).json();
  }

  private static Stream<String> stream(Service.Customer customer, String last) {
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create(
                    Running.service.address + "/api/v1/" + customer.fleet() + "/live/stream"))
            .version(HttpClient.Version.HTTP_1_1)
            .header("Authorization", "Bearer " + customer.key())
            .header("Last-Event-ID", last)
            .build();
    return Service.unchecked(() -> HTTP.send(request, HttpResponse.BodyHandlers.ofLines()).body());
  }

  @Test
  @org.junit.jupiter.api.Timeout(120)
  void eventReachesThePollTheStreamAndTheWebhook() throws IOException {
    Service service = Running.service;
    Service.Customer customer = service.customer("", Running.ONE_CAR);
    String key = customer.key();
    String fleet = customer.fleet();
    service.send(key, "POST", fleet + "/events", arrival("a")).isRefused(409, "not live");
    service.get(key, fleet + "/policy").isRefused(404, "no policy");
    service
        .send(key, "PUT", fleet + "/policy", "{\"start\": \"2026-01-15\"}")
        .isRefused(400, "start", "horizon");
    service
        .send(key, "PUT", fleet + "/webhook", "{\"url\": \"http://receiver.test/\"}")
        .isRefused(400, "not allowed");
    try (Receiver receiver = new Receiver()) {
      receiver.status = 307;
      receiver.listenTo(service, customer);
      service
          .send(
              key,
              "PUT",
              fleet + "/policy",
              "{\"prices\": 0.2, \"limit\": 11, \"ocpp\": {\"version\": \"2.0.1\"}}")
          .is(200);
      assertThat(service.get(key, fleet + "/policy").get("/limit")).isEqualTo("11");
      String before = planned(service, customer, "").get("revision").asText();
      // More than the requests that a tenant may have under way.
      List<Stream<String>> streams =
          Stream.generate(() -> stream(customer, before)).limit(20).toList();

      service
          .send(key, "POST", fleet + "/events", arrival("a").replace(" 10,", " \"ten\","))
          .isRefused(400, "events[0]");
      service.send(key, "POST", fleet + "/events", arrival("bay 1/ü")).is(202);
      JsonNode live = planned(service, customer, "?since=" + before);
      assertThat(live.get("changed").toString()).isEqualTo("[\"bay 1/ü\"]");
      assertThat(live.at("/summary/cost").asDouble()).isCloseTo(2, within(0.01));
      for (Stream<String> lines : streams) {
        try (lines) {
          assertThat(
                  lines
                      .filter(line -> line.startsWith("data:") && line.contains("bay 1"))
                      .findFirst())
              .isPresent();
        }
      }
      JsonNode car =
          service.get(key, fleet + "/live/cars/bay%201%2F%C3%BC?ocpp=2.0.1").is(200).json();
      assertThat(
              car.at("/payload/chargingProfile/chargingSchedule/0/chargingSchedulePeriod/0/limit")
                  .asDouble())
          .isPositive();

      assertThat(service.get(key, fleet + "/live?ocpp=2.0.1&since=" + before).json().get("cars"))
          .containsExactly(car);

      Service.await(
          () -> service.get(key, fleet + "/live").get("/webhook/problem").contains("307"));
      receiver.status = 204;
      Service.await(() -> receiver.revisions().contains(live.get("revision").asLong()));
      assertThat(receiver.revisions()).startsWith(1L, 2L);
      assertThat(receiver.paths).containsOnly("/hook");
      assertThat(receiver.taken)
          .anyMatch(
              message ->
                  message.at("/cars/0").equals(car)
                      && fleet.endsWith(message.get("fleet").asText()));
      service.send(key, "DELETE", fleet + "/webhook", null).is(204);
    }
    assertThat(service.get(key, fleet + "/sessions").text()).contains("bay 1/ü", "=van");
    service.send(key, "DELETE", fleet + "/sessions/bay%201%2F%C3%BC", null).is(204);
    assertThat(service.get(key, fleet).get("/sessions")).isEqualTo("1");
    service.send(key, "DELETE", fleet + "/policy", null).is(204);
    assertThat(service.get(key, fleet + "/live").get("/problem")).contains("not live");
  }

  @Test
  void webhookThatIsGoneIsToldOfInTheApiAndOnThePageUntilItIsSetAgain() throws IOException {
    Service service = Running.service;
    Service.Customer customer = service.customer("", Running.ONE_CAR);
    String live = customer.fleet() + "/live";
    try (Receiver receiver = new Receiver();
        Visitor visitor = new Visitor(customer.key())) {
      receiver.status = 410;
      receiver.listenTo(service, customer);
      service
          .send(customer.key(), "PUT", customer.fleet() + "/policy", "{\"prices\": 0.2}")
          .is(200);
      Service.await(
          () -> service.get(customer.key(), live).get("/webhook/problem").contains("410"));
      visitor.go(live);
      assertThat(visitor.text("#state"))
          .contains("Needs attention", "answered 410", "set the webhook again");

      receiver.status = 204;
      receiver.listenTo(service, customer);
      Service.await(() -> receiver.revisions().contains(1L));
      visitor.go(live);
      assertThat(visitor.text("#state")).doesNotContain("Needs attention", "webhook");
    }
  }

  @Test
  void siteReportsReachItsLoadItsAlertsAndTheMetrics() {
    Service service = Running.service;
    Service.Customer customer = service.customer("", Running.ONE_CAR);
    String key = customer.key();
    String fleet = customer.fleet();
    service.get(key, fleet + "/live/load").isRefused(409, "not live");
    service
        .send(
            key,
            "PUT",
            fleet + "/policy",
            """
            {"prices": 0.2, "step": "15m", "limit": 30, "hard_limit": true, "confirm": true, "headroom_kw": 2,
             "defaults": {"stay": "8h", "energy_kwh": 20, "max_power_kw": 11}}
            """)
        .is(200);
    Instant end = Instant.now().plusSeconds(3600).truncatedTo(ChronoUnit.SECONDS);
    service
        .send(
            key,
            "POST",
            fleet + "/events",
            """
            [{"type": "meter", "power_kw": 5, "amps": [7, 7, 8]}, {"type": "limit", "id": "grid", "limit_kw": 25, "end": "%s"}]
            """
                .formatted(end))
        .is(202);
    JsonNode limit = planned(service, customer, "").at("/limits/0");
    assertThat(
            limit.get("id").asText()
                + " "
                + limit.get("limit_kw")
                + " "
                + limit.get("end").asText())
        .isEqualTo("grid 25.0 " + end);

    service.send(key, "POST", fleet + "/events", "[{\"type\": \"arrive\", \"id\": \"a\"}]").is(202);
    planned(service, customer, "");
    Service.Reply car = service.get(key, fleet + "/live/cars/a").is(200);
    assertThat(car.get("/charger")).isEqualTo("waiting");
    String update = "[{\"type\": \"update\", \"id\": \"a\", %s}]";
    service
        .send(key, "POST", fleet + "/events", update.formatted("\"applied\": 1000"))
        .isRefused(400, "events[0].applied");
    service
        .send(
            key,
            "POST",
            fleet + "/events",
            update.formatted("\"applied\": " + car.get("/revision")))
        .is(202);
    planned(service, customer, "");
    assertThat(service.get(key, fleet + "/live/cars/a").get("/charger")).isEqualTo("ok");

    JsonNode items = service.get(key, fleet + "/live/load").is(200).json().get("items");
    assertThat(items.get(0).fieldNames())
        .toIterable()
        .containsExactly("start", "end", "planned_kw", "metered_kw", "baseline_kw", "limit_kw");
    assertThat(items.findValuesAsText("metered_kw"))
        .containsOnlyOnce("5.0")
        .containsOnly("5.0", "null");
    assertThat(items.findValuesAsText("limit_kw")).contains("25.0").endsWith("30.0");
    assertThat(items).anyMatch(item -> item.get("planned_kw").asDouble() == 5 + 11);
    JsonNode last = items.get(items.size() - 1);
    assertThat(
            service
                .get(
                    key,
                    fleet
                        + "/live/load?from="
                        + last.get("start").asText()
                        + "&to="
                        + last.get("end").asText())
                .is(200)
                .json()
                .get("items"))
        .containsExactly(last);
    service
        .get(key, fleet + "/live/load?from=yesterday")
        .isRefused(400, "from", "yesterday", "ISO 8601");
    service
        .get(key, fleet + "/live/load?from=2026-01-02&to=2026-01-01")
        .isRefused(400, "to: ", "not after");
    service.get(key, fleet + "/live/load?since=1").isRefused(400, "since");
    service.get(service.customer("", Running.ONE_CAR).key(), fleet + "/live/load").is(404);

    service
        .send(key, "POST", fleet + "/events", update.formatted("\"status\": \"offline\""))
        .is(202);
    assertThat(planned(service, customer, "").get("alerts").findValuesAsText("kind"))
        .contains("charger");
    Service.await(
        () ->
            service
                .get(null, "/q/metrics")
                .text()
                .lines()
                .anyMatch(
                    line -> line.matches("flexhedra_live_alerts\\{kind=\"charger\",?} [1-9].*")));
    service.send(key, "DELETE", fleet, null).is(204);
  }

  @Test
  void dcCarIsStoredAsSuchAndItsDefaultProfileIsClearedWhenItIsDeleted() {
    Service service = Running.service;
    Service.Customer customer = service.customer("", Running.ONE_CAR);
    String key = customer.key();
    String fleet = customer.fleet();
    service.send(key, "PUT", fleet + "/policy", "{\"prices\": 0.2}").is(200);
    service
        .send(key, "POST", fleet + "/events", arrival("bus").replace("}", ", \"phases\": \"dc\"}"))
        .is(202);
    JsonNode live = planned(service, customer, "?since=0&ocpp=1.6");
    JsonNode profile = live.at("/cars/0/payload/csChargingProfiles");
    assertThat(profile.toString()).contains("\"limit\"").doesNotContain("numberPhases");
    assertThat(service.get(key, fleet + "/sessions", "Accept", "application/json").is(200).text())
        .contains("\"phases\":\"dc\"");
    service.send(key, "DELETE", fleet + "/sessions/bus", null).is(204);
    assertThat(
            planned(service, customer, "?ocpp=1.6&since=" + live.get("revision"))
                .get("clear")
                .toString())
        .isEqualTo(
            "[{\"id\":\"bus\",\"payload\":{\"id\":" + profile.get("chargingProfileId") + "}}]");
  }

  @Test
  void planKeepsTheSchedulesOfAPreviousOneOfItsOwnTenant() {
    Service service = Running.service;
    Service.Customer customer = service.customer("", Service.generated(200));
    String request = "{\"prices\": 0.2, \"limit\": 400%s}";
    String previous =
        request.formatted(
            ", \"previous\": \"" + service.plan(customer, request.formatted("")).get("/id") + "\"");
    service.send(customer.key(), "POST", customer.fleet() + "/sessions", Running.ONE_CAR).is(200);
    assertThat(service.plan(customer, previous).get("/summary/changed")).isEqualTo("1");
    Service.Customer other = service.customer("", Running.ONE_CAR);
    service
        .send(other.key(), "POST", other.fleet() + "/plans", previous)
        .isRefused(404, "`previous`");
  }
}
