package org.flexhedra.service.accounts;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** The port that keeps the hashes of keys, and of the browsers that signed in with them. */
public interface ApiKeyStore {
  void add(ApiKey key);

  /** Stores the admin's key unless there is one, and says whether it did. */
  boolean addFirstAdmin(ApiKey key);

  Optional<ApiKey> withHash(String hash);

  /** A tenant's keys, the oldest first. */
  List<ApiKey> of(UUID tenantId);

  /** Revokes a key, and says whether the tenant had it. */
  boolean revoke(UUID tenantId, UUID id);

  /** Remembers a browser for some time. */
  void signIn(String tokenHash, SignIn how, Duration time);

  Optional<SignIn> signedIn(String tokenHash);

  void signOut(String tokenHash);
}
