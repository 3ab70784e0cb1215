package org.flexhedra.service.accounts;

import java.util.UUID;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;

/**
 * Implements the API's {@code Idempotency-Key} header, so that a client can repeat a request whose
 * answer was lost without creating anything twice. A repeat gets the id that the first request
 * created. The same key with a different request is refused.
 */
public final class IdempotentRequests {
  private final IdempotencyStore store;

  public IdempotentRequests(IdempotencyStore store) {
    this.store = store;
  }

  /** Makes something, unless the same request by the same caller with the same key already has. */
  public UUID once(Caller caller, String key, String address, byte[] body, Supplier<UUID> make) {
    String owner = caller.isAdmin() ? "admin" : caller.tenant().id().toString();
    return store
        .once(Secrets.hash(owner + " " + key), Secrets.hash(address + Secrets.hash(body)), make)
        .orElseThrow(
            () ->
                new InvalidInputException(
                    ErrorKind.KEY_REUSED,
                    "This Idempotency-Key was used for another request. Give each request its"
                        + " own."));
  }
}
