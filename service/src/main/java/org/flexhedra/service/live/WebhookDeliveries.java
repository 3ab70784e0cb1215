package org.flexhedra.service.live;

import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Spelling;
import org.flexhedra.domain.time.Times;
import org.flexhedra.service.live.WebhookSender.Failure;

/**
 * The background loop that posts changed schedules to the live fleets' webhooks. Each fleet's
 * revisions (the numbered changes to its schedules) are posted in order, one at a time. A failed
 * post is tried again after growing pauses, until the receiver accepts it or says that it is gone
 * for good. Fleets do not wait for each other.
 */
public final class WebhookDeliveries {
  private static final System.Logger LOG = System.getLogger(WebhookDeliveries.class.getName());
  private static final Duration HOLD = WebhookSender.TIMEOUT.plusSeconds(5);
  private static final long LONGEST_PAUSE_SECONDS = 30;
  // A receiver that asks for more by mistake must not leave its chargers without news for days.
  private static final Duration LONGEST_RETRY_AFTER = Duration.ofHours(1);

  private final WebhookStore store;
  private final LiveStore live;
  private final LiveQueries questions;
  private final PolicyCache policies;
  private final WebhookSender sender;
  private final WebhookHosts hosts;
  private final Executor threads;
  private final RandomGenerator jitter;
  private final Clock clock;
  private final LiveDocuments documents;

  public WebhookDeliveries(
      WebhookStore store,
      LiveStore live,
      LiveQueries questions,
      PolicyCache policies,
      WebhookSender sender,
      WebhookHosts hosts,
      Executor threads,
      RandomGenerator jitter,
      LiveDocuments documents,
      Clock clock) {
    this.documents = documents;
    this.store = store;
    this.live = live;
    this.questions = questions;
    this.policies = policies;
    this.sender = sender;
    this.hosts = hosts;
    this.threads = threads;
    this.jitter = jitter;
    this.clock = clock;
  }

  private record Message(long revision, String body) {}

  /** Starts the tries that are due. Call it several times a second. */
  public void tick() {
    // A replica that may call no host leaves the webhooks to those that may.
    if (!hosts.allowed().isEmpty()) {
      store
          .claim(clock.instant(), clock.instant().plus(HOLD))
          .forEach(webhook -> threads.execute(() -> deliver(webhook)));
    }
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // If the outcome cannot be stored, the claim on the webhook
  // lapses, and the message is sent again.
  private void deliver(Webhook webhook) {
    try {
      // The list of hosts may have changed since the webhook was set.
      URI url = hosts.require(webhook.url());
      Message message = nextOf(webhook);
      sender
          .send(
              url,
              webhook.secret(),
              "msg_" + webhook.fleetId() + "_" + message.revision,
              clock.instant(),
              message.body)
          .thenAcceptAsync(
              outcome ->
                  outcome.ifPresentOrElse(
                      failure -> failed(webhook, failure), () -> taken(webhook, message)),
              threads);
    } catch (InvalidInputException refused) {
      failed(webhook, Failure.of(refused.message(Spelling.FIELDS)));
    } catch (RuntimeException fault) {
      LOG.log(
          System.Logger.Level.ERROR,
          "The webhook of fleet " + webhook.fleetId() + " met a fault.",
          fault);
    }
  }

  /**
   * A receiver that has fallen behind the revisions that are kept gets all the cars as they are
   * now.
   */
  private Message nextOf(Webhook webhook) {
    long next = webhook.delivered() + 1;
    return store
        .message(webhook.fleetId(), next)
        .map(body -> new Message(next, body))
        .orElseGet(
            () -> {
              LiveFleet fleet = live.get(webhook.fleetId()).orElseThrow(LiveFleet::notLive);
              Policy policy = policies.of(fleet);
              return new Message(
                  fleet.revision(),
                  documents.webhookMessage(
                      policy,
                      fleet.id(),
                      fleet.revision(),
                      questions.ofAllCars(fleet.id(), webhook.delivered()).shown(policy)));
            });
  }

  private void taken(Webhook webhook, Message message) {
    store.tried(
        new Webhook(webhook.fleetId(), webhook.url(), webhook.secret(), message.revision, 0, null),
        clock.instant());
  }

  private ZoneId zoneOf(Webhook webhook) {
    return live.get(webhook.fleetId())
        .filter(LiveFleet::isLive)
        .map(fleet -> policies.of(fleet).zone)
        .orElse(ZoneOffset.UTC);
  }

  private void failed(Webhook webhook, Failure failure) {
    String problem = failure.problem();
    Instant nextTry;
    if (failure.isGone()) {
      problem += " So nothing more is posted. To go on, set the webhook again.";
      nextTry = WebhookStore.NEVER;
    } else {
      Duration asked = Collections.min(List.of(failure.retryAfter(), LONGEST_RETRY_AFTER));
      nextTry = clock.instant().plus(asked).plus(pauseAfter(webhook.failures()));
      if (!asked.isZero()) {
        problem +=
            " It asked for a pause, so the next try is at "
                + Times.local(nextTry.truncatedTo(ChronoUnit.SECONDS), zoneOf(webhook))
                + ".";
      }
    }
    store.tried(
        new Webhook(
            webhook.fleetId(),
            webhook.url(),
            webhook.secret(),
            webhook.delivered(),
            webhook.failures() + 1,
            problem),
        nextTry);
  }

  /**
   * The pause doubles with each failure in a row. Up to half of it is taken off at random, so that
   * fleets whose common receiver was down do not all come back to it at the same moment.
   */
  private Duration pauseAfter(int earlierFailures) {
    double seconds = Math.min(LONGEST_PAUSE_SECONDS, Math.pow(2, earlierFailures));
    return Duration.ofMillis(Math.round(1000 * seconds * jitter.nextDouble(0.5, 1)));
  }
}
