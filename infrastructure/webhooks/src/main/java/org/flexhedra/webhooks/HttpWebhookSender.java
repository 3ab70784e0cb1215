package org.flexhedra.webhooks;

import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookSigningException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.flexhedra.service.live.WebhookSender;

/**
 * Posts a message, and takes any 2xx for yes. It reads no body, so a receiver cannot keep a call
 * open by sending one.
 */
public final class HttpWebhookSender implements WebhookSender {
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .followRedirects(HttpClient.Redirect.NEVER)
          .connectTimeout(TIMEOUT)
          .build();

  @Override
  public CompletionStage<Optional<Failure>> send(
      URI url, String secret, String messageId, Instant now, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(url)
            .timeout(TIMEOUT)
            .header("Content-Type", "application/json")
            .header("webhook-id", messageId)
            .header("webhook-timestamp", Long.toString(now.getEpochSecond()))
            .header("webhook-signature", signature(secret, messageId, now, body))
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    return http.sendAsync(request, HttpResponse.BodyHandlers.ofInputStream())
        .handle(
            (response, failure) ->
                response == null
                    ? Optional.of(Failure.of(problemOf(failure)))
                    : failureOf(response, now));
  }

  private static String signature(String secret, String messageId, Instant now, String body) {
    try {
      return new com.standardwebhooks.Webhook(secret).sign(messageId, now.getEpochSecond(), body);
    } catch (EmptyWebhookSecretException | WebhookSigningException impossible) {
      throw new IllegalStateException("A stored secret cannot sign.", impossible);
    }
  }

  private static Optional<Failure> failureOf(HttpResponse<InputStream> response, Instant now) {
    int status = response.statusCode();
    try {
      response.body().close();
    } catch (IOException ignored) {
      // The status and the headers have said all that counts.
    }
    if (status / 100 == 2) {
      return Optional.empty();
    }
    String problem =
        "The receiver answered "
            + status
            + (status / 100 == 3
                ? ", and redirects are not followed. Set the address that it leads to."
                : ".");
    Duration retryAfter =
        response
            .headers()
            .firstValue("Retry-After")
            .map(header -> retryAfterOf(header, now))
            .orElse(Duration.ZERO);
    return Optional.of(new Failure(problem, retryAfter, status == HttpURLConnection.HTTP_GONE));
  }

  /**
   * The header has seconds or a date. A date that is past, or any other text, asks for no pause.
   */
  private static Duration retryAfterOf(String header, Instant now) {
    if (header.matches("\\d+")) {
      // The cast turns a number that is too large into the largest.
      return Duration.ofSeconds((long) Double.parseDouble(header));
    }
    try {
      Instant date = DateTimeFormatter.RFC_1123_DATE_TIME.parse(header, Instant::from);
      return date.isAfter(now) ? Duration.between(now, date) : Duration.ZERO;
    } catch (DateTimeParseException unreadable) {
      return Duration.ZERO;
    }
  }

  private static String problemOf(Throwable failure) {
    Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
    return cause instanceof HttpTimeoutException
        ? "The receiver gave no answer in " + TIMEOUT.toSeconds() + " s."
        : cause instanceof javax.net.ssl.SSLException
            ? "The receiver's certificate or TLS settings were not accepted."
            : "The receiver could not be reached.";
  }
}
