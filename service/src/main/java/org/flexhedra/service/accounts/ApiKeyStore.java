package org.flexhedra.service.accounts;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * Storage for what authenticates callers: API keys, and the tokens of browsers that are signed in.
 * Only hashes of either are stored. The module {@code persistence} implements this interface.
 */
public interface ApiKeyStore {
  void add(ApiKey key);

  /** Stores the admin's key unless there is one, and says whether it did. */
  boolean addFirstAdmin(ApiKey key);

  Optional<ApiKey> withHash(String hash);

  /** A tenant's keys, the oldest first. */
  List<ApiKey> of(UUID tenantId);

  /**
   * Records a use of a key, unless its last use is no longer the one given. So of many requests at
   * once, only one writes.
   */
  void recordUse(ApiKey key, Instant time);

  /** Revokes a key, and says whether the tenant had it. */
  boolean revoke(UUID tenantId, UUID id);

  /** Remembers a browser for some time. */
  void signIn(String tokenHash, SignIn how, Duration time);

  Optional<SignIn> signedIn(String tokenHash);

  void signOut(String tokenHash);
}
