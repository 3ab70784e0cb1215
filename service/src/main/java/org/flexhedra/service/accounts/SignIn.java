package org.flexhedra.service.accounts;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What a browser signed in with. */
public sealed interface SignIn {
  /** A key, which it lasts no longer than. */
  record WithKey(String keyHash) implements SignIn {}

  /**
   * Somebody's word for who it is: the identity provider's, or the welcome link's. The admin has no
   * tenant.
   */
  record AsPerson(@Nullable UUID tenantId, String name) implements SignIn {}
}
