package org.flexhedra.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A webhook's receiver on loopback, which checks each signature by the standard's own recipe. */
final class Receiver implements AutoCloseable {
  final List<JsonNode> taken = new CopyOnWriteArrayList<>();
  final List<String> paths = new CopyOnWriteArrayList<>();
  volatile String secret;
  volatile int status = 204;
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  Receiver() throws IOException {
    server.createContext(
        "/",
        call -> {
          String body = new String(call.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
          var headers = call.getRequestHeaders();
          boolean isSigned =
              signatureOf(
                      headers.getFirst("webhook-id")
                          + "."
                          + headers.getFirst("webhook-timestamp")
                          + "."
                          + body)
                  .equals(headers.getFirst("webhook-signature"));
          int answer = isSigned ? status : 401;
          paths.add(call.getRequestURI().getPath());
          if (answer == 204) {
            taken.add(Service.JSON.readTree(body));
          }
          call.getResponseHeaders().add("Location", url() + "/moved");
          call.sendResponseHeaders(answer, -1);
          call.close();
        });
    server.start();
  }

  private String signatureOf(String content) {
    return Service.unchecked(
        () -> {
          Mac mac = Mac.getInstance("HmacSHA256");
          mac.init(
              new SecretKeySpec(
                  Base64.getDecoder().decode(secret.substring("whsec_".length())), "HmacSHA256"));
          return "v1,"
              + Base64.getEncoder()
                  .encodeToString(mac.doFinal(content.getBytes(StandardCharsets.UTF_8)));
        });
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/hook";
  }

  void listenTo(Service service, Service.Customer customer) {
    secret =
        service
            .send(
                customer.key(),
                "PUT",
                customer.fleet() + "/webhook",
                "{\"url\": \"" + url() + "\"}")
            .is(200)
            .get("/secret");
  }

  List<Long> revisions() {
    return taken.stream().map(message -> message.get("revision").asLong()).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
