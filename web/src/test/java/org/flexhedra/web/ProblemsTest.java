package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.util.stream.Stream;
import org.flexhedra.web.Service.Customer;
import org.flexhedra.web.Service.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class ProblemsTest {
  private static void assertProblem(String request, int status, String kind) throws IOException {
    try (Socket socket = service.open(request)) {
      String[] reply =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      JsonNode problem = Service.JSON.readTree(reply[1]);
      assertThat(problem.path("type").asText())
          .as(reply[0])
          .isEqualTo("urn:flexhedra:problem:" + kind);
      String id = problem.get("request_id").asText();
      assertThat(reply[0])
          .contains(" " + status + " ")
          .containsIgnoringCase("Content-Type: application/problem+json")
          .containsIgnoringCase("X-Request-Id: " + id);
      Service.await(() -> service.log().contains(id));
    }
  }

  @Test
  void whatIsRefusedBeforeAnyRouteIsAProblemToo() throws IOException {
    String end = " HTTP/1.1\r\nHost: x\r\n";
    assertProblem("GET /api/v1/fleets?" + "x".repeat(9000) + end + "\r\n", 414, "address-too-long");
    assertProblem(
        "GET /api/v1/fleets" + end + "X: " + "x".repeat(30_000) + "\r\n\r\n",
        431,
        "headers-too-large");
    assertProblem("GET /api/v1/a b" + end + "\r\n", 400, "malformed-request");
    assertProblem("GET /api/v1/fleets/%zz" + end + "\r\n", 400, "malformed-request");
    assertProblem("GET /api/v1/fleets?limit=%" + end + "\r\n", 400, "malformed-request");
    assertProblem("GET /api/v1/fleets HTTP/1.1\r\n\r\n", 400, "malformed-request");
    assertProblem(
        "PUT /api/v1/fleets/x/sessions" + end + "Content-Length: 999999999\r\n\r\n",
        413,
        "too-large");
    assertProblem("GET /api/v1/nothing" + end + "Connection: close\r\n\r\n", 404, "no-route");
  }

  @Test
  void uploadOfNoStatedLengthHasTheSameLimit() throws IOException {
    Customer customer = service.customer("", ONE_CAR);
    int bytes = (20 << 20) + 1;
    assertProblem(
        "PUT /api/v1/"
            + customer.fleet()
            + "/sessions HTTP/1.1\r\nHost: x\r\nConnection: close\r\nAuthorization: Bearer "
            + customer.key()
            + "\r\nTransfer-Encoding: chunked\r\n\r\n"
            + Integer.toHexString(bytes)
            + "\r\n"
            + "x".repeat(bytes)
            + "\r\n0\r\n\r\n",
        413,
        "too-large");
  }

  @Test
  void plansLineInTheLogHasTheIdOfItsRequest() {
    Customer customer = service.customer("", ONE_CAR);
    Reply asked =
        service.send(
            customer.key(),
            "POST",
            customer.fleet() + "/plans",
            "{}",
            "X-Request-Id",
            "from-a-proxy");
    assertThat(asked.raw().headers().allValues("X-Request-Id")).containsExactly("from-a-proxy");
    Service.await(
        () ->
            service
                .log()
                .lines()
                .anyMatch(
                    line ->
                        line.contains("Plan " + asked.get("/id"))
                            && line.contains("\"request_id\":\"from-a-proxy\"")));
  }

  @Test
  void apiIgnoresCookiesContentTypesAndBlankValues() {
    Customer customer = service.customer("", ONE_CAR);
    Reply reply =
        service
            .get(
                customer.key(),
                "plans?fleet_id=%20&limit=&limit=1.0",
                "Content-Type",
                "multipart/form-data; boundary=x",
                "Cookie",
                "flexhedra-proof=x")
            .is(200);
    assertThat(reply.raw().headers().allValues("Set-Cookie")).isEmpty();
    service.get(customer.key(), "plans?offset=x").isRefused(400, "offset");
    service
        .send(customer.key(), "POST", "fleets", "{\"name\": \"\\ud800\"}")
        .isRefused(400, "name");
  }

  @Test
  void formFromAnotherOriginIsRefusedWhateverItsToken() {
    String token = "A".repeat(22);
    String form =
        "--x\r\nContent-Disposition: form-data; name=\"proof\"\r\n\r\n" + token + "\r\n--x--\r\n";
    assertThat(
            Stream.of("same-origin", "same-site")
                .map(
                    site ->
                        service
                            .send(
                                null,
                                "POST",
                                "/sign-out",
                                form,
                                "Content-Type",
                                "multipart/form-data; boundary=x",
                                "Cookie",
                                "flexhedra-proof=" + token,
                                "Sec-Fetch-Site",
                                site)
                            .status()))
        .containsExactly(303, 403);
  }
}
