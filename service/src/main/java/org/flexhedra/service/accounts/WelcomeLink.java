package org.flexhedra.service.accounts;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/**
 * The secret in the link that the service prints when it starts, which signs a first visitor in to
 * the demonstration with no API key. The secret is made anew at each start, is never stored, and
 * works once.
 */
public final class WelcomeLink {
  // Without a key's prefix, as scripts look for that in what the service prints.
  private final String secret = Secrets.hash(Secrets.random()).substring(0, 32);
  private final AtomicBoolean isUsed = new AtomicBoolean();

  public String secret() {
    return secret;
  }

  /** Does the work, if this is the secret and it is unused. Work that fails does not use it up. */
  public <T> Optional<T> redeem(String given, Supplier<T> work) {
    if (!Secrets.same(secret, given) || isUsed.getAndSet(true)) {
      return Optional.empty();
    }
    try {
      return Optional.of(work.get());
    } catch (RuntimeException failure) {
      isUsed.set(false);
      throw failure;
    }
  }
}
