package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import org.flexhedra.testing.Chromium;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class PagesTest {
  private static void press(Page page, String button) {
    page.click("button:text-is('" + button + "')");
  }

  private static void signIn(Page page, String key) {
    page.fill("[name=key]", key);
    press(page, "Sign in");
  }

  private static void keep(Page page, String name) {
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setPath(Service.ROOT.resolve("web/target/" + name + ".png")));
  }

  @Test
  void operatorGoesFromSignInToDownload() throws IOException {
    try (Chromium browser = new Chromium()) {
      Page page = browser.page;
      page.onRequest(
          request -> {
            if (!request.url().startsWith(service.address)) {
              browser.complaints.add(request.url());
            }
          });
      page.navigate(service.address);
      signIn(page, Service.ADMIN);
      page.fill("[name=name]", "<b>North</b>");
      press(page, "Add tenant");
      String key = page.textContent("#new-key");
      keep(page, "admin");
      int tenants = service.get(Service.ADMIN, "tenants?limit=999").json().get("items").size();
      page.reload();
      assertThat(page.locator("#new-key").count()).isZero();
      assertThat(service.get(Service.ADMIN, "tenants?limit=999").json().get("items"))
          .hasSize(tenants);
      page.click("text=Audit log");
      assertThat(page.textContent("table")).contains("tenant_created<b>North</b>");
      press(page, "Sign out");
      signIn(page, key);
      assertThat(page.textContent("header span")).isEqualTo("<b>North</b>");
      press(page, "Load a demonstration fleet");
      press(page, "Plan");
      assertThat(page.frameLocator("iframe").locator("h1").textContent())
          .isEqualTo("An optimal plan for 200 cars");
      page.click("header a");
      page.fill("[name=name]", "Vans");
      page.setInputFiles("[name=log]", Service.ROOT.resolve("examples/sessions.csv"));
      press(page, "Upload");
      assertThat(page.textContent("section:has-text('How it was read')"))
          .contains("60 sessions", "\"energy_kwh\" in kWh");
      page.setInputFiles("[name=prices]", Service.ROOT.resolve("examples/prices.csv"));
      page.fill("[name=limit]", "80");
      keep(page, "fleet");
      press(page, "Plan");
      page.fill("[name=car]", "car-7");
      press(page, "Look up");
      assertThat(page.textContent("#runs")).contains("2026-01-1");
      page.frameLocator("iframe").locator("canvas").first().waitFor();
      assertThat(page.frameLocator("iframe").locator(".figures").textContent()).contains("132.97");
      keep(page, "plan");
      assertThat(Files.readString(page.waitForDownload(() -> page.click("text=Schedules")).path()))
          .startsWith("id,start,end,power_kw,energy_kwh\ncar-1,");
      assertThat(browser.complaints)
          .allMatch(
              complaint -> complaint.endsWith("schedules.csv"),
              "Chromium reports a download as a failed page.");

      page.navigate(service.address);
      page.evaluate(
          "() => document.querySelectorAll('[name=proof]').forEach(field => field.value ="
              + " 'forged')");
      press(page, "Load a demonstration fleet");
      assertThat(page.textContent("[role=alert]")).contains("did not come from this service");
      assertThat(service.get(key, "fleets").json().get("items")).hasSize(2);
    }
  }
}
