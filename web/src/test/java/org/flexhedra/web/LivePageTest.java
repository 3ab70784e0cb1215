package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.service.live.Demonstration;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class LivePageTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)><i>'\"&{x}";

  private static Map<String, Object> arrival(String id, int hours, int kwh) {
    return Map.of(
        "type",
        "arrive",
        "id",
        id,
        "departure",
        Instant.now().plus(Duration.ofHours(hours)).truncatedTo(ChronoUnit.MINUTES).toString(),
        "energy_kwh",
        kwh,
        "max_power_kw",
        10,
        "circuit",
        MARKUP);
  }

  private static void send(Customer customer, String method, String path, Object body) {
    assertThat(
            service
                .send(
                    customer.key(),
                    method,
                    customer.fleet() + path,
                    Service.JSON.valueToTree(body).toString())
                .status())
        .isIn(200, 202);
  }

  @Test
  void printedLinkLeadsToALiveChartOnceAndOnlyFromThisMachine() {
    String link =
        Pattern.compile("/welcome\\S+")
            .matcher(service.log())
            .results()
            .findFirst()
            .orElseThrow()
            .group();
    service.get(null, link, "X-Forwarded-For", "192.0.2.1").is(403);
    service.get(null, link + "0").is(401);
    service.send(null, "HEAD", link, null).is(204);
    try (Visitor visitor = new Visitor()) {
      visitor.go(link.substring(1));
      visitor.page.waitForSelector("#load canvas");
      assertThat(visitor.text("#load"))
          .contains("Solar", "Site so far", "Site as planned", "Limit");
      assertThat(visitor.text("#side")).contains("Carport", "Site battery");
      assertThat(visitor.text("#cars tbody tr")).contains("kWh short");
      visitor.check("demonstration");
      visitor.page.focus("#load .u-over");
      visitor.page.keyboard().press("ArrowRight");
      assertThat(visitor.text("#load .u-legend")).containsPattern("Limit\\s*200 kW");
      service.get(null, link).is(401);
      visitor.go("");
      assertThat(visitor.text(".cards")).containsPattern("Cost this month\\s+[1-9][\\d.,]+ EUR");
      visitor.check("home");

      String depot = "fleets/" + Demonstration.FLEET;
      visitor.go(depot + "/live/settings");
      visitor.page.click("text=Stop running it live");
      visitor.press("Stop");
      visitor.press("Start the demonstration again");
      visitor.page.waitForSelector("#load canvas");
      visitor.go(depot + "/sessions");
      visitor.page.click(".danger:has-text('with its plans') summary");
      visitor.press("Delete it, with its plans");
      visitor.page.waitForSelector("h1:text-is('Fleets')");
      visitor.go(depot + "/live");
      assertThat(visitor.text("h1")).isEqualTo("The demonstration depot was deleted");
      visitor.check("demonstration-deleted");
    }
  }

  @Test
  void eventsAppearWithNoReloadAndAnOperatorMendsACarByKeyboard() {
    Customer customer = service.customer("", ONE_CAR);
    String falling = "from,to,price\n00:00,12:00,0.3\n12:00,00:00,0.2\n";
    send(
        customer,
        "PUT",
        "/policy",
        Map.of(
            "prices",
            Map.of("text", falling),
            "limit",
            50,
            "zone",
            "Asia/Tokyo",
            "circuits",
            List.of(Map.of("circuit", MARKUP, "limit_kw", 30)),
            "ocpp",
            Map.of("version", "1.6", "voltage", 220, "phases", 3)));
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      visitor.go(customer.fleet() + "/live");
      assertThat(visitor.text("#cars")).contains("No car is plugged in");
      visitor.check("live-empty");
      page.evaluate("window.isTheSamePage = true");

      send(customer, "POST", "/events", List.of(arrival("early", 1, 5), arrival(MARKUP, 2, 30)));
      page.waitForSelector("tr.at-risk");
      assertThat(visitor.text("#cars tbody tr"))
          .contains(MARKUP, "kWh short", "Too little time at 10 kW");
      assertThat(visitor.text("#side")).contains(MARKUP, "of 30 kW");

      visitor.reachAndEnter("tr.at-risk a");
      LocalDateTime later =
          LocalDateTime.now(ZoneId.of("Asia/Tokyo")).plusHours(20).truncatedTo(ChronoUnit.MINUTES);
      page.fill("[name=departure]", later.toString());
      page.fill("[name=energy]", "2o");
      page.keyboard().press("Enter");
      assertThat(visitor.text("#about-energy .error")).contains("\"2o\" is not a number");
      visitor.check("live-editor");
      page.fill("[name=energy]", "20");
      page.keyboard().press("Enter");
      page.waitForSelector("tr:has-text('of 20 kWh'):has-text('Ready by')");
      assertThat(service.get(customer.key(), customer.fleet() + "/sessions?zone=Asia/Tokyo").text())
          .contains(later + ":00+09:00,20,");

      visitor.reachAndEnter("tr:has-text('of 20 kWh') button");
      page.waitForSelector(
          "tr:has-text('of 20 kWh'):has-text('Charging'):has([aria-pressed=true])");
      assertThat(page.evaluate("document.activeElement.ariaPressed"))
          .as("The focus outlasts an update.")
          .isEqualTo("true");
      assertThat(page.evaluate("window.isTheSamePage")).isEqualTo(true);

      page.context().setOffline(true);
      assertThat(visitor.text("#toast.stale")).contains("out of date");
      page.context().setOffline(false);

      JsonNode before = service.get(customer.key(), customer.fleet() + "/policy").json();
      page.click("text=Live settings");
      visitor.check("live-settings");
      page.fill("#field-limit", "60");
      visitor.press("Save");
      page.waitForSelector("text=the limit is 60 kW");
      JsonNode after = service.get(customer.key(), customer.fleet() + "/policy").json();
      Stream.of("prices", "circuits", "ocpp", "zone")
          .forEach(kept -> assertThat(after.get(kept)).isEqualTo(before.get(kept)));

      visitor.go(customer.fleet() + "/live/settings");
      page.selectOption("[name=ocpp_phases]", "dc");
      visitor.press("Save");
      page.waitForSelector("text=the limit is 60 kW");
      assertThat(service.get(customer.key(), customer.fleet() + "/policy").get("/ocpp/phases"))
          .isEqualTo("dc");

      visitor.go(
          customer.fleet() + "/live/settings?like=" + service.plan(customer, "{}").get("/id"));
      assertThat(page.inputValue("[name=ocpp_version]"))
          .as("A plan's options keep the chargers.")
          .isEqualTo("1.6");
      visitor.go(customer.fleet() + "/sessions");
      assertThat(page.inputValue("[name=use]")).isEqualTo("update");
      visitor.go(customer.fleet() + "/live");

      send(
          customer,
          "PUT",
          "/policy",
          Map.of(
              "prices",
              List.of(
                  Map.of("time", "2026-01-01T00:00Z", "value", 1),
                  Map.of("time", "2026-01-01T01:00Z", "value", 2))));
      assertThat(visitor.text("#state .notice")).contains("There are no prices");
      assertThat(visitor.text("#state .figures")).doesNotContain("per kWh");
      visitor.check("live-failed");
      service.send(customer.key(), "DELETE", customer.fleet() + "/policy", null).is(204);
      page.waitForSelector("text=This fleet is not live");
      visitor.check("not-live");
    }
  }

  @Test
  void linesAreShownWithTheirCarsAndAFullOneIsNamed() {
    Customer customer = service.customer("", ONE_CAR);
    send(
        customer,
        "PUT",
        "/policy",
        Map.of(
            "prices",
            0.2,
            "limit_a",
            35,
            "hard_limit",
            true,
            "circuits",
            List.of(Map.of("circuit", MARKUP, "limit_a", 16, "rotation", "L2L3L1"))));
    Map<String, Object> single = new HashMap<>(arrival("single", 3, 20));
    single.put("phases", 1);
    send(
        customer,
        "POST",
        "/events",
        List.of(Map.of("type", "meter", "power_kw", 11.04, "amps", List.of(38, 4, 6)), single));
    try (Visitor visitor = new Visitor(customer.key())) {
      visitor.go(customer.fleet() + "/live");
      visitor.page.waitForSelector("tr.at-risk");
      assertThat(visitor.text("#cars tbody tr")).contains("On L2");
      assertThat(visitor.text("#risks"))
          .contains("L2 of the circuit", "is full")
          .containsPattern("about [23]\\d[.\\d]* A");
      assertThat(visitor.text("#alerts")).contains("38 A on L1");
      assertThat(visitor.text("#connection"))
          .containsPattern("L2\\s+4\\hof\\h35\\hA\\s+Measured, and 20\\hA planned");
      assertThat(visitor.text("#side")).containsPattern("L2\\s+16\\hof\\h16\\hA");
      visitor.check("live-lines");

      visitor.page.click("text=Live settings");
      visitor.page.fill("[name=limit_a]", "50");
      visitor.page.fill("[name=voltage]", "220");
      visitor.press("Save");
      visitor.page.waitForSelector("text=the limit is 50 A on each line");
      assertThat(
              service
                  .get(customer.key(), customer.fleet() + "/policy")
                  .json()
                  .get("voltage")
                  .asInt())
          .isEqualTo(220);
    }
  }

  @Test
  void alertsAreInTheApiAndAppearOnThePageAsText() {
    Customer customer = service.customer("", ONE_CAR);
    send(
        customer,
        "PUT",
        "/policy",
        Map.of("prices", 0.2, "circuits", List.of(Map.of("circuit", MARKUP, "limit_kw", 30))));
    try (Visitor visitor = new Visitor(customer.key())) {
      visitor.go(customer.fleet() + "/live");
      assertThat(visitor.page.locator("#alerts").count()).isZero();
      String anHourAgo = Instant.now().minusSeconds(3600).toString();
      send(
          customer,
          "POST",
          "/events",
          List.of(
              arrival(MARKUP, 2, 30),
              Map.of("type", "leave", "id", MARKUP, "time", anHourAgo),
              Map.of("type", "update", "id", "van-7", "charge_now", true),
              arrival("van-2", 8, 20),
              Map.of("type", "update", "id", "van-2", "charged_kwh", 12),
              Map.of("type", "update", "id", "van-2", "charged_kwh", 0)));
      JsonNode alerts = LiveTest.planned(service, customer, "").get("alerts");
      assertThat(alerts)
          .extracting(alert -> alert.get("kind").asText() + " " + alert.get("id").asText())
          .containsExactly(
              "at_risk " + MARKUP, "ignored_event " + MARKUP, "no_arrival van-7", "meter van-2");
      assertThat(alerts.get(0).fieldNames()).toIterable().containsExactly("kind", "id", "message");
      assertThat(visitor.text("#alerts"))
          .contains("Ignored event. The leave of \"" + MARKUP, "van-7", "from 12 to 0 kWh");
      assertThat(visitor.text("#notes")).doesNotContain("van-7");
      visitor.check("live-alerts");
    }
    service.send(customer.key(), "DELETE", customer.fleet(), null).is(204);
  }

  @Test
  void pagesOfTwentyThousandCarsStayUnderAMegabyte() {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MINUTES);
    Customer customer =
        service.customer(
            "",
            IntStream.range(0, 20_000)
                .mapToObj(
                    car ->
                        "car-%d,%s,%s,%d,11\n"
                            .formatted(
                                car,
                                now,
                                now.plusSeconds(7200 + 2L * car),
                                car == 19_999 ? 500 : 5 + car % 15))
                .collect(
                    Collectors.joining("", "id,arrival,departure,energy_kwh,max_power_kw\n", "")));
    String options =
        "{\"prices\": {\"text\": \"from,to,price\\n"
            + "00:00,12:00,0.3\\n"
            + "12:00,00:00,0.2\"}, \"limit\": 60000}";
    String plan = "plans/" + service.plan(customer, options).get("/id");
    service.send(customer.key(), "PUT", customer.fleet() + "/policy", options).is(200);
    LiveTest.planned(service, customer, "");
    try (Visitor visitor = new Visitor(customer.key())) {
      for (String path :
          List.of(plan, customer.fleet() + "/sessions", customer.fleet() + "/live")) {
        visitor.go(path);
        assertThat(
                (int)
                    visitor.page.evaluate(
                        "[...performance.getEntriesByType('navigation'),"
                            + " ...performance.getEntriesByType('resource').filter(file =>"
                            + " file.initiatorType !== 'xmlhttprequest')].reduce((bytes, file) =>"
                            + " bytes + file.decodedBodySize, 0)"))
            .as(path)
            .isBetween(50_000, 1_000_000);
        assertThat(visitor.page.locator("table.list tbody tr").count()).isEqualTo(50);
        visitor.check("large-" + path.replaceAll("/[0-9a-f-]{36}/?", ""));
      }
      assertThat(visitor.text("#cars tbody tr")).contains("car-19999", "kWh short");
      visitor.page.click("#next");
      visitor.page.waitForSelector("text=51 to 100");
      visitor.go(plan + "?q=CAR-1999");
      assertThat(visitor.page.locator("#sessions tbody tr").count()).isEqualTo(11);
    }
    service.send(customer.key(), "DELETE", customer.fleet(), null).is(204);
  }
}
