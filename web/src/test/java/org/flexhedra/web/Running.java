package org.flexhedra.web;

import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import no.nav.security.mock.oauth2.MockOAuth2Server;
import no.nav.security.mock.oauth2.token.DefaultOAuth2TokenCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One service for all the tests that do not stop it. */
final class Running implements BeforeAllCallback {
  static final String ONE_CAR =
      "id,arrival,departure,energy_kwh,max_power_kw\n"
          + "=van,2026-01-15T18:00,2026-01-15T22:00,10,10\n";

  static final String ISSUER = "staff";

  static Service service;
  static MockMarkets markets;
  static Path data;
  static MockOAuth2Server provider;

  @Override
  public void beforeAll(ExtensionContext context) throws Exception {
    if (service == null) {
      data = Files.createTempDirectory(Service.ROOT.resolve("web/target"), "data");
      markets = new MockMarkets();
      provider = new MockOAuth2Server();
      provider.start(InetAddress.getLoopbackAddress(), 0);
      Map<String, String> settings = markets.settings("3s");
      settings.putAll(
          Map.of(
              "FLEXHEDRA_MAX_UPLOAD",
              "20M",
              "QUARKUS_THREAD_POOL_MAX_THREADS",
              "24",
              "FLEXHEDRA_WEBHOOK_HOSTS",
              "127.0.0.1",
              "FLEXHEDRA_OIDC",
              "true",
              "QUARKUS_OIDC_CLIENT_ID",
              "the-pages",
              "QUARKUS_OIDC_CREDENTIALS_SECRET",
              "the-secret-of-these-tests",
              "QUARKUS_OIDC_AUTH_SERVER_URL",
              provider.issuerUrl(ISSUER).toString()));
      // As on a shared machine, where another user already owns Quarkus' default for uploads.
      Path temporary = Files.createTempDirectory(Service.ROOT.resolve("web/target"), "temporary");
      Files.createFile(temporary.resolve("uploads"));
      settings.put("JAVA_TOOL_OPTIONS", "-Djava.io.tmpdir=\"" + temporary + "\"");
      service = new Service(data, settings);
      // Surefire starts JUnit anew for each class, so the service ends with the JVM.
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () ->
                      Service.unchecked(
                          () -> {
                            service.close();
                            markets.close();
                            provider.shutdown();
                            return null;
                          })));
      service.ready();
    }
  }

  /** What the provider is to say of somebody. */
  static DefaultOAuth2TokenCallback claims(
      String audience, Map<String, Object> claims, int secondsLeft) {
    return new DefaultOAuth2TokenCallback(
        ISSUER, "someone", "JWT", List.of(audience), claims, secondsLeft);
  }
}
