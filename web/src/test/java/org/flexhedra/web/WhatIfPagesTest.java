package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class WhatIfPagesTest {
  // At the sample tariff, the van waits for 21:00, when the bus comes unforeseen.
  private static final String LOG =
      """
      id,arrival,departure,energy_kwh,max_power_kw
      van,2026-01-15T20:00,2026-01-15T22:00,10,10
      bus,2026-01-15T21:00,2026-01-15T22:00,6,10
      """;

  @Test
  void fleetLearnsItsConnectionAndItsSaving() throws IOException {
    Customer customer = service.customer("", LOG);
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      visitor.go(customer.fleet());
      page.click("text=What if");
      page.click("#sizing >> text=Find out");
      page.waitForSelector("#field-missing");
      page.selectOption("[name=zone]", "UTC");
      page.selectOption("[name=feed]", "sample");
      page.fill("#field-missing", "5");
      visitor.press("Find the size");
      page.waitForSelector("text=is no percentage");
      visitor.check("sizing-form");

      page.fill("#field-missing", "0%");
      visitor.press("Find the size");
      page.waitForSelector(".report .points canvas");
      assertThat(visitor.text(".report"))
          .contains("A connection of 16 kW", "8 kW", "Missing energy against the limit");
      visitor.check("sizing");
      String sizing = page.url().replaceFirst(".*/", "sizings/");

      page.click("text=Replay at this limit");
      assertThat(page.inputValue("#field-limit")).isEqualTo("16");
      visitor.press("Replay");
      page.waitForSelector(".report canvas");
      assertThat(visitor.text("#answer")).contains("1.80 saved", "cost 3.20", "Every car gets");
      visitor.check("replay");
      String replay = page.url().replaceFirst(".*/", "replays/");
      assertThat(
              Files.readString(
                  page.waitForDownload(() -> page.click("#downloads >> text=Months")).path()))
          .contains("2026-01,rolling,3.2,16");

      page.click("text=Change the options");
      page.fill("#field-limit", "12");
      visitor.press("Replay");
      page.waitForSelector(".report canvas");
      visitor.go(customer.fleet() + "/what-if");
      assertThat(visitor.text("#replay")).contains("2.60 saved", "miss 25%", "4 kWh less");
      assertThat(visitor.text("#sizing")).contains("16 kW");
      visitor.check("what-if");

      assertThat(service.get(customer.key(), sizing).is(200).get("/summary/limit_kw"))
          .isEqualTo("16");
      assertThat(service.get(customer.key(), sizing + "/limits").is(200).get("/items/0/limit_kw"))
          .isEqualTo("8");
      assertThat(service.get(customer.key(), replay + "/months").is(200).get("/items/0/strategy"))
          .isEqualTo("uncontrolled");
      assertThat(service.get(customer.key(), "replays").json().get("items")).hasSize(2);
      service.get(customer.key(), sizing.replace("sizings", "replays")).is(404);
      service.get(service.customer("", LOG).key(), sizing + "/report").is(404);

      visitor.go(sizing.replace("sizings", "what-if/sizing"));
      page.click("text=Delete this sizing");
      visitor.press("Delete it");
      page.waitForSelector("text=The sizing is deleted.");
      service.get(customer.key(), sizing).is(404);
    }
  }
}
