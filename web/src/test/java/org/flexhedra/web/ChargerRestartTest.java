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
  void stopWaitsForNoCharger(@TempDir Path data) throws Exception {
    Service service = new Service(data, Map.of("FLEXHEDRA_ADMIN_KEY", Service.ADMIN));
    OcppClient charger;
    try (service) {
      Customer customer = service.ready().customer("", Running.ONE_CAR);
      service
          .send(customer.key(), "PUT", customer.fleet() + "/policy", "{\"prices\": 0.25}")
          .is(200);
      charger =
          connect(
              service,
              service.send(
                  customer.key(),
                  "PUT",
                  customer.fleet() + "/stations/bay",
                  "{\"max_power_kw\": 11}"));
      String transaction =
          charger
              .call(
                  "StartTransaction",
                  "{'connectorId':1,'idTag':'van','meterStart':1000,'timestamp':'%s'}"
                      .formatted(Instant.now()))
              .get("transactionId")
              .asText();
      Service.await(() -> steered.contains(transaction));
    }
    assertThat(charger.closing.get(2, TimeUnit.MINUTES)).isEqualTo(1000);
    assertThat(service.log()).doesNotContain("Timed out", "\"level\":\"ERROR\"");
  }
}
