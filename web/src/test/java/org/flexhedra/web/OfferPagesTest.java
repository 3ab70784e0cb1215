package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.microsoft.playwright.Page;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class OfferPagesTest {
  @Test
  void historyBecomesAnOfferAndThenTheLiveSettings() throws IOException {
    Customer customer = service.customer("", Running.ONE_CAR);
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      visitor.go(customer.fleet() + "/offers");
      assertThat(visitor.text(".empty")).contains("has none", "Upload a log");

      service
          .send(
              customer.key(),
              "PUT",
              customer.fleet() + "/history",
              Service.history(30, today.minusDays(14), 14))
          .is(200);
      page.reload();
      page.fill("#field-start", today.plusDays(1) + "T12:00");
      page.selectOption("[name=zone]", "UTC");
      page.selectOption("[name=feed]", "sample");
      page.fill("#field-reserve_price", "0,1");
      visitor.check("offer-form");
      visitor.press("Make the offer");
      page.waitForSelector("text=The offer failed");
      assertThat(visitor.text("[role=alert]")).contains("like days", "Give a longer log");
      visitor.check("offer-failed");

      page.click("text=Change the options");
      page.fill("#field-confidence", "60%");
      page.fill("#field-backtest", "2");
      page.click("text=The days to learn from");
      page.fill("#field-days", "all");
      visitor.press("Make the offer");
      page.waitForSelector(".report canvas");
      visitor.check("offer");
      String offer = URI.create(page.url()).getPath().substring(1);
      String table =
          Files.readString(
              page.waitForDownload(() -> page.click("text=Download the offer")).path());
      assertThat(table).startsWith("start,end,position_kw,reserve_kw\n" + today.plusDays(1));

      page.fill("#field-buy_price", "dear");
      visitor.press("Take it over into the live settings");
      assertThat(visitor.text("[role=alert]")).contains("Nothing was changed", "dear");
      page.fill("#field-buy_price", "0.6");
      page.fill("#field-sell_price", "0.05");
      visitor.press("Take it over into the live settings");
      page.waitForSelector("text=The offer is in the live settings.");
      Service.Reply policy = service.get(customer.key(), customer.fleet() + "/policy").is(200);
      assertThat(policy.get("/buy_price")).isEqualTo("0.6");
      assertThat(lastColumnOf(policy.get("/reserve/text"))).isEqualTo(lastColumnOf(table));
      assertThat(service.send(customer.key(), "POST", offer + "/take-over", null).is(200).json())
          .isEqualTo(policy.json());

      visitor.go(customer.fleet() + "/offers");
      assertThat(visitor.text("#offers tbody")).contains("Done", "of 2 days", "Failed");
      visitor.check("offers");
      assertThat(service.get(customer.key(), "plans").json().get("items")).isEmpty();
      service.get(customer.key(), offer.replace("offers", "plans")).is(404);
      service.get(service.customer("", Running.ONE_CAR).key(), offer + "/steps").is(404);
    }
  }

  private static List<String> lastColumnOf(String table) {
    return table.lines().map(row -> row.substring(row.lastIndexOf(',') + 1)).toList();
  }
}
