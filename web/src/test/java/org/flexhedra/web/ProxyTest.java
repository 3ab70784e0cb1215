package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The service works behind nginx, set up as the manual says. */
@ExtendWith(Running.class)
class ProxyTest {
  @AutoClose private Nginx nginx;
  private Customer customer;

  @BeforeEach
  void startNginx(@TempDir Path folder) throws Exception {
    nginx = new Nginx(folder, service);
    customer = service.customer("", ONE_CAR);
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(nginx.address.resolve(path))
        .header("Authorization", "Bearer " + customer.key());
  }

  private HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
    return nginx.client.send(request.build(), BodyHandlers.ofString());
  }

  /** A proxy that held events back would leave this test waiting for its limit. */
  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void eventComesThroughWhileTheStreamIsOpen() throws Exception {
    service.send(customer.key(), "PUT", customer.fleet() + "/policy", "{\"prices\": 0.2}").is(200);
    HttpResponse<Stream<String>> stream =
        nginx.client.send(
            request("/api/v1/" + customer.fleet() + "/live/stream").build(),
            BodyHandlers.ofLines());

    service
        .send(customer.key(), "POST", customer.fleet() + "/events", LiveTest.arrival("van"))
        .is(202);

    try (Stream<String> lines = stream.body()) {
      assertThat(lines.filter(line -> line.startsWith("data:") && line.contains("van")).findFirst())
          .isPresent();
    }
  }

  @Test
  void chargerConnectsAtTheAddressThatItIsGiven() throws Exception {
    JsonNode station =
        Service.JSON.readTree(
            send(request("/api/v1/" + customer.fleet() + "/stations/bay")
                    .PUT(HttpRequest.BodyPublishers.ofString("{\"max_power_kw\": 11}")))
                .body());
    String url = station.get("url").asText();
    assertThat(url).startsWith("wss://" + nginx.address.getAuthority());

    try (OcppClient charger =
        new OcppClient((action, payload) -> "{}")
            .connect(nginx.client, url, "bay", station.get("password").asText())) {
      assertThat(charger.call("Heartbeat", "{}").has("currentTime")).isTrue();
    }
    assertThat(send(request(station.at("/connectors/0/driver_url").asText())).body())
        .contains("bay, connector 1");
  }

  @Test
  void peopleSignInAtTheProviderOrWithAKeyAndStayBehindTheProxy() {
    // A large firm's tokens name many groups, and nginx has little room for an answer's headers.
    List<String> groups =
        IntStream.range(0, 200).mapToObj(number -> "department-" + number).toList();
    try (Visitor visitor = new Visitor(nginx.address)) {
      List<String> asked = new CopyOnWriteArrayList<>();
      visitor.page.onRequest(request -> asked.add(request.url()));
      visitor.go(customer.fleet());

      SignInTest.signInAtTheProvider(
          visitor,
          Map.of(
              "preferred_username",
              "operator",
              "flexhedra_tenant",
              customer.id(),
              "groups",
              groups));

      assertThat(visitor.text("header span")).isEqualTo("operator, Depot");
      assertThat(asked).anyMatch(url -> url.startsWith(nginx.address + "/sign-in/provider?code="));
      assertThat(visitor.page.url()).isEqualTo(nginx.address + "/" + customer.fleet());
      assertThat(visitor.page.context().cookies())
          .filteredOn(cookie -> cookie.name.equals("flexhedra"))
          .singleElement()
          .matches(cookie -> cookie.secure);

      visitor.press("Sign out");
      visitor.signIn(customer.key());
      assertThat(visitor.text("header span")).contains("Depot");
    }
  }

  @Test
  void uploadMayBeLargerThanNginxAllowsByDefault() throws Exception {
    String log = Service.generated(20_000);
    assertThat(log.length()).isGreaterThan(1 << 20);

    HttpResponse<String> answer =
        send(
            request("/api/v1/" + customer.fleet() + "/sessions")
                .PUT(HttpRequest.BodyPublishers.ofString(log)));

    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    assertThat(service.get(customer.key(), customer.fleet()).get("/sessions")).isEqualTo("20000");
  }

  @Test
  void whatIsForTheServicesOwnMachineStaysThere() throws Exception {
    service.get(null, "/q/metrics").is(200);
    assertThat(send(request("/q/metrics")).statusCode()).isEqualTo(404);
    assertThat(send(request("/reference/openapi.json")).statusCode()).isEqualTo(200);
    assertThat(send(request("/welcome?secret=any")).body()).contains("with no proxy between");
  }
}
