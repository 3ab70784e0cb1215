package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.FilePayload;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** An operator and a driver get a car charging with nothing but a browser. */
@ExtendWith(Running.class)
class ChargerPagesTest {
  // The browsers are in another.
  private static final String SITE_ZONE = "Asia/Tokyo";
  private static final String ID = "Bay <i> & 1";
  private static final String MARKUP = "<img src=x>";

  /** The amperes with which the car's last profile starts. */
  private volatile double allowedAmps;

  private String answer(String action, JsonNode payload) {
    JsonNode profile = payload.path("csChargingProfiles");
    if (profile.path("chargingProfilePurpose").asText().equals("TxProfile")) {
      allowedAmps = profile.at("/chargingSchedule/chargingSchedulePeriod/0/limit").asDouble();
    }
    return action.equals("GetConfiguration") ? "{'configurationKey':[]}" : "{'status':'Accepted'}";
  }

  /** The operator of a new tenant, at the live settings of its first fleet. */
  private static Visitor operator() {
    Visitor operator =
        new Visitor(
            service
                .send(Service.ADMIN, "POST", "tenants", "{\"name\": \"Depot\"}")
                .get("/api_key"));
    operator.page.fill("[name=empty_name]", "Yard");
    operator.press("Add it");
    operator.page.waitForSelector("#field-prices");
    return operator;
  }

  private static void follow(Visitor visitor, String link) {
    visitor.page.click("a:text-is('" + link + "')");
  }

