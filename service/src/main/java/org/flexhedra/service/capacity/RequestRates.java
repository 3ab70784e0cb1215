package org.flexhedra.service.capacity;

import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongSupplier;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.service.accounts.Tenant;

/**
 * The API's rate limiter: refuses a request if its tenant (a customer's account) has sent more per
 * second than its quota allows. A second's worth of requests may come at once. Each running
 * instance of the service counts by itself.
 */
public final class RequestRates {
  private static final long SECOND = 1_000_000_000;
  private final LongSupplier nanos;
  // For each tenant, the time by which its requests so far would have come at the allowed rate.
  private final Map<UUID, Long> paidAt = new HashMap<>();

  public RequestRates(LongSupplier nanos) {
    this.nanos = nanos;
  }

  /** Counts a request, or refuses it. */
  public void admit(Tenant tenant) {
    Integer most = tenant.limits().maxRequestsPerSecond();
    if (most != null && !take(tenant.id(), SECOND / most)) {
      throw new InvalidInputException(
          ErrorKind.RATE_LIMITED,
          "This tenant's max_requests_per_second is "
              + most
              + ". Wait a second, or ask the admin for more.");
    }
  }

  private synchronized boolean take(UUID tenantId, long price) {
    long now = nanos.getAsLong();
    long owed = Math.max(0, paidAt.getOrDefault(tenantId, now) - now) + price;
    if (owed <= SECOND) {
      paidAt.put(tenantId, now + owed);
    }
    return owed <= SECOND;
  }
}
