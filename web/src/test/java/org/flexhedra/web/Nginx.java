package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.flexhedra.testing.Installed;

/** A real nginx on loopback before a service, with the configuration that the manual gives. */
final class Nginx implements AutoCloseable {
  private static final String KEY_NAME = "proxy";
  private static final String PASSWORD = "of-these-tests";

  // What a system's own nginx.conf has around a site, with every file kept in the test's folder.
  private static final String AROUND_THE_SITE =
      """
      daemon off;
      master_process off;
      pid nginx.pid;
      error_log stderr;
      events {}
      http {
          access_log off;
          gzip on;
          client_body_temp_path body;
          proxy_temp_path proxy;
          fastcgi_temp_path fastcgi;
          uwsgi_temp_path uwsgi;
          scgi_temp_path scgi;
          %s
      }
      """;

  final URI address;

  /** A client that trusts this proxy's certificate. */
  final HttpClient client;

  private final Process process;

  Nginx(Path folder, Service service) throws IOException, GeneralSecurityException {
    Path program = Installed.program("nginx");
    address = URI.create("https://127.0.0.1:" + Service.freePort());
    client = clientThatTrusts(makeCertificate(folder));
    String site =
        siteOfTheManual(
            Map.of(
                "listen 443",
                "listen " + address.getAuthority(),
                "http://127.0.0.1:8080",
                service.address,
                "/etc/ssl/flexhedra/",
                ""));
    Path configuration =
        Files.writeString(folder.resolve("nginx.conf"), AROUND_THE_SITE.formatted(site));
    Path log = folder.resolve("nginx.log");
    process =
        new ProcessBuilder(program.toString(), "-p", folder + "/", "-c", configuration.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    // nginx writes its process id once it listens.
    Service.await(() -> Files.exists(folder.resolve("nginx.pid")) || !process.isAlive());
    assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
  }

  /** The manual's configuration, with only its addresses and its folder replaced. */
  private static String siteOfTheManual(Map<String, String> replacements) throws IOException {
    Matcher block =
        Pattern.compile("(?s)```nginx\n(.*?)```")
            .matcher(Files.readString(Service.ROOT.resolve("docs/service.md")));
    assertThat(block.find()).as("The manual has a configuration for nginx.").isTrue();
    String site = block.group(1);
    for (Map.Entry<String, String> replacement : replacements.entrySet()) {
      assertThat(site).contains(replacement.getKey());
      site = site.replace(replacement.getKey(), replacement.getValue());
    }
    return site;
  }

  /** Writes a key and a certificate for 127.0.0.1, under the names that the manual uses. */
  private static KeyStore makeCertificate(Path folder)
      throws IOException, GeneralSecurityException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-alias", KEY_NAME));
    command.addAll(List.of("-dname", "CN=127.0.0.1", "-ext", "san=ip:127.0.0.1"));
    command.addAll(List.of("-keystore", "keys.p12", "-storepass", PASSWORD));
    Process keytool = new ProcessBuilder(command).directory(folder.toFile()).start();
    assertThat(keytool.onExit().join().exitValue()).as("The exit code of keytool").isZero();
    KeyStore keys =
        KeyStore.getInstance(folder.resolve("keys.p12").toFile(), PASSWORD.toCharArray());
    Files.writeString(
        folder.resolve("key.pem"),
        pem("PRIVATE KEY", keys.getKey(KEY_NAME, PASSWORD.toCharArray()).getEncoded()));
    Files.writeString(
        folder.resolve("certificate.pem"),
        pem("CERTIFICATE", keys.getCertificate(KEY_NAME).getEncoded()));
    return keys;
  }

  private static String pem(String kind, byte[] content) {
    return "-----BEGIN %s-----\n%s\n-----END %s-----\n"
        .formatted(kind, Base64.getMimeEncoder().encodeToString(content), kind);
  }

  private static HttpClient clientThatTrusts(KeyStore keys) throws GeneralSecurityException {
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(keys);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    return HttpClient.newBuilder().sslContext(tls).build();
  }

  @Override
  public void close() {
    process.destroy();
    process.onExit().join();
  }
}
