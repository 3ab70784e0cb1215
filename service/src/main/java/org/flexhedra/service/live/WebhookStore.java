package org.flexhedra.service.live;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Storage for the live fleets' webhooks: each one's address and secret, the last revision (numbered
 * change of the schedules) that it received, and when to try it next. All instances of the service
 * share it, and claim a webhook before they post to it. The module {@code persistence} implements
 * this interface.
 */
public interface WebhookStore {
  /** The time of the next try of a webhook that has stopped. Setting it again starts it. */
  Instant NEVER = Instant.parse("9999-01-01T00:00:00Z");

  /**
   * A new webhook starts with the next revision. A replacement continues at once from the last
   * revision that was delivered.
   */
  void set(UUID fleetId, String url, String secret, Instant now);

  void remove(UUID fleetId);

  Optional<Webhook> get(UUID fleetId);

  /**
   * Takes the webhooks that are behind and whose time has come. Nobody else gets them before {@code
   * until}.
   */
  List<Webhook> claim(Instant now, Instant until);

  /** The body that was made for a revision, unless it is pruned or there was no webhook then. */
  Optional<String> message(UUID fleetId, long revision);

  /**
   * Notes how a try went, and when the next is due. It does nothing if the webhook has been
   * replaced.
   */
  void tried(Webhook webhook, Instant next);
}
