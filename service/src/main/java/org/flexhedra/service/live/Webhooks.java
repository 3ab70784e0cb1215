package org.flexhedra.service.live;

import java.security.SecureRandom;
import java.time.Clock;
import java.util.Base64;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;

/**
 * Lets a user set, read and remove a fleet's webhook: the address to which the service posts each
 * change of the fleet's live schedules. It checks the address against {@link WebhookHosts}, and
 * makes the secret with which messages are signed. {@link WebhookDeliveries} does the posting.
 */
public final class Webhooks {
  private final Fleets fleets;
  private final WebhookStore store;
  private final WebhookHosts hosts;
  private final Clock clock;

  public Webhooks(Fleets fleets, WebhookStore store, WebhookHosts hosts, Clock clock) {
    this.fleets = fleets;
    this.store = store;
    this.hosts = hosts;
    this.clock = clock;
  }

  /** Returns the new secret, which is not shown again. */
  public String set(Tenant tenant, String id, String url) {
    UUID fleet = fleets.find(tenant, id).id();
    hosts.require(url);
    byte[] key = new byte[32];
    new SecureRandom().nextBytes(key);
    String secret = "whsec_" + Base64.getEncoder().encodeToString(key);
    store.set(fleet, url, secret, clock.instant());
    return secret;
  }

  public Optional<Webhook> get(Tenant tenant, String id) {
    return store.get(fleets.find(tenant, id).id());
  }

  public void remove(Tenant tenant, String id) {
    store.remove(fleets.find(tenant, id).id());
  }
}
