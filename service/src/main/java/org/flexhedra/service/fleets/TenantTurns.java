package org.flexhedra.service.fleets;

import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;

/** Lets each tenant do only a few heavy things at once within its requests. */
public final class TenantTurns {
  private static final int AT_ONCE = 2;
  private final Map<UUID, Semaphore> turns = new ConcurrentHashMap<>();

  public <T> T take(Tenant tenant, Supplier<T> work) {
    Semaphore own = turns.computeIfAbsent(tenant.id(), id -> new Semaphore(AT_ONCE, true));
    try {
      if (!own.tryAcquire(5, TimeUnit.SECONDS)) {
        throw new InvalidInputException(
            ErrorKind.BUSY, "Too many uploads and questions are running. Send fewer at once.");
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new InvalidInputException(ErrorKind.UNAVAILABLE, "The service is stopping. Try again.");
    }
    try {
      return work.get();
    } finally {
      own.release();
    }
  }
}
