package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;

import com.microsoft.playwright.Download;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Plans every example in a browser, and opens each plan's page and all its downloads. */
@ExtendWith(Running.class)
class ExamplePlansTest {
  private static final Path EXAMPLES = Service.ROOT.resolve("examples");
  private static final List<String> ALL_VERSIONS = List.of("1.6", "2.0.1", "2.1");

  /**
   * A log with the answers to its questions, its plan's files and texts by their fields, and the
   * versions of OCPP that can serve it.
   */
  private record Example(
      String log,
      Map<String, String> answers,
      Map<String, String> files,
      Map<String, String> texts,
      List<String> versions) {}

  private static final List<Example> PLANS =
      List.of(
          new Example(
              "sessions.csv",
              Map.of(),
              Map.of("prices", "prices.csv", "base_load", "base-load.csv"),
              Map.of(),
              ALL_VERSIONS),
          new Example(
              "sessions.csv",
              Map.of(),
              Map.of("prices", "tariff.csv", "signal", "signal.csv"),
              Map.of(),
              ALL_VERSIONS),
          new Example(
              "sessions.csv",
              Map.of(),
              Map.of("prices", "prices.csv", "position", "signal.csv"),
              Map.of("buy_price", "0.2", "reserve_price", "0.05"),
              ALL_VERSIONS),
          new Example(
              "lines/sessions.csv",
              Map.of(),
              Map.of("prices", "site/prices.csv", "circuits", "lines/circuits.csv"),
              Map.of(),
              ALL_VERSIONS),
          new Example(
              "depot/sessions.csv",
              Map.of(),
              Map.of("prices", "prices.csv", "batteries", "depot/batteries.csv"),
              Map.of(),
              List.of("2.1")),
          new Example(
              "site/sessions.csv",
              Map.of(),
              Map.of(
                  "prices",
                  "site/prices.csv",
                  "circuits",
                  "site/circuits.csv",
                  "generation",
                  "site/generation.csv",
                  "circuit_load",
                  "site/workshop.csv",
                  "history",
                  "site/history.csv"),
              Map.of("circuit_load", "yard=workshop.csv"),
              ALL_VERSIONS),
          new Example(
              "vans/sessions.csv",
              Map.of(),
              Map.of("prices", "tariff.csv"),
              Map.of("step", "15m"),
              ALL_VERSIONS),
          new Example(
              "bill/sessions.csv",
              Map.of(),
              Map.of("tariff", "bill/tariff.json", "demand_charges", "bill/demand-charges.csv"),
              Map.of("step", "1h"),
              ALL_VERSIONS),
          new Example(
              "site/export.csv",
              Map.of("max_power", "11"),
              Map.of("prices", "site/tariff.csv"),
              Map.of(),
              ALL_VERSIONS));

  @Test
  void everyExampleIsInAPlan() throws IOException {
    try (Stream<Path> files = Files.walk(EXAMPLES)) {
      assertThat(
              files
                  .filter(Files::isRegularFile)
                  .map(file -> EXAMPLES.relativize(file).toString().replace('\\', '/'))
                  // The programs have tests of their own.
                  .filter(name -> !name.matches(".*\\.pyc?|.*requirements\\.txt")))
          .hasSameElementsAs(
              PLANS.stream()
                  .flatMap(plan -> Stream.concat(Stream.of(plan.log), plan.files.values().stream()))
                  .toList());
    }
  }

  @Test
  void pageAndDownloadsOfEachPlanOpen() throws IOException {
    try (Visitor visitor = new Visitor(service.customer("", ONE_CAR).key())) {
      Page page = visitor.page;
      for (Example example : PLANS) {
        visitor.go("");
        page.setInputFiles("#log", EXAMPLES.resolve(example.log));
        example.answers.forEach((field, text) -> page.fill("#preview [name=" + field + "]", text));
        visitor.press("Upload");
        page.waitForSelector("#options");
        page.waitForLoadState();
        page.evaluate("document.querySelectorAll('details').forEach(group => group.open = true)");
        example.files.forEach(
            (field, name) ->
                page.setInputFiles("[type=file][name=" + field + "]", EXAMPLES.resolve(name)));
        example.texts.forEach((field, text) -> page.fill("#field-" + field, text));
        visitor.press("Plan");
        page.waitForSelector(".report canvas, [role=alert]");
        assertThat(page.locator("[role=alert], .field .error").allInnerTexts())
            .as(example.log)
            .isEmpty();
        if (example.log.startsWith("depot")) {
          assertThat(visitor.text("#sessions tr:has-text('van-1') [data-label='Asks for']"))
              .isEqualToIgnoringWhitespace("18.2 kWh from 62% to 85%");
          assertThat(visitor.text("#sessions tr:has-text('store')"))
              .contains("The site's battery", "after giving back");
          visitor.check("plan-depot");
        }
        if (example.log.matches("(vans|bill)/.*")) {
          assertThat(visitor.text(".report"))
              .contains(example.log.startsWith("vans") ? "state of charge" : "Uncontrolled");
          visitor.check("plan-" + example.log.substring(0, 4));
        }

        List<Locator> links = page.locator("#downloads a:not([href$=profiles])").all();
        assertThat(links)
            .hasSize(
                example.files.containsKey("circuits") || example.texts.containsKey("reserve_price")
                    ? 8
                    : example.files.containsKey("tariff") ? 9 : 7);
        for (Locator link : links) {
          assertThat(downloaded(page, link)).as(link.innerText()).isNotEmptyFile();
        }
        for (String name : example.files.values()) {
          Path given = EXAMPLES.resolve(name);
          assertThat(downloaded(page, page.getByLabel("Download " + given.getFileName())))
              .hasSameBinaryContentAs(given);
        }

        page.click("text=Profiles for the chargers");
        assertThat(visitor.text("#profiles .notice")).isNotEmpty();
        List<Locator> buttons = page.locator("button[name=version]").all();
        assertThat(buttons).map(button -> button.getAttribute("value")).isEqualTo(example.versions);
        for (Locator button : buttons) {
          assertThat(downloaded(page, button)).content().contains("chargingSchedulePeriod");
        }
      }
    }
  }

  static Path downloaded(Page page, Locator link) {
    Download download = page.waitForDownload(link::click);
    assertThat(download.failure()).isNull();
    return download.path();
  }
}
