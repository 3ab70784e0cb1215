package org.flexhedra.service.accounts;

import org.jspecify.annotations.Nullable;

/**
 * What the admin allows a tenant.
 *
 * @param maxSessions in one fleet
 * @param maxSeconds for one optimisation
 * @param maxRequestsPerSecond on each replica, if there is a limit
 */
public record TenantLimits(
    int maxSessions,
    int maxRunningPlans,
    int maxQueuedPlans,
    int maxSeconds,
    @Nullable Integer maxRequestsPerSecond) {
  /** The limits of a new tenant. */
  public static final TenantLimits USUAL = new TenantLimits(1_000_000, 2, 250, 300, null);
}
