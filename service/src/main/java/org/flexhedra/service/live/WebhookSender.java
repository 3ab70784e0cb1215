package org.flexhedra.service.live;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * Makes one HTTP call to a webhook for {@link WebhookDeliveries}, signed as the Standard Webhooks
 * specification lays down. It follows no redirect, and holds no thread while it waits. The module
 * {@code webhooks} implements this interface.
 */
public interface WebhookSender {
  /** A try that has had no answer by then has failed. */
  Duration TIMEOUT = Duration.ofSeconds(10);

  /**
   * Why a message was not taken.
   *
   * @param problem what happened, as a sentence for the user
   * @param retryAfter how long the receiver asked to be left alone, or zero
   * @param isGone whether the receiver said that it wants no more messages
   */
  record Failure(String problem, Duration retryAfter, boolean isGone) {
    /** A failure with no word from the receiver on whether or when to try again. */
    public static Failure of(String problem) {
      return new Failure(problem, Duration.ZERO, false);
    }
  }

  /** Completes with nothing if the receiver took the message, and else with why it did not. */
  CompletionStage<Optional<Failure>> send(
      URI url, String secret, String messageId, Instant now, String body);
}
