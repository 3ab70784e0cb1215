package org.flexhedra.service.accounts;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the service stores of an API key: its hash, by which requests are authenticated, and its
 * last characters, by which people tell their keys apart. The key itself is never stored. A key
 * belongs to a tenant (a customer's account), or else, with no tenant, to the service's admin.
 *
 * @param name what the key is for, if its maker said
 * @param lastCharacters none for a key that an earlier release made
 * @param lastUsedAt up to a minute before the true last use, or none if no use is recorded
 */
public record ApiKey(
    UUID id,
    @Nullable UUID tenantId,
    String hash,
    Instant createdAt,
    @Nullable String name,
    @Nullable String lastCharacters,
    @Nullable Instant lastUsedAt) {
  private static final int SHOWN_CHARACTERS = 4;

  /** What is stored of a new secret. */
  static ApiKey of(String secret, @Nullable UUID tenantId, @Nullable String name, Instant now) {
    return new ApiKey(
        UUID.randomUUID(),
        tenantId,
        Secrets.hash(secret),
        now,
        name,
        secret.substring(Math.max(0, secret.length() - SHOWN_CHARACTERS)),
        null);
  }

  /** Whether this is the key of a secret. Asking does not count as a use. */
  public boolean matches(String secret) {
    return Secrets.same(hash, Secrets.hash(secret));
  }

  /** What the audit log calls whoever uses the key. */
  String asActor() {
    return "key " + id;
  }

  /** What the audit log says of the key itself. The name there outlives the key. */
  String asDetail() {
    return asActor() + (name == null ? "" : " \"" + name + "\"");
  }
}
