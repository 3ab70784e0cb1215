package org.flexhedra.service.accounts;

import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;

/** The port that remembers, for a day, what each request with an idempotency key made. */
public interface IdempotencyStore {
  /**
   * Makes something and remembers it, both or neither. Or returns what an earlier request with this
   * key made.
   *
   * @return empty if that request was a different one
   */
  Optional<UUID> once(String keyHash, String requestHash, Supplier<UUID> make);
}
