package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.markets;
import static org.flexhedra.web.Running.service;

import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What one tenant does must not reach another. The service has 24 threads for requests here. */
@ExtendWith(Running.class)
class NeighboursTest {
  private final List<Socket> stalled = new ArrayList<>();

  @AfterEach
  void hangUp() throws IOException {
    for (Socket socket : stalled) {
      socket.close();
    }
  }

  private void stall(Customer customer, String request, String rest) throws IOException {
    for (int again = 0; again < 30; again++) {
      stalled.add(
          service.open(
              request
                  + " HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer "
                  + customer.key()
                  + "\r\n"
                  + rest));
    }
  }

  private static void assertNeighbourIsServed() {
    Customer small = service.customer("", ONE_CAR);
    service
        .get(small.key(), "plans/" + service.plan(small, "{}").get("/id") + "/ocpp?version=1.6")
        .is(200);
  }

  @Test
  void downloadsThatNobodyReadsHoldNoThread() throws IOException {
    List<Customer> large =
        Stream.generate(() -> service.customer("", Service.generated(6000))).limit(2).toList();
    String plan = "";
    for (Customer customer : large) {
      plan =
          "/api/v1/plans/"
              + service
                  .plan(
                      customer,
                      "{\"scheduler\": \"proportional\", \"prices\": 1, \"objective\":"
                          + " \"flatten\"}")
                  .get("/id");
      stall(customer, "GET " + plan + "/files/schedules.csv", "\r\n");
    }
    assertNeighbourIsServed();
    service.get(null, "/q/health/live").is(200);
    hangUp();
    // A download that meets a closed connection as it writes must give its turn back too.
    for (int again = 0; again < 5; again++) {
      stall(large.get(1), "GET " + plan + "/files/schedules.csv", "\r\n");
      hangUp();
    }
    assertThat(service.get(large.get(1).key(), plan + "/ocpp?version=2.0.1").is(200).text().lines())
        .hasSize(6000);
  }

  @Test
  void oneTenantCannotTakeEveryThreadAndHealthTellsWhenTwoHave() throws IOException {
    List<Customer> two = List.of(service.customer("", ONE_CAR), service.customer("", ONE_CAR));
    stall(two.get(0), "POST /api/v1/fleets", "Content-Length: 9\r\n\r\n{");
    assertNeighbourIsServed();
    stall(two.get(1), "POST /api/v1/fleets", "Content-Length: 9\r\n\r\n{");
    Service.await(() -> service.get(null, "/q/health/live").status() == 503);
    hangUp();
    Service.await(() -> service.get(null, "/q/health/live").status() == 200);
    service.get(two.get(0).key(), "fleets").is(200);
  }

  @Test
  void smallPlanRunsWhileAnotherTenantHoldsEveryWorker() {
    Customer busy = service.customer("", ONE_CAR.replace("2026-01", "2026-07"));
    int permits = markets.gate.drainPermits();
    try {
      List<String> running =
          Stream.generate(
                  () ->
                      service.ask(busy, "{\"prices\": {\"feed\": \"awattar\", \"area\": \"AT\"}}"))
              .limit(2)
              .toList();
      running.forEach(plan -> service.awaitState(busy, plan, "running"));
      assertNeighbourIsServed();
      running.forEach(
          plan ->
              assertThat(service.send(busy.key(), "POST", plan + "/cancel", null).get("/state"))
                  .isEqualTo("cancelled"));
    } finally {
      markets.gate.release(permits);
    }
  }
}
