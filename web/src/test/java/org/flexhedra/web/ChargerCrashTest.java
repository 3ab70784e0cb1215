package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flexhedra.persistence.EmbeddedDatabase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A service is killed while chargers send it readings. */
class ChargerCrashTest {
  private static final int CHARGERS = 4;
  private static final int READINGS_BEFORE_THE_KILL = 20;

  @TempDir Path data;

  /** A charger whose register rises by 10 Wh with each reading. */
  private static final class Charger {
    final String id;
    final Service.Reply registration;
    final List<String> profiledTransactions = new CopyOnWriteArrayList<>();
    final String start =
        "{'connectorId':1,'idTag':'card','meterStart':5000,'timestamp':'" + Instant.now() + "'}";
    final AtomicInteger answered = new AtomicInteger();
    OcppClient client;
    String transaction;

    Charger(Service service, Service.Customer customer, String id) {
      this.id = id;
      registration =
          service
              .send(
                  customer.key(),
                  "PUT",
                  customer.fleet() + "/stations/" + id,
                  "{\"max_power_kw\": 11, \"phases\": 3}")
              .is(200);
    }

    /** It sends no boot, and has forgotten its profile. */
    void connect(Service service) {
      profiledTransactions.clear();
      client =
          new OcppClient(
                  (action, payload) -> {
                    profiledTransactions.addAll(payload.findValuesAsText("transactionId"));
                    return "{'status':'Accepted'}";
                  })
              .connect(
                  service.address.replace("http", "ws")
                      + URI.create(registration.get("/url")).getRawPath(),
                  id,
                  registration.get("/password"));
    }

    String sendStart() {
      return client.call("StartTransaction", start).get("transactionId").asText();
    }

    void awaitProfile() {
      Service.await(() -> profiledTransactions.contains(transaction));
    }

    /** Reads on until the connection breaks. It stays under the rate that counts as a flood. */
    void readOn() {
      while (true) {
        client.call(
            "MeterValues",
            "{'connectorId':1,'transactionId':%s,'meterValue':[{'timestamp':'%s','sampledValue':[{'value':'%d'}]}]}"
                .formatted(transaction, Instant.now(), 5010 + 10 * answered.get()));
        answered.incrementAndGet();
        LockSupport.parkNanos(answered.get() < 400 ? 0 : 100_000_000);
      }
    }
  }

  @Test
  void noStayAndNoAnsweredReadingIsLostWithAReplicaOrWithTheWholeService() throws Exception {
    try (EmbeddedDatabase database = new EmbeddedDatabase(data)) {
      Map<String, String> settings = new HashMap<>(Service.settingsFor(database));
      settings.put("FLEXHEDRA_ADMIN_KEY", Service.ADMIN);
      Service.Customer customer;
      List<Charger> chargers;
      try (Service first = new Service(data, settings);
          Service second = new Service(data, settings)) {
        customer = first.ready().customer("", Running.ONE_CAR);
        second
            .ready()
            .send(
                customer.key(),
                "PUT",
                customer.fleet() + "/policy",
                "{\"prices\": 0.2, \"limit\": 30, \"hard_limit\": true}")
            .is(200);
        chargers =
            IntStream.range(0, CHARGERS)
                .mapToObj(number -> new Charger(second, customer, "bay-" + number))
                .toList();
        for (Charger charger : chargers) {
          charger.connect(first);
          charger.transaction = charger.sendStart();
        }
        chargers.forEach(Charger::awaitProfile);

        killAmidReadings(first, chargers);
        for (Charger charger : chargers) {
          Service.await(() -> carOf(second, customer, charger).get("/charger").equals("offline"));
        }
        assertStaysGoOn(second, customer, chargers);

        killAmidReadings(second, chargers);
      }
      try (Service restarted = new Service(data, settings)) {
        assertStaysGoOn(restarted.ready(), customer, chargers);
      }
    }
  }

  private static void killAmidReadings(Service service, List<Charger> chargers)
      throws InterruptedException {
    Map<Charger, Integer> before =
        chargers.stream()
            .collect(Collectors.toMap(charger -> charger, charger -> charger.answered.get()));
    List<Thread> readers = chargers.stream().map(charger -> new Thread(charger::readOn)).toList();
    for (Thread reader : readers) {
      // Each ends with its call that is never answered.
      reader.setUncaughtExceptionHandler((thread, unanswered) -> {});
      reader.start();
    }
    Service.await(
        () ->
            chargers.stream()
                .allMatch(
                    charger ->
                        charger.answered.get() >= before.get(charger) + READINGS_BEFORE_THE_KILL));
    service.kill();
    for (Thread reader : readers) {
      reader.interrupt();
      reader.join();
    }
  }

  private static Service.Reply carOf(Service service, Service.Customer customer, Charger charger) {
    return service
        .get(customer.key(), customer.fleet() + "/live/cars/" + charger.id + ":1:1")
        .is(200);
  }

  private static void assertStaysGoOn(
      Service service, Service.Customer customer, List<Charger> chargers) {
    for (Charger charger : chargers) {
      double kwh =
          service
              .get(customer.key(), customer.fleet() + "/stations/" + charger.id)
              .json()
              .at("/connectors/0/charged_kwh")
              .asDouble();
      // The reading that was under way may have been stored too.
      assertThat(Math.round(100 * kwh))
          .isBetween((long) charger.answered.get(), charger.answered.get() + 1L);
      charger.connect(service);
      assertThat(charger.sendStart()).isEqualTo(charger.transaction);
    }
    for (Charger charger : chargers) {
      charger.awaitProfile();
      Service.await(() -> carOf(service, customer, charger).get("/charger").equals("ok"));
    }
    assertThat(
            service
                .get(customer.key(), customer.fleet() + "/stations")
                .json()
                .findValuesAsText("car"))
        .containsExactlyElementsOf(chargers.stream().map(charger -> charger.id + ":1:1").toList());
  }
}