  /** What a scanner reads in a picture of a code. */
  private static String scanned(Locator code) throws Exception {
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(code.screenshot()));
    int[] pixels =
        image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth());
    return new QRCodeReader()
        .decode(
            new BinaryBitmap(
                new HybridBinarizer(
                    new RGBLuminanceSource(image.getWidth(), image.getHeight(), pixels))),
            Map.of(DecodeHintType.TRY_HARDER, true))
        .getText();
  }

  @Test
  void emptyTenantGetsACarChargingAndItsDriverSaysWhatItNeeds() throws Exception {
    try (Visitor operator = operator();
        Visitor driver = new Visitor()) {
      Page page = operator.page;
      page.fill("#field-prices", "0.25");
      page.fill("#field-limit", "32 A");
      operator.press("Go live");
      assertThat(operator.text("#about-limit .error")).contains("is a current", "Main fuse");
      page.fill("#field-limit", "");
      page.fill("#field-limit_a", "32");
      page.check("#field-hard_limit");
      page.selectOption("#field-zone", SITE_ZONE);
      operator.press("Go live");
      follow(operator, "charger that connects");
      follow(operator, "Add a charger");
      page.fill("#field-id", ID);
      page.fill("#field-max_power_kw", "11,04");
      page.fill("#field-fallback_kw", "12");
      operator.press("Add it");
      assertThat(operator.text("#about-fallback_kw .error")).contains("is out of range");
      operator.check("charger-form");
      page.fill("#field-fallback_kw", "");
      operator.press("Add it");
      String password = operator.text("#password");
      String url = operator.text("#url");
      operator.check("charger-added");

      try (OcppClient charger =
          new OcppClient(this::answer).connect(url, operator.text("#user"), password)) {
        follow(operator, "See it connect");
        charger.call(
            "BootNotification", "{'chargePointVendor':'" + MARKUP + "','chargePointModel':'One'}");
        charger.call(
            "StatusNotification",
            "{'connectorId':2,'errorCode':'GroundFailure','status':'Faulted','info':'"
                + MARKUP
                + "'}");
        follow(operator, "Print QR codes");
        String link = scanned(page.locator(".sticker .qr").first());
        operator.check("charger-codes");
        driver.page.setViewportSize(375, 700);
        Set<String> referrers = new HashSet<>();
        driver.page.onRequest(
            request -> referrers.add(request.headers().getOrDefault("referer", "")));
        driver.page.navigate(link);
        assertThat(driver.text("#outlook")).contains("No charging is planned");

        charger.call(
            "StartTransaction",
            "{'connectorId':1,'idTag':'card-7','meterStart':0,'timestamp':'"
                + Instant.now()
                + "'}");
        driver.page.waitForSelector("#outlook:has-text('only a guess')");
        assertThat(driver.text("body"))
            .doesNotContainIgnoringCase("ready")
            .doesNotContain("Yard", "Depot", "card-7");
        LocalDateTime now = LocalDateTime.now(ZoneId.of(SITE_ZONE)).truncatedTo(ChronoUnit.MINUTES);
        say(driver, now.minusHours(1), "30");
        assertThat(driver.text("#about-departure .error")).contains("past");
        // Two hours at 11 kW give 22 kWh.
        say(driver, now.plusHours(2), "30");
        driver.page.waitForSelector("#outlook:has-text('will be missing')");
        assertThat(driver.text("#outlook h2")).matches("About [78](\\.\\d)? kWh will be missing");
        Service.await(() -> allowedAmps == 16);
        charger.call(
            "StatusNotification", "{'connectorId':1,'errorCode':'NoError','status':'Charging'}");
        say(driver, now.plusHours(2), "12,5");
        driver.page.waitForSelector("#outlook:has-text('Ready by')");
        driver.check("driver");
        assertThat(referrers).containsOnly("", service.address + "/");

        follow(operator, "Live");
        page.waitForSelector("#cars tr:has-text('of 12.5 kWh')");
        follow(operator, "Chargers");
        assertThat(operator.text("#charger-list"))
            .contains(ID, "Connected", "OCPP 1.6", "1: Charging", "2: Faulted", MARKUP);
        operator.check("chargers");
        follow(operator, "Messages");
        // They are stored a moment after they came.
        Service.await(() -> page.reload().text().contains("BootNotification"));
        assertThat(operator.text("#messages")).contains(MARKUP);
        operator.check("charger-messages");
        follow(operator, ID);
        page.click("summary:text('Override')");
        page.selectOption("#field-unit", "W");
        operator.press("Save");
        page.waitForSelector("#charger-state:has-text('in watts')");
        assertThat(page.content()).doesNotContain(password);
        operator.check("charger");

        page.click("summary:text('Renew this link')");
        operator.press("Renew the link");
        driver.page.waitForSelector("text=no longer, that of a charger");
        service.send(null, "OPTIONS", URI.create(link).getPath(), null).is(200);
        assertThat(service.log() + service.get(null, "/q/metrics").text())
            .contains("/drive/")
            .doesNotContain(link.substring(link.lastIndexOf('/')));
        page.click("summary:text('Renew its password')");
        operator.press("Renew the password");
        new OcppClient(this::answer).connect(url, ID, operator.text("#password")).close();
      }
      Service.await(
          () -> {
            page.reload();
            return page.locator("input[name=unplugged]").count() == 1;
          });
      page.click("summary:text('Delete this charger')");
      assertThat(operator.text("button[value=delete]")).contains("No car is plugged in");
      page.click("button[value=delete]");
      assertThat(operator.text("#charger-list")).contains("no chargers yet");
    }
  }

  private static void say(Visitor driver, LocalDateTime leaves, String kwh) {
    driver.page.fill("#field-departure", leaves.toString());
    driver.page.fill("#field-energy", kwh);
    driver.press("Save");
  }

  @Test
  void tableAddsAllItsChargersOrNoneAndOnlyItsTenantSeesThem() throws Exception {
    try (Visitor operator = operator()) {
      Page page = operator.page;
      follow(operator, "Chargers");
      follow(operator, "Add many");
      // It is longer than a form's text may be.
      String rows =
          IntStream.range(100, 400)
              .mapToObj(number -> "bay-" + number + "\t7,4\n")
              .collect(Collectors.joining());
      page.fill("#field-pasted", "id\tmax_power_kw\tphases\n" + rows + "late\t11\t4\n");
      operator.press("Add them");
      assertThat(operator.text("[role=alert]")).contains("Line 302, column phases");
      operator.check("charger-table");
      page.fill("#field-pasted", "id\tmax_power_kw\n" + rows + "=1+1\t11\n");
      operator.press("Add them");
      List<String> csv =
          Files.readAllLines(
              page.waitForDownload(() -> follow(operator, "Download the passwords")).path());
      assertThat(csv).hasSize(302).startsWith("id,url,password");
      String[] last = csv.get(301).split(",", -1);
      assertThat(last[0]).isEqualTo("'=1+1");
      new OcppClient(this::answer).connect(last[1], "=1+1", last[2]).close();

      page.reload();
      page.setInputFiles(
          "#field-file",
          new FilePayload(
              "more.csv",
              "text/csv",
              "id;max_power_kw\nnew;11\nbay-100;22\n".getBytes(StandardCharsets.UTF_8)));
      operator.press("Add them");
      assertThat(operator.text("[role=alert]")).contains("Line 3, column id", "registered already");
      follow(operator, "Chargers");
      assertThat(operator.text("#counts")).contains("not live", "300");
      page.fill("[name=q]", "BAY-10");
      operator.press("Search");
      page.waitForURL("**q=BAY*");
      assertThat(page.locator("#charger-list tbody th").allInnerTexts())
          .hasSize(10)
          .allMatch(text -> text.endsWith("7.4 kW"));

      String charger = page.getAttribute("#charger-0", "href").substring(1);
      try (Visitor stranger = new Visitor(service.customer("", Running.ONE_CAR).key())) {
        for (String path :
            List.of(charger, charger + "/messages", charger.replaceFirst("[^/]+$", "codes"))) {
          assertThat(stranger.go(path).status()).isEqualTo(404);
        }
      }
    }
  }
}
