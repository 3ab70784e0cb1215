package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Route;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** An operator sets a live site up in the browser, and finds out why its cars are at risk. */
@ExtendWith(Running.class)
class LiveOperatorTest {
  private static final String LONG_ID = "DE*ABC*E0123456789*3f2c9a1e-7b4d-4c55-9e0a-6d1f8b2c7a90-";
  private static final String ROW = "Underground car park, north row";

  // The words, times and powers of the table that lie on more than one line. Ids may do so.
  private static final String BROKEN_WORDS =
      """
      () => {
        const broken = [];
        const texts = document.createTreeWalker(document.querySelector('#cars table'), NodeFilter.SHOW_TEXT);
        while (texts.nextNode()) {
          const text = texts.currentNode;
          for (const word of text.data.matchAll(/(\\w{3}\\s)?\\d\\d:\\d\\d(–\\W?\\d\\d:\\d\\d)?|\\b[A-Za-z]{2,}\\b/g)) {
            const range = new Range();
            range.setStart(text, word.index);
            range.setEnd(text, word.index + word[0].length);
            const lines = new Set([...range.getClientRects()].filter(box => box.width).map(box => box.top));
            if (lines.size > 1 && !text.data.includes('DE*ABC')) broken.push(word[0]);
          }
        }
        return broken;
      }
      """;

  private static Map<String, Object> arrival(String id, int hours, int kwh, Map<String, ?> more) {
    Map<String, Object> event = new HashMap<>(more);
    event.putAll(Map.of("type", "arrive", "id", LONG_ID + id, "energy_kwh", kwh));
    event.put("max_power_kw", 10);
    event.put("departure", Instant.now().plus(Duration.ofHours(hours)).toString());
    return event;
  }

  private static void send(String key, String method, String path, Object body) {
    assertThat(service.send(key, method, path, Service.JSON.valueToTree(body).toString()).status())
        .isIn(200, 202);
  }

