package org.flexhedra.service.live;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * The port that posts a message, signed as Standard Webhooks lays down. It follows no redirect, and
 * holds no thread while it waits.
 */
public interface WebhookSender {
  /** A try that has had no answer by then has failed. */
  Duration TIMEOUT = Duration.ofSeconds(10);

  /** Completes with nothing if the receiver took the message, and else with why it did not. */
  CompletionStage<Optional<String>> send(
      URI url, String secret, String messageId, Instant now, String body);
}
