package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Response;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** One provider fails in each way in turn, as a service takes seconds to start. */
@ExtendWith(Running.class)
class FailingProviderTest {
  private static final String DISCOVERY = "/.well-known/openid-configuration";

  private final Map<String, Answer> answers = new ConcurrentHashMap<>();

  private interface Answer {
    void give(HttpExchange exchange) throws IOException;
  }

  private static Answer json(int status, String text) {
    return exchange -> {
      byte[] body = text.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
      exchange.getResponseHeaders().add("Content-Type", "application/json");
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
      exchange.close();
    };
  }

  /** Sends the browser back to the service, with its state. */
  private static Answer backTo(Service service, String query) {
    return exchange -> {
      String state =
          exchange.getRequestURI().getRawQuery().replaceAll(".*\\b(state=[^&]*).*", "$1");
      exchange
          .getResponseHeaders()
          .add("Location", service.address + "/sign-in/provider?" + query + "&" + state);
      exchange.sendResponseHeaders(302, -1);
      exchange.close();
    };
  }

  private static void assertIsTold(Service service, Visitor visitor, String reason) {
    Response page = visitor.go("sign-in/provider");
    assertThat(page.status()).as(reason).isEqualTo(503);
    assertThat(visitor.text("[role=alert]"))
        .contains("The identity provider did not answer", "use a key");
    String id = visitor.text("#request-id");
    assertThat(id).isEqualTo(page.headerValue("X-Request-Id"));
    Service.await(() -> service.log().contains(id));
    assertThat(service.log().lines())
        .as(reason)
        .anyMatch(
            line -> line.contains(id) && line.contains("provider failed") && line.contains(reason));
  }

  @Test
  void everyFailureGetsAPageOrAProblemAndAProviderThatIsBackWorks(@TempDir Path data)
      throws IOException {
    int port = Service.freePort();
    String address = "http://127.0.0.1:" + port;
    Map<String, String> settings =
        Map.of(
            "FLEXHEDRA_ADMIN_KEY", Service.ADMIN,
            "FLEXHEDRA_OIDC", "true",
            "QUARKUS_OIDC_AUTH_SERVER_URL", address,
            "QUARKUS_OIDC_CLIENT_ID", "the-pages",
            "QUARKUS_OIDC_CREDENTIALS_SECRET", "the-secret-of-these-tests",
            "QUARKUS_OIDC_CONNECTION_TIMEOUT", "3s");
    // The working provider of the other tests signs for this one.
    Map<String, Object> admin = Map.of("groups", List.of("flexhedra-admin"));
    String forTheApi = SignInTest.token("flexhedra", admin, 600);
    Answer silence = exchange -> {};
    HttpServer provider = HttpServer.create();
    try (Service service = new Service(data, settings).ready();
        Visitor visitor = new Visitor(URI.create(service.address), address)) {
      assertIsTold(service, visitor, "");
      visitor.check("provider-down");
      service.get(forTheApi, "tenants").isRefused(503, "identity provider");
      service.get(Service.ADMIN, "tenants").is(200);
      service.get("a-wrong-key", "tenants").is(401);

      provider.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
      provider.createContext(
          "/",
          exchange ->
              answers
                  .getOrDefault(exchange.getRequestURI().getPath(), json(404, "{}"))
                  .give(exchange));
      provider.start();
      answers.put(DISCOVERY, silence);
      CompletableFuture<Service.Reply> byProgram =
          CompletableFuture.supplyAsync(
              () -> service.get(forTheApi, "tenants"), task -> new Thread(task).start());
      assertIsTold(service, visitor, "No answer within 3 s");
      byProgram.join().isRefused(503, "identity provider");

      answers.put(
          DISCOVERY,
          json(
              200,
              """
              {'issuer': '%1$s', 'jwks_uri': '%2$s', 'authorization_endpoint': '%3$s/authorize',
               'token_endpoint': '%3$s/token', 'introspection_endpoint': '%3$s/introspect'}
              """
                  .formatted(
                      Running.provider.issuerUrl(Running.ISSUER),
                      Running.provider.jwksUrl(Running.ISSUER),
                      address)));
      answers.put("/authorize", backTo(service, "error=access_denied"));
      // The first answers that a service reads may take it longer than its patience.
      Service.await(
          () ->
              service.get(forTheApi, "tenants").status() == 200
                  && visitor.go("sign-in/provider").status() == 401);
      assertThat(visitor.text("[role=alert]")).contains("did not sign you in");
      assertThat(visitor.go("sign-in/provider?code=old&state=old").status()).isEqualTo(401);
      assertThat(visitor.text("[role=alert]")).contains("too old");

      answers.put("/introspect", json(502, "{}"));
      service.get("an.opaque-token", "tenants").isRefused(503, "identity provider");
      answers.put("/introspect", json(400, "{'error': 'invalid_request'}"));
      service.get("an.opaque-token", "tenants").is(401);

      answers.put("/authorize", backTo(service, "code=any"));
      answers.put("/token", json(500, "{'error': 'server_error'}"));
      assertIsTold(service, visitor, "server_error");
      answers.put("/token", json(401, "{'error': 'invalid_client'}"));
      assertIsTold(service, visitor, "invalid_client");
      answers.put("/token", json(200, "<html>Under repair</html>"));
      assertIsTold(service, visitor, "");
      answers.put("/token", HttpExchange::close);
      assertIsTold(service, visitor, "");
      answers.put("/token", silence);
      assertIsTold(service, visitor, "No answer within 3 s");
      answers.put("/token", tokens(SignInTest.token("another-client", admin, 600)));
      assertIsTold(service, visitor, "another-client");

      answers.put("/token", tokens(SignInTest.token("the-pages", admin, 600)));
      Service.await(() -> visitor.go("sign-in/provider").ok());
      assertThat(visitor.text("header span")).isEqualTo("someone, Admin");
      assertThat(service.log()).doesNotContain("met a fault");
    } finally {
      provider.stop(0);
    }
  }

  private static Answer tokens(String idToken) {
    return json(
        200, "{'access_token': 'any', 'token_type': 'Bearer', 'id_token': '" + idToken + "'}");
  }
}
