package org.flexhedra.service.accounts;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What a browser signed in with. */
public sealed interface SignIn {
  /** An API key. The sign-in ends when the key is revoked. */
  record WithKey(String keyHash) implements SignIn {}

  /**
   * A person whom the identity provider or the welcome link vouched for. The admin has no tenant.
   */
  record AsPerson(@Nullable UUID tenantId, String name) implements SignIn {}
}
