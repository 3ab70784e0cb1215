package org.flexhedra.service.accounts;

import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/**
 * Storage for {@link IdempotentRequests}, which lets a client safely repeat a request. For a day,
 * it remembers each {@code Idempotency-Key} with a hash of its request and the id of what that
 * request created.
 */
public interface IdempotencyStore {
  /**
   * Makes something and remembers it, both or neither. Or returns what an earlier request with this
   * key made.
   *
   * @return empty if that request was a different one
   */
  Optional<UUID> once(String keyHash, String requestHash, Supplier<UUID> make);
}
