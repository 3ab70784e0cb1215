package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.markets;
import static org.flexhedra.web.Running.service;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import com.microsoft.playwright.options.SelectOption;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class PlanPagesTest {
  // Its dates can be read in either order, and it states no power.
  private static final byte[] GERMAN_EXPORT =
      """
      Ladevorgang;Ladepunkt;Beginn;Ende;Geladene Energie (kWh)
      <i>Müller</i>;Süd 1;03/04/2026 08:00;03/04/2026 16:00;12,5
      A2;Süd 2;03/04/2026 09:00;03/04/2026 17:00;7,5
      A3;Süd 3;03/04/2026 10:00;;1
      """
          .getBytes(Charset.forName("windows-1252"));

  @Test
  void droppedGermanExportBecomesAPlan() throws IOException {
    String key =
        service
            .send(Service.ADMIN, "POST", "tenants", "{\"name\": \"<i>Nord</i>\"}")
            .get("/api_key");
    try (Visitor visitor = new Visitor(key)) {
      Page page = visitor.page;
      assertThat(visitor.text("header span")).isEqualTo("<i>Nord</i>");
      visitor.check("home-empty");
      visitor.drop("<i>Depot Süd.csv", GERMAN_EXPORT);
      page.fill(".asked [name=max_power]", "11");
      page.keyboard().press("Tab");
      page.waitForSelector(".asked [name=date_order]");
      assertThat(visitor.text("#preview [role=alert]"))
          .contains("“Day first (31/12)” or “Month first (12/31)”");
      visitor.check("upload-question");
      page.selectOption("[name=date_order]", "day-first");
      assertThat(visitor.text("#preview table"))
          .contains("<i>Müller</i>", "Süd 1", "3 Apr 2026, 08:00", "12.5 kWh");
      assertThat(visitor.text("#preview h3")).isEqualTo("2 sessions read, and 1 row skipped");
      visitor.check("upload-preview");
      visitor.reachAndEnter("button[value=upload]");

      page.waitForSelector("#options");
      assertThat(visitor.text("h1")).isEqualTo("<i>Depot Süd");
      assertThat(page.inputValue("[name=zone]")).isEqualTo("Europe/Berlin");
      page.setInputFiles(
          "#file-prices",
          new FilePayload(
              "tariff.csv",
              "text/csv",
              "from,to,price\n00:00,12:00,0.3\n12:00,00:00,0.1\n"
                  .getBytes(StandardCharsets.UTF_8)));
      page.fill("#field-limit", "10 kW");
      page.click("text=Time and method");
      page.fill("#field-step", "soon");
      visitor.press("Plan");
      assertThat(visitor.text("#about-limit .error")).contains("\"10 kW\" is not a number");
      assertThat(visitor.text("#about-step .error")).contains("soon");
      assertThat(page.inputValue("#field-limit")).isEqualTo("10 kW");
      visitor.check("plan-form-errors");
      page.fill("#field-limit", "10");
      page.fill("#field-step", "");
      page.keyboard().press("Enter");

      page.waitForSelector(".report canvas");
      // The file outlasted the errors, and all 20 kWh fit after noon.
      assertThat(visitor.text(".report .figures b")).isEqualTo("2.00");
      assertThat(visitor.text("#sessions tbody tr")).contains("<i>Müller</i>", "12.5 kWh");
      visitor.check("plan");
      assertThat(
              Files.readString(
                  page.waitForDownload(() -> visitor.reachAndEnter("text=Download the schedules"))
                      .path()))
          .startsWith("id,start,end,power_kw,energy_kwh\n<i>Müller</i>,2026-04-03T");
      try (ZipFile zip =
          new ZipFile(
              page.waitForDownload(() -> page.click("text=Whole folder")).path().toFile())) {
        assertThat(zip.stream().map(ZipEntry::getName))
            .contains("proof.csv", "planned.csv", "summary.json");
      }
      page.fill("[name=q]", "süd 2");
      page.keyboard().press("Enter");
      page.waitForURL(Pattern.compile("q="));
      assertThat(visitor.text("#sessions tbody")).contains("A2").doesNotContain("Müller");

      page.click("text=Change the options");
      assertThat(page.inputValue("#field-limit")).isEqualTo("10");
      visitor.check("plan-form");
      page.selectOption("[name=feed]", new SelectOption().setLabel("aWATTar, Austria"));
      markets.faults.add("400");
      visitor.press("Plan");
      page.waitForSelector("text=The plan failed");
      visitor.check("plan-failed");
      page.click("text=Change the options");
      int permits = markets.gate.drainPermits();
      try {
        visitor.press("Plan");
        page.waitForSelector("#progress");
        visitor.check("plan-running");
      } finally {
        markets.gate.release(permits);
      }
      assertThat(visitor.text(".report .figures b")).endsWith("EUR");
    }
  }

  @Test
  void formStartsFromTheBrowsersZoneAndOtherTenantsSeeNothing() {
    Customer owner = service.customer("", ONE_CAR);
    String plan = "plans/" + service.plan(owner, "{}").get("/id");
    service.send(owner.key(), "PUT", owner.fleet() + "/policy", "{}").is(200);
    Customer other = service.customer("", ONE_CAR);
    try (Visitor visitor = new Visitor(other.key())) {
      assertThat(visitor.go(other.fleet()).headerValue("Content-Security-Policy"))
          .contains("default-src 'none'", "script-src 'self';")
          .doesNotContain("unsafe");
      assertThat(visitor.page.inputValue("[name=zone]")).isEqualTo("Europe/Berlin");
      for (String path :
          List.of(
              plan,
              plan + "/files/schedules.csv",
              plan + "/plan.zip",
              other.fleet() + "?like=" + plan.substring(6),
              owner.fleet(),
              owner.fleet() + "/sessions",
              owner.fleet() + "/live",
              owner.fleet() + "/live/settings",
              owner.fleet() + "/live/limits",
              owner.fleet() + "/live/cars/YQ")) {
        assertThat(visitor.go(path).status()).as(path).isEqualTo(404);
      }
      visitor.check("not-found");

      visitor.go("");
      for (String path :
          List.of("", "/live/settings", "/live/cars/YQ", "/live/limits", "/live/limits/YQ/end")) {
        assertThat(
                visitor.page.evaluate(
                    "async path => { const form = new FormData(document.querySelector('header"
                        + " form')); form.set('action', 'stop'); form.set('now', 'true'); return"
                        + " (await fetch(path, { method: 'POST', body: form })).status; }",
                    "/" + owner.fleet() + path))
            .as(path)
            .isEqualTo(404);
      }
      visitor.page.evaluate(
          "document.querySelectorAll('[name=proof]').forEach(field => field.value = 'forged')");
      visitor.press("Load a demonstration fleet");
      assertThat(visitor.text("[role=alert]")).contains("did not come from this service");
      visitor.go("");
      visitor.press("Load a demonstration fleet");
      visitor.page.waitForLoadState();
      visitor.press("Plan");
      assertThat(visitor.text(".report h1")).isEqualTo("An optimal plan for 200 cars");
      assertThat(service.get(other.key(), "fleets").json().get("items")).hasSize(2);
    }
  }
}
