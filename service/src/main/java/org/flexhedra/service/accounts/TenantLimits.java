package org.flexhedra.service.accounts;

/**
 * What the admin allows a tenant.
 *
 * @param maxSessions in one fleet
 * @param maxSeconds for one optimisation
 */
public record TenantLimits(
    int maxSessions, int maxRunningPlans, int maxQueuedPlans, int maxSeconds) {
  /** Those of a new tenant. */
  public static final TenantLimits USUAL = new TenantLimits(1_000_000, 2, 250, 300);
}