  @Test
  void emptyFleetGoesLiveAndItsPageExplainsItselfAtEveryWidth() {
    String key = service.customer("", ONE_CAR).key();
    try (Visitor visitor = new Visitor(key)) {
      Page page = visitor.page;
      page.fill("[name=empty_name]", "Yard");
      visitor.press("Add it");
      page.fill("#field-prices", "0,25");
      page.fill("#field-limit", "42,5");
      visitor.press("Go live");
      page.waitForSelector("text=the limit is 42.5 kW");
      assertThat(visitor.text("#state")).contains("0.250", "Europe/Berlin");
      String fleet = page.url().replaceFirst(".*/(fleets/[^/]+)/live", "$1");

      send(
          key,
          "PUT",
          fleet + "/policy",
          Map.of(
              "prices",
              Map.of("text", "from,to,price (EUR/kWh)\n00:00,12:00,0.3\n12:00,00:00,0.2\n"),
              "zone",
              "Europe/Berlin",
              "horizon",
              "2d",
              "circuits",
              List.of(Map.of("circuit", ROW, "limit_kw", 12))));
      Map<String, ?> onRow = Map.of("circuit", ROW, "station", LONG_ID);
      send(
          key,
          "POST",
          fleet + "/events",
          List.of(
              arrival("a", 2, 19, onRow),
              arrival("b", 2, 19, onRow),
              arrival("hurried", 1, 30, Map.of()),
              arrival("half", 40, 20, Map.of("battery_kwh", 60, "soc", 50)),
              arrival("away", 200, 20, Map.of()),
              arrival(
                  "next",
                  45,
                  150,
                  Map.of("arrival", Instant.now().plusSeconds(90_000).toString()))));
      assertThat(visitor.text("#risks"))
          .contains("The circuit “" + ROW + "” is too small", "too little time")
          .containsPattern("A limit of 1\\d(\\.\\d)? kW would do");
      assertThat(page.locator("#risks").boundingBox().y).isLessThan(200);
      assertThat(visitor.text("#cars")).contains("“" + ROW + "” leaves too little");
      assertThat(visitor.text("#side")).contains("% now", "This step's mean is");

      page.click("tr:has-text('hurried') button");
      assertThat(visitor.text("tr:has-text('hurried') + .answer"))
          .contains("changed nothing", "at full power already");

      page.click("tr:has-text('half') a");
      page.fill("[name=energy]", "1,250");
      visitor.press("Save");
      page.waitForSelector("#about-energy .error:has-text('is not a number')");
      page.fill("[name=energy]", "45");
      page.fill(
          "[name=departure]",
          page.inputValue("[name=departure]")
              .replaceFirst(".$", page.inputValue("[name=departure]").endsWith("9") ? "8" : "9"));
      visitor.press("Save");
      page.waitForSelector("#about-energy .error:has-text('Give at most 31.5 kWh')");
      page.fill("[name=energy]", "22,5");
      visitor.press("Save");
      page.waitForSelector("tr:has-text('of 22.5 kWh')");

      for (int width : List.of(375, 840, 1024, 1280)) {
        page.setViewportSize(width, 900);
        page.evaluate(
            "() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
        if (Boolean.getBoolean("screenshots")) {
          page.screenshot(
              new Page.ScreenshotOptions()
                  .setFullPage(true)
                  .setPath(Service.ROOT.resolve("web/target/screenshots/live-" + width + ".png")));
        }
        assertThat((List<?>) page.evaluate(BROKEN_WORDS)).as("at " + width).isEmpty();
        assertThat(
                page.evaluate(
                    "document.querySelector('#car-list').scrollWidth"
                        + " - document.querySelector('#car-list').clientWidth"))
            .as("beyond its card at " + width)
            .isEqualTo(0);
      }
      visitor.check("live-reasons");
      service.send(key, "DELETE", fleet, null).is(204);
    }
  }

  @Test
  void operatorSeesWhatTheSiteReportsAndSetsAPriorityAndALimit() {
    Customer customer = service.customer("", ONE_CAR);
    String key = customer.key();
    String fleet = customer.fleet();
    String markup = "<i>Grid</i> 1/2 'ü'";
    send(
        key,
        "PUT",
        fleet + "/policy",
        Map.of(
            "prices",
            0.2,
            "limit",
            60,
            "hard_limit",
            true,
            "zone",
            "UTC",
            "confirm",
            true,
            "headroom_kw",
            2,
            "defaults",
            Map.of("stay", "8h", "energy_kwh", 20),
            "circuits",
            List.of(Map.of("circuit", ROW, "limit_kw", 30))));
    try (Visitor visitor = new Visitor(key)) {
      Page page = visitor.page;
      visitor.go(fleet + "/live/settings");
      page.fill("[name=defaults_max_power_kw]", "7 kW");
      visitor.press("Save");
      page.waitForSelector("#about-defaults_max_power_kw .error:has-text('is not a number')");
      visitor.check("live-settings-defaults");
      page.fill("[name=defaults_max_power_kw]", "7,4");
      visitor.press("Save");
      page.waitForSelector("#kept-free:has-text('2 kW as headroom')");
      JsonNode policy = service.get(key, fleet + "/policy").json();
      assertThat(policy.get("defaults"))
          .hasToString("{\"stay\":\"8h\",\"energy_kwh\":20,\"max_power_kw\":7.4}");
      assertThat(policy.get("confirm").asBoolean()).isTrue();
      visitor.go(fleet + "/live/settings?like=" + service.plan(customer, "{}").get("/id"));
      assertThat(
              Stream.of("defaults_stay", "headroom_kw")
                  .map(name -> page.inputValue("[name=" + name + "]")))
          .as("A plan's options keep them.")
          .containsExactly("8h", "2");
      assertThat(page.isChecked("[name=confirm]")).isTrue();
      visitor.go(fleet + "/live");

      send(
          key,
          "POST",
          fleet + "/events",
          List.of(
              arrival("bad", 4, 20, Map.of("status", "refusing", "power_kw", 9.5, "circuit", ROW)),
              arrival("done", 4, 20, Map.of("status", "full")),
              Map.of("type", "arrive", "id", "guest"),
              Map.of("type", "meter", "power_kw", 21),
              Map.of("type", "meter", "power_kw", 12, "circuit", ROW)));
      assertThat(visitor.text("#alerts")).contains("refuses its profiles");
      assertThat(page.locator("#alerts").boundingBox().y).isLessThan(200);
      assertThat(visitor.text("#risks")).contains("A charger cannot be steered");
      assertThat(visitor.text("#load-now")).contains("21 kW", "measured, and");
      assertThat(visitor.text("#kept-free")).contains("12 kW", "for faulty chargers");
      assertThat(visitor.text("#side")).contains("12 of 30 kW", "Measured, and");
      page.waitForSelector("#load :text('Site as measured')");
      assertThat(visitor.text("tr.at-risk")).contains("Charger refusing", "Measured 9.5");
      assertThat(visitor.text("tr:has-text('done')")).contains("Full");
      assertThat(visitor.text("tr:has-text('guest')"))
          .contains("Not known", "Guessed", "The need is guessed");

      page.click("tr:has-text('guest') a");
      page.fill("[name=priority]", "1.5");
      visitor.press("Save");
      page.waitForSelector("#about-priority .error:has-text('is not a whole number')");
      page.fill("[name=priority]", "-1");
      visitor.press("Save");
      assertThat(visitor.text("tr:has-text('Priority -1')")).contains("guest", "Guessed");

      LocalDateTime now = LocalDateTime.now(ZoneOffset.UTC).truncatedTo(ChronoUnit.MINUTES);
      visitor.reachAndEnter("#set-limit");
      page.fill("[name=limit_kw]", "-5");
      page.fill("[name=end]", now.minusHours(1).toString());
      visitor.press("Save");
      page.waitForSelector("#about-limit_kw .error:has-text('cannot be a limit')");
      assertThat(visitor.text("#about-end .error")).contains("is past");
      visitor.check("live-limit-editor");
      page.fill("[name=limit_kw]", "32,5");
      page.fill("[name=end]", now.plusHours(2).toString());
      page.fill("[name=name]", markup);
      visitor.press("Save");
      page.waitForSelector("text=the temporary limit is 32.5 kW");
      assertThat(visitor.text("#limits")).contains(markup, "The whole site, until");
      assertThat((List<?>) page.evaluate(BROKEN_WORDS)).isEmpty();
      visitor.check("live-reports");
      visitor.press("End");
      page.waitForSelector("text=the limit is 60 kW");

      // The same without scripts, on a circuit.
      page.route("**/*.js*", Route::abort);
      page.reload();
      page.click("#set-limit");
      page.fill("[name=limit_kw]", "15");
      page.selectOption("[name=circuit]", ROW);
      page.fill("[name=end]", now.plusHours(2).toString());
      visitor.press("Save");
      page.waitForSelector("#limits");
      LiveTest.planned(service, customer, "");
      page.reload();
      assertThat(visitor.text("#side")).contains("Limit 1", "of 15 kW", "The limit is temporary");
      page.waitForResponse(reply -> reply.status() == 303, () -> visitor.press("End"));
      LiveTest.planned(service, customer, "");
      visitor.go(fleet + "/live");
      assertThat(visitor.text("#side")).contains("None is set", "of 30 kW");
    }
    service.send(key, "DELETE", fleet, null).is(204);
  }
}
