package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChargerRestartTest {
  private final List<String> steered = new CopyOnWriteArrayList<>();

  private OcppClient connect(Service service, Service.Reply station) {
    return new OcppClient(
            (action, payload) -> {
              steered.add(payload.at("/csChargingProfiles/transactionId").asText());
              return "{'status':'Accepted'}";
            })
        .connect(
            service.address.replace("http", "ws") + URI.create(station.get("/url")).getPath(),
            "bay",
            station.get("/password"));
  }

  @Test
  void stayOutlivesAKillAndAStopWaitsForNoCharger(@TempDir Path data) throws Exception {
    Map<String, String> settings = Map.of("FLEXHEDRA_ADMIN_KEY", Service.ADMIN);
    Customer customer;
    Service.Reply station;
    String transaction;
    try (Service first = new Service(data, settings)) {
      customer = first.ready().customer("", Running.ONE_CAR);
      first.send(customer.key(), "PUT", customer.fleet() + "/policy", "{\"prices\": 0.25}").is(200);
      station =
          first.send(
              customer.key(), "PUT", customer.fleet() + "/stations/bay", "{\"max_power_kw\": 11}");
      try (OcppClient charger = connect(first, station)) {
        transaction =
            charger
                .call(
                    "StartTransaction",
                    "{'connectorId':1,'idTag':'van','meterStart':1000,'timestamp':'%s'}"
                        .formatted(Instant.now().minusSeconds(900)))
                .get("transactionId")
                .asText();
        charger.call(
            "MeterValues",
            "{'connectorId':1,'transactionId':%s,'meterValue':[{'sampledValue':[{'value':'3000'}]}]}"
                .formatted(transaction));
        first.kill();
      }
    }

    steered.clear();
    Service second = new Service(data, settings);
    OcppClient charger;
    try (second) {
      charger = connect(second.ready(), station);
      assertThat(
              second
                  .get(customer.key(), customer.fleet() + "/stations/bay")
                  .get("/connectors/0/charged_kwh"))
          .isEqualTo("2.0");
      Service.await(() -> steered.contains(transaction));
    }
    assertThat(charger.closing.get(2, TimeUnit.MINUTES)).isEqualTo(1000);
    assertThat(second.log()).doesNotContain("Timed out", "\"level\":\"ERROR\"");
  }
}
