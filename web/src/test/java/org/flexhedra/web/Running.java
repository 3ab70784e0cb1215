package org.flexhedra.web;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One service for all the tests that do not stop it. */
final class Running implements BeforeAllCallback {
  static final String ONE_CAR =
      "id,arrival,departure,energy_kwh,max_power_kw\n"
          + "=van,2026-01-15T18:00,2026-01-15T22:00,10,10\n";

  static Service service;
  static MockMarkets markets;
  static Path data;
  static KeyPair provider;

  @Override
  public void beforeAll(ExtensionContext context) throws Exception {
    if (service == null) {
      data = Files.createTempDirectory(Service.ROOT.resolve("web/target"), "data");
      markets = new MockMarkets();
      provider = KeyPairGenerator.getInstance("RSA").generateKeyPair();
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
              "flexhedra",
              "QUARKUS_OIDC_PUBLIC_KEY",
              Base64.getEncoder().encodeToString(provider.getPublic().getEncoded())));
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
                            return null;
                          })));
      service.ready();
    }
  }
}
