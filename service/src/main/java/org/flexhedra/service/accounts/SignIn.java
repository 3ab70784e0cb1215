package org.flexhedra.service.accounts;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How a browser signed in to the web pages: with an API key, or as a named person. It is stored
 * with the hash of the browser's token, so that {@link Callers} can tell on each later request who
 * is asking.
 */
public sealed interface SignIn {
  /** An API key. The sign-in ends when the key is revoked. */
  record WithKey(String keyHash) implements SignIn {}

  /**
   * A person whom the identity provider or the welcome link vouched for. The admin has no tenant.
   */
  record AsPerson(@Nullable UUID tenantId, String name) implements SignIn {}
}
