package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A grid operator's call, through the API and on the live page. */
@ExtendWith(Running.class)
class ActivationsTest {
  private static final String MARKUP = "<i>Grid</i> 1/2 'ü'";

  private static Customer siteWithSixCars(String options) {
    Customer customer = service.customer("", Running.ONE_CAR);
    service
        .send(
            customer.key(),
            "PUT",
            customer.fleet() + "/policy",
            "{\"prices\": 0.2, \"zone\": \"UTC\", \"limit\": 50" + options + "}")
        .is(200);
    String leaves = Instant.now().plus(Duration.ofHours(9)).toString();
    service
        .send(
            customer.key(),
            "POST",
            customer.fleet() + "/events",
            IntStream.range(0, 6)
                .mapToObj(
                    car ->
                        "{\"type\": \"arrive\", \"id\": \"van-%d\", \"departure\": \"%s\", \"energy_kwh\": 40, \"max_power_kw\": 10}"
                            .formatted(car, leaves))
                .collect(Collectors.joining(",", "[", "]")))
        .is(202);
    return customer;
  }

  @Test
  void replySaysWhatCanBeDeliveredAndTheRecordHasEachMinute() {
    Customer customer = siteWithSixCars(", \"position\": 30, \"buy_price\": 1, \"sell_price\": 0");
    String end = Instant.now().plus(Duration.ofMinutes(20)).toString();
    String call =
        Service.JSON
            .valueToTree(
                List.of(
                    Map.of(
                        "type",
                        "activate",
                        "id",
                        MARKUP,
                        "change_kw",
                        -12,
                        "end",
                        end,
                        "rebound_kw",
                        4)))
            .toString();
    String record =
        customer.fleet()
            + "/activations/"
            + URLEncoder.encode(MARKUP, StandardCharsets.UTF_8).replace("+", "%20");

    JsonNode promise =
        service
            .send(customer.key(), "POST", customer.fleet() + "/events", call)
            .is(202)
            .json()
            .at("/activations/0");

    assertThat(promise.get("id").asText()).isEqualTo(MARKUP);
    assertThat(promise.get("promised_kw").asDouble()).isEqualTo(-12);
    assertThat(promise.get("expected_rebound_kw").asDouble()).isBetween(0.0, 4.0);
    JsonNode proof = service.get(customer.key(), record).is(200).json();
    assertThat(Stream.of("baseline", "source").map(name -> proof.get(name).asText()))
        .containsExactly("position", "schedules");
    assertThat(proof.get("rebound")).hasSize(120);
    assertThat(proof.get("items"))
        .hasSize(20)
        .allSatisfy(
            minute -> {
              assertThat(minute.get("baseline_kw").asDouble()).isEqualTo(30);
              assertThat(minute.get("promised_kw").asDouble()).isEqualTo(-12);
              assertThat(minute.get("delivered_kw").asDouble()).isCloseTo(-12, within(0.012));
            });
    service
        .send(customer.key(), "POST", customer.fleet() + "/events", call.replace("Grid", "Other"))
        .isRefused(400, "overlaps");
    service.get(customer.key(), customer.fleet() + "/activations/other").isRefused(404, "no call");
    service.get(service.customer("", Running.ONE_CAR).key(), record).is(404);
    service.send(customer.key(), "DELETE", customer.fleet(), null).is(204);
  }

  @Test
  void operatorMakesACallSeesItAgainstItsBaselineAndEndsIt() {
    Customer customer =
        siteWithSixCars(", \"position\": 30, \"buy_price\": 1, \"sell_price\": 0, \"reserve\": 15");
    LocalDateTime now = LocalDateTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MINUTES);
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      visitor.go(customer.fleet() + "/live");
      assertThat(visitor.text("#position")).contains("30 kW");
      assertThat(visitor.text("#reserve")).contains("15 kW");

      page.click("#make-call");
      page.fill("[name=change_kw]", "12,5");
      page.fill("[name=end]", now.minusMinutes(5).toString());
      page.fill("[name=rebound_kw]", "4");
      page.fill("[name=id]", MARKUP);
      visitor.press("Call");
      page.waitForSelector("#about-end .error:has-text('has passed')");
      visitor.check("live-call-form");
      page.fill("[name=end]", now.plusMinutes(45).toString());
      visitor.press("Call");

      page.waitForSelector("#call :text('Baseline')");
      assertThat(visitor.text("#calls").replace('\u00a0', ' '))
          .contains(MARKUP, "cut 12.5 kW", "12.5 kW promised in every minute");
      assertThat(visitor.text("#load")).contains("Position", "Sold reserve");
      visitor.check("live-call");

      page.click("#calls form button");
      page.waitForSelector("#calls:not(:has(form button))");
      service.send(customer.key(), "DELETE", customer.fleet(), null).is(204);
    }
  }
}
