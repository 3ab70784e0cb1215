package org.flexhedra.service.accounts;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One line of the audit log that the admin reads: who created, changed or deleted a tenant (a
 * customer's account) or one of its API keys, and when. The entry stays after the tenant is
 * deleted.
 *
 * @param actor as {@link Caller#name}
 * @param detail the values that changed, or the key's id
 */
public record AuditEntry(
    Instant time, String actor, Action action, UUID tenantId, String tenantName, String detail) {
  /** What was done. It is stored by name. */
  public enum Action {
    TENANT_CREATED,
    TENANT_CHANGED,
    TENANT_DELETED,
    KEY_ADDED,
    KEY_REVOKED
  }

  /** The values of a tenant that are new, with the old ones if there were any. */
  static String changes(@Nullable Tenant before, Tenant after) {
    Map<String, String> old = before == null ? Map.of() : valuesOf(before);
    return valuesOf(after).entrySet().stream()
        .filter(now -> !now.getValue().equals(old.get(now.getKey())))
        .map(
            now ->
                now.getKey()
                    + " "
                    + (old.isEmpty() ? "" : "from " + old.get(now.getKey()) + " to ")
                    + now.getValue())
        .collect(Collectors.joining(", "));
  }

  private static Map<String, String> valuesOf(Tenant tenant) {
    TenantLimits limits = tenant.limits();
    Map<String, String> values = new LinkedHashMap<>();
    values.put("name", "\"" + tenant.name() + "\"");
    values.put("solver", tenant.solver());
    values.put("max_sessions", String.valueOf(limits.maxSessions()));
    values.put("max_running_plans", String.valueOf(limits.maxRunningPlans()));
    values.put("max_queued_plans", String.valueOf(limits.maxQueuedPlans()));
    values.put("max_seconds", String.valueOf(limits.maxSeconds()));
    values.put("max_requests_per_second", Objects.toString(limits.maxRequestsPerSecond(), "none"));
    values.put("max_stations", String.valueOf(limits.maxStations()));
    return values;
  }
}
