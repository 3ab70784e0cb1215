package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;
import static org.flexhedra.web.Service.ADMIN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.web.Service.Customer;
import org.flexhedra.web.Service.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(Running.class)
class OperatorTest {
  @Test
  void rateIsTheAdminsToSetAndLiftAndTheAuditLogSaysSo() {
    Customer customer = service.customer("", ONE_CAR);
    String tenant = "tenants/" + customer.id();
    service
        .send(customer.key(), "PATCH", tenant, "{\"max_requests_per_second\": 1}")
        .isRefused(400, "admin");
    service.send(ADMIN, "PATCH", tenant, "{\"max_requests_per_second\": 1}").is(200);
    Reply refused =
        Stream.generate(() -> service.get(customer.key(), "fleets"))
            .limit(50)
            .filter(reply -> reply.status() != 200)
            .findFirst()
            .orElseThrow();
    refused.isRefused(429, "max_requests_per_second");
    assertThat(refused.raw().headers().firstValue("Retry-After")).hasValue("1");
    assertThat(
            service
                .send(ADMIN, "PATCH", tenant, "{\"max_seconds\": 5}")
                .get("/max_requests_per_second"))
        .isEqualTo("1");
    service.send(ADMIN, "PATCH", tenant, "{\"max_requests_per_second\": null}").is(200);
    service.get(customer.key(), "audit").is(403);
    assertThat(service.get(ADMIN, "audit?limit=1").get("/items/0/detail"))
        .isEqualTo("max_requests_per_second from 1 to none");
  }

  @Test
  void settingThatCannotBeReadIsNamedWithItsValue(@TempDir Path data) throws IOException {
    try (Service refused = new Service(data, Map.of("FLEXHEDRA_WORKERS", "many"))) {
      assertThatThrownBy(refused::ready).isInstanceOf(AssertionError.class);
      assertThat(refused.log()).contains("flexhedra.workers", "many");
    }
  }

  @Test
  void sessionsComeAsTheRequestAccepts() {
    Customer customer = service.customer("", ONE_CAR + "b,2026-01-15T18:00,2026-01-15T22:00,3,7\n");
    Function<String, Reply> accepting =
        types -> service.get(customer.key(), customer.fleet() + "/sessions", "Accept", types);
    assertThat(
            Stream.of(
                    "*/*",
                    "text/*",
                    "text/plain",
                    "application/json, text/plain, */*",
                    "application/json;q=0.5, text/csv")
                .map(accepting))
        .allMatch(reply -> reply.text().startsWith("id,arrival"));
    assertThat(accepting.apply("application/json").get("/items/0/id")).isEqualTo("=van");
    assertThat(
            service
                .get(
                    customer.key(),
                    customer.fleet() + "/sessions?offset=1&zone=Asia/Tokyo",
                    "Accept",
                    "application/json")
                .get("/items/0/arrival"))
        .isEqualTo("2026-01-16T03:00:00+09:00");
    accepting.apply("image/png").isRefused(406, "media type");
  }

  @Test
  void databaseThatDiesIsStartedAgain() throws IOException {
    Customer customer = service.customer("", ONE_CAR);
    ProcessHandle postgres =
        ProcessHandle.of(
                Long.parseLong(
                    Files.readAllLines(Running.data.resolve("postgres/data/postmaster.pid"))
                        .get(0)))
            .orElseThrow();
    List<ProcessHandle> backends = postgres.descendants().toList();
    postgres.destroyForcibly();
    backends.forEach(ProcessHandle::destroyForcibly);
    Service.await(
        () ->
            service.log().contains("is started again")
                && service.get(customer.key(), "fleets").status() == 200);
    assertThat(service.plan(customer, "{}").get("/state")).isEqualTo("done");
  }
}
