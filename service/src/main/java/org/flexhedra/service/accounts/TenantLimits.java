package org.flexhedra.service.accounts;

import org.jspecify.annotations.Nullable;

/**
 * The quotas that the admin sets for a tenant (a customer's account), so that no customer can take
 * the whole service.
 *
 * @param maxSessions the most charging sessions in one fleet
 * @param maxSeconds the time limit of one optimisation
 * @param maxRequestsPerSecond on each running instance of the service, if there is a limit
 * @param maxStations the most chargers that are registered in all its fleets, and so the most that
 *     connect
 */
public record TenantLimits(
    int maxSessions,
    int maxRunningPlans,
    int maxQueuedPlans,
    int maxSeconds,
    @Nullable Integer maxRequestsPerSecond,
    int maxStations) {
  private static final int USUAL_STATIONS = 5000;

  /** The limits of a new tenant. */
  public static final TenantLimits USUAL = new TenantLimits(1_000_000, 2, 250, 300, null);

  /** Limits with the usual number of stations. */
  public TenantLimits(
      int maxSessions,
      int maxRunningPlans,
      int maxQueuedPlans,
      int maxSeconds,
      @Nullable Integer maxRequestsPerSecond) {
    this(
        maxSessions,
        maxRunningPlans,
        maxQueuedPlans,
        maxSeconds,
        maxRequestsPerSecond,
        USUAL_STATIONS);
  }
}
