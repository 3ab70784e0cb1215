package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The settings that {@code deploy/compose.yaml} gives a replica. No container is started. */
class ComposeTest {
  // ${NAME:-default} or ${NAME:?complaint}
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+):(?:-(.*)|\\?.*)}");

  @TempDir Path data;

  /**
   * A replica's environment, where the operator has set some variables and left all others empty.
   * It leaves out the database, so that the service starts its own.
   */
  private static Map<String, String> environment(Map<String, String> variables) throws IOException {
    JsonNode compose =
        new YAMLMapper().readTree(Service.ROOT.resolve("deploy/compose.yaml").toFile());
    Map<String, String> environment = new HashMap<>();
    for (Map.Entry<String, JsonNode> setting : compose.at("/x-replica/environment").properties()) {
      String name = setting.getKey();
      if (setting.getValue().isNull()) {
        environment.put(name, variables.getOrDefault(name, ""));
      } else if (!name.startsWith("FLEXHEDRA_DB_")) {
        Matcher variable = VARIABLE.matcher(setting.getValue().asText());
        assertThat(variable.matches()).as(name).isTrue();
        environment.put(name, variables.getOrDefault(variable.group(1), variable.group(2)));
      }
    }
    return environment;
  }

  private static String manual(String page) throws IOException {
    return Files.readString(Service.ROOT.resolve("docs/" + page + ".md"));
  }

  @Test
  void passesOnEverySettingOfTheManualForSignInAndWebhooks() throws IOException {
    List<String> names =
        Pattern.compile("(QUARKUS|FLEXHEDRA)_(OIDC|WEBHOOK)\\w*")
            .matcher(manual("service") + manual("profiles"))
            .results()
            .map(MatchResult::group)
            .toList();

    assertThat(names).contains("QUARKUS_OIDC_CLIENT_ID", "FLEXHEDRA_WEBHOOK_HOSTS");
    for (String name : names) {
      assertThat(environment(Map.of(name, "given"))).containsEntry(name, "given");
    }
  }

  @Test
  void defaultsAreThoseOfTheManual() throws IOException {
    List<String> rows = manual("service").replace("`", "").lines().toList();
    Map<String, String> defaults = environment(Map.of());
    defaults.values().removeIf(value -> value == null || value.isEmpty());

    assertThat(defaults)
        .isNotEmpty()
        .allSatisfy(
            (name, value) ->
                assertThat(rows)
                    .as(name)
                    .anyMatch(
                        row -> row.startsWith("| " + name) && row.contains(" | " + value + " | ")));
  }

  @Test
  void serviceRunsWithEveryOptionalSettingEmpty() throws IOException {
    try (Service service =
        new Service(data, environment(Map.of("FLEXHEDRA_ADMIN_KEY", Service.ADMIN)))) {
      Customer customer = service.ready().customer("", Running.ONE_CAR);

      assertThat(service.plan(customer, "{\"prices\": 0.2}").get("/state")).isEqualTo("done");
      assertThat(service.get(null, "/sign-in").is(200).text()).doesNotContain("/sign-in/provider");
      service
          .send(
              customer.key(),
              "PUT",
              customer.fleet() + "/webhook",
              "{\"url\": \"http://127.0.0.1/\"}")
          .isRefused(400, "no webhooks");
    }
  }

  @Test
  void signInAndWebhooksWorkWithTheOtherSettingsEmpty() throws IOException {
    MockOAuth2Server provider = new MockOAuth2Server();
    provider.start(InetAddress.getLoopbackAddress(), 0);
    Map<String, String> variables =
        Map.of(
            "FLEXHEDRA_ADMIN_KEY", Service.ADMIN,
            "FLEXHEDRA_WEBHOOK_HOSTS", "127.0.0.1",
            "FLEXHEDRA_OIDC", "true",
            "QUARKUS_OIDC_AUTH_SERVER_URL", provider.issuerUrl(Running.ISSUER).toString(),
            "QUARKUS_OIDC_CLIENT_ID", "the-pages");
    try (Service service = new Service(data, environment(variables));
        Receiver receiver = new Receiver()) {
      Customer customer = service.ready().customer("", Running.ONE_CAR);

      receiver.listenTo(service, customer);
      service
          .send(customer.key(), "PUT", customer.fleet() + "/policy", "{\"prices\": 0.2}")
          .is(200);
      Service.await(() -> receiver.revisions().contains(1L));

      // An empty secret is no secret, so the client proves itself by PKCE.
      assertThat(
              service
                  .get(null, "/sign-in/provider")
                  .is(302)
                  .raw()
                  .headers()
                  .firstValue("Location")
                  .orElseThrow())
          .startsWith(provider.authorizationEndpointUrl(Running.ISSUER).toString())
          .contains("client_id=the-pages", "code_challenge=");
      // An empty path of roles is the claim "groups".
      Map<String, Object> admin = Map.of("groups", List.of("flexhedra-admin"));
      String token =
          provider
              .issueToken(Running.ISSUER, "any", Running.claims("flexhedra", admin, 600))
              .serialize();
      service.get(token, "tenants").is(200);
    } finally {
      provider.shutdown();
    }
  }
}
