package org.flexhedra.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.flexhedra.service.live.WebhookSender.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpWebhookSenderTest {
  private static final Instant NOON = Instant.parse("2026-01-15T12:00:00Z");

  /** Posts a message at noon to a receiver that answers with this status and this header. */
  private static Optional<Failure> post(int status, String retryAfter) throws IOException {
    HttpServer receiver =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    receiver.createContext(
        "/",
        call -> {
          if (retryAfter != null) {
            call.getResponseHeaders().add("Retry-After", retryAfter);
          }
          call.sendResponseHeaders(status, -1);
          call.close();
        });
    receiver.start();
    try {
      URI url = URI.create("http://127.0.0.1:" + receiver.getAddress().getPort() + "/hook");
      return new HttpWebhookSender()
          .send(url, "whsec_c2VjcmV0", "msg_1", NOON, "{}")
          .toCompletableFuture()
          .join();
    } finally {
      receiver.stop(0);
    }
  }

  @Test
  void only410SaysThatTheReceiverIsGone() throws IOException {
    assertThat(post(410, null))
        .hasValue(new Failure("The receiver answered 410.", Duration.ZERO, true));
    assertThat(post(404, null)).hasValue(Failure.of("The receiver answered 404."));
    assertThat(post(202, "60")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          429 | 120                           | 120
          503 | Thu, 15 Jan 2026 12:05:00 GMT | 300
          503 | Thu, 15 Jan 2026 11:00:00 GMT | 0
          503 | 99999999999999999999999       | 9223372036854775807
          503 | -5                            | 0
          503 | soon                          | 0
          503 | ''                            | 0
          """)
  void retryAfterIsReadAsSecondsOrAsADate(int status, String header, long seconds)
      throws IOException {
    assertThat(post(status, header).orElseThrow().retryAfter())
        .isEqualTo(Duration.ofSeconds(seconds));
  }
}
