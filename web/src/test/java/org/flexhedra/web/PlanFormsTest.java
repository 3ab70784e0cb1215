package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.ExamplePlansTest.downloaded;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.FilePayload;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The forms around a plan, with the slips that a new user makes. */
@ExtendWith(Running.class)
class PlanFormsTest {
  private static Path example(String name) {
    return Service.ROOT.resolve("examples/" + name);
  }

  private static FilePayload file(String name, String text) {
    return new FilePayload(name, "text/csv", text.getBytes(StandardCharsets.UTF_8));
  }

  /** The text of an element, which must be in view with no scrolling. */
  private static String seen(Visitor visitor, String selector) {
    visitor.page.waitForSelector(selector);
    visitor.page.waitForFunction(
        "selector => { const box = document.querySelector(selector).getBoundingClientRect(); return"
            + " box.top >= 0 && box.bottom <= innerHeight; }",
        selector);
    return visitor.text(selector);
  }

  @Test
  void circuitsAreOfferedTheirColumnWhichUpdatesKeep() {
    Customer customer = service.customer("", ONE_CAR);
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      page.waitForLoadState();
      page.setInputFiles("#log", example("site/export.csv"));
      page.waitForSelector("#preview [name=max_power]");
      // Pressing the button ends the typing, which starts a preview. That one is held back.
      page.route(
          "**/fleets",
          route -> {
            if (!route.request().headers().getOrDefault("hx-trigger", "").equals("preview")) {
              route.resume();
            }
          });
      page.fill("#preview [name=max_power]", "11");
      BoundingBox button = page.locator("#upload-it").boundingBox();
      page.mouse().move(button.x + 5, button.y + 5);
      page.mouse().down();
      page.waitForSelector("#preview.htmx-request");
      assertThat(page.locator("#upload-it").boundingBox())
          .usingRecursiveComparison()
          .isEqualTo(button);
      page.mouse().up();

      page.click("text=Circuits, solar and batteries");
      page.waitForLoadState();
      page.setInputFiles("#file-prices", example("site/tariff.csv"));
      page.setInputFiles("#field-circuits", example("site/circuits.csv"));
      visitor.press("Plan");
      assertThat(seen(visitor, "#about-circuits .error"))
          .contains("No session names a circuit", "Reihe");
      assertThat(page.inputValue("[name=column_of_circuits]")).isEqualTo("Reihe");
      visitor.check("plan-form-circuits");
      visitor.press("Plan");
      page.waitForSelector(".report canvas");
      assertThat(visitor.text(".report tr:has-text('row-a')")).contains("100%");

      page.click(".tabs >> text=Sessions");
      page.selectOption("[name=use]", "update");
      page.waitForLoadState();
      page.setInputFiles("#log", file("plain.csv", ONE_CAR));
      assertThat(seen(visitor, "#preview .notice")).contains("this file names none");
      page.setInputFiles(
          "#log",
          file(
              "<i>März.csv",
              Service.example("site/export.csv").lines().findFirst().orElseThrow()
                  + "\n4101;LP-01;row-b;02.03.2026 17:17;03.03.2026 06:51;20,5\n"));
      page.waitForSelector("#preview >> text=20.5 kWh");
      assertThat(page.inputValue("[name=column_circuit]")).isEqualTo("Reihe");
      visitor.check("upload-update");
      visitor.press("Upload");
      page.waitForSelector(".files >> text=März");
      page.navigate(page.url() + "?q=4101");
      assertThat(visitor.text("#sessions tbody")).contains("row-b", "20.5 kWh", "11 kW");
      Download kept = page.waitForDownload(() -> page.getByLabel("Download <i>März.csv").click());
      assertThat(kept.suggestedFilename()).endsWith("März.csv");
    }
  }

  @Test
  void filesAreRefusedAtTheirFieldsAndCanBeRemovedAndSeenAgain() {
    Customer customer = service.customer("", Service.example("sessions.csv"));
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      page.setViewportSize(1360, 500);
      visitor.go(customer.fleet());
      page.click("text=Circuits, solar and batteries");
      page.setInputFiles("#file-prices", example("prices.csv"));
      // It is of another day, and no session names these circuits.
      page.setInputFiles("#file-generation", example("site/generation.csv"));
      page.setInputFiles("#field-circuits", example("site/circuits.csv"));
      visitor.press("Plan");
      assertThat(seen(visitor, "#about-generation .error")).startsWith("The file");
      page.getByLabel("Remove the file of Solar").click();
      visitor.press("Plan");
      assertThat(seen(visitor, "#about-circuits .error")).contains("Upload the log again");
      assertThat(page.getAttribute("#field-circuits", "aria-invalid")).isEqualTo("true");
      page.getByLabel("Remove the file of Circuits").click();
      visitor.press("Plan");
      page.waitForSelector(".report canvas");
      String plan = page.url();
      assertThat(service.get(customer.key(), "plans").json().get("items")).hasSize(1);

      page.click("text=Change the options");
      assertThat(visitor.text("label:has([name=keep_prices])")).endsWith("keep prices.csv");
      String kept = page.getAttribute("label:has([name=keep_prices]) a", "href").substring(1);
      visitor.go(kept);
      assertThat(visitor.text("pre")).isEqualTo(Service.example("prices.csv").strip());
      visitor.check("file");

      page.navigate(plan + "/profiles");
      assertThat(visitor.text("#profiles")).contains("get connector 1");
      page.selectOption("[name=after_end]", "off");
      assertThat(visitor.text("#about-after_end .error")).contains("needs a transaction");
      assertThat(page.locator("button[name=version]").count()).isZero();
      page.selectOption("[name=after_end]", "");
      page.waitForSelector("button[name=version]");
      visitor.check("profiles");
      page.selectOption("[name=unit]", "A");
      page.waitForCondition(() -> page.locator(".htmx-request, .htmx-settling").count() == 0);
      page.click("text=More about the chargers");
      page.fill("[name=voltage]", "230,5");
      page.press("[name=voltage]", "Tab");
      page.waitForSelector("[name=voltage][value='230.5']");
      // The download must take the comma too, as it can be pressed before the form is checked.
      page.fill("[name=voltage]", "230,5");
      assertThat(downloaded(page, page.locator("button[value='1.6']")))
          .content()
          .contains("\"chargingRateUnit\":\"A\"");

      visitor.go(customer.fleet() + "/sessions");
      page.selectOption("[name=use]", "history");
      page.setInputFiles("#log", example("prices.csv"));
      assertThat(seen(visitor, "#preview [role=alert]")).contains("The file");
      visitor.press("Remove the file");
      assertThat(visitor.text("#preview")).isEmpty();
      page.setInputFiles("#log", example("site/history.csv"));
      visitor.press("Upload");
      assertThat(seen(visitor, "#confirmation")).contains("280 past sessions");
      assertThat(visitor.text("#history")).contains("280 past sessions", "history.csv");
      visitor.check("sessions-history");
      String log = page.getAttribute("#history .files a", "href").substring(1);
      try (Visitor other = new Visitor(service.customer("", ONE_CAR).key())) {
        for (String path :
            List.of(log, kept, plan.substring(plan.indexOf("plans/")) + "/profiles")) {
          assertThat(other.go(path).status()).as(path).isEqualTo(404);
        }
      }
      page.click("text=Delete the history");
      page.click("[value=delete-history]");
      page.waitForCondition(() -> page.locator("#history").count() == 0);
      service.get(customer.key(), customer.fleet() + "/history").is(404);
    }
  }

  @Test
  void editingOneCircuitsLineKeepsTheFileOfAnother() {
    Customer customer = service.customer("", Service.example("site/sessions.csv"));
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      visitor.go(customer.fleet());
      page.click("text=Circuits, solar and batteries");
      page.setInputFiles("#field-circuits", example("site/circuits.csv"));
      page.setInputFiles("#file-circuit_load", example("site/workshop.csv"));
      page.fill("#field-circuit_load", "yard=workshop.csv\nrow-a=2,5");
      visitor.press("Plan");
      page.waitForSelector(".report canvas");

      page.click("text=Change the options");
      assertThat(page.inputValue("#field-circuit_load").lines())
          .containsExactlyInAnyOrder("yard=workshop.csv", "row-a=2.5");
      assertThat(visitor.text(".kept a")).isEqualTo("workshop.csv");
      page.fill("#field-circuit_load", "yard=workshop.csv\nrow-a=6");
      visitor.press("Plan");
      page.waitForSelector(".report canvas");
      assertThat(page.locator(".files li > a").allInnerTexts())
          .containsExactly("circuits.csv", "workshop.csv");
    }
  }

  @Test
  void liveSettingsAskForASumBesideItsFileAndTakeAColumnOfTimes() {
    Customer customer = service.customer("", ONE_CAR);
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      visitor.go(customer.fleet() + "/live/settings");
      page.click("text=Circuits, solar and batteries");
      Instant hour = Instant.now().truncatedTo(ChronoUnit.HOURS);
      // By the first column of times, the file would be of another year.
      String rows =
          IntStream.range(-2, 4)
              .mapToObj(step -> hour.plus(step, ChronoUnit.HOURS))
              .map(time -> time.minus(400, ChronoUnit.DAYS) + "," + time + ",3,10\n")
              .collect(Collectors.joining());
      page.setInputFiles(
          "#file-base_load", file("meter.csv", "Time,Read,L1 (kW),L2 (kW)\n" + rows));
      visitor.press("Go live");
      assertThat(seen(visitor, "#about-base_load .error")).contains("L1+L2");
      page.fill(".field:has(#file-base_load) + .field #field-base_load_column", "L1+L2");
      page.click("text=Reading the files");
      page.fill("#field-base_load_time", "Read:end");
      visitor.press("Go live");
      assertThat(visitor.text("div:has(> span:text-is('Site load now')) b")).isEqualTo("13 kW");
      assertThat(LiveTest.planned(service, customer, "").get("problem").isNull()).isTrue();
    }
  }

  @Test
  void liveSettingsGiveCarsTheirCircuitsFromAColumn() {
    Customer customer = service.customer("", ONE_CAR);
    String log =
        "id,arrival,departure,energy_kwh,max_power_kw,Reihe\n"
            + "van,2126-01-15T18:00,2126-01-15T22:00,10,10,row-a\n";
    try (Visitor visitor = new Visitor(customer.key())) {
      visitor.go(customer.fleet() + "/sessions");
      visitor.page.waitForLoadState();
      visitor.page.setInputFiles("#log", file("rows.csv", log));
      visitor.page.waitForSelector("#preview >> text=10 kWh");
      visitor.press("Upload");
      visitor.page.waitForURL("**/" + customer.fleet());
      visitor.go(customer.fleet() + "/live/settings");
      visitor.page.setInputFiles("#field-circuits", example("site/circuits.csv"));
      visitor.press("Go live");
      assertThat(seen(visitor, "#about-circuits .error")).contains("Reihe");
      visitor.press("Go live");
      visitor.page.waitForURL("**/live");
      service.get(customer.key(), customer.fleet() + "/policy").is(200);
      visitor.go(customer.fleet() + "/sessions?q=van");
      assertThat(visitor.text("#sessions tbody")).contains("row-a");
    }
  }

  @Test
  void liveSettingsStopAtCircuitsThatNoCarNames() {
    Customer customer = service.customer("", ONE_CAR.replace("2026", "2126"));
    try (Visitor visitor = new Visitor(customer.key())) {
      visitor.go(customer.fleet() + "/live/settings");
      visitor.page.setInputFiles("#field-circuits", example("site/circuits.csv"));
      visitor.press("Go live");
      assertThat(seen(visitor, "#about-circuits .error")).contains("No session names a circuit");
      service.get(customer.key(), customer.fleet() + "/policy").is(404);
    }
  }
}
