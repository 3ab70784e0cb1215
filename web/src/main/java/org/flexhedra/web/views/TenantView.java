package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.jspecify.annotations.Nullable;

/** A tenant. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(name = "Tenant")
public record TenantView(
    UUID id,
    Instant createdAt,
    String name,
    String solver,
    int maxSessions,
    int maxRunningPlans,
    int maxQueuedPlans,
    int maxSeconds,
    @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable Integer maxRequestsPerSecond,
    int maxStations,
    @Schema(description = "Only in the first answer to its creation.") @Nullable String apiKey) {
  public static TenantView of(Tenant tenant) {
    return of(tenant, null);
  }

  public static TenantView of(Tenant tenant, @Nullable String apiKey) {
    TenantLimits limits = tenant.limits();
    return new TenantView(
        tenant.id(),
        tenant.createdAt().truncatedTo(ChronoUnit.SECONDS),
        tenant.name(),
        tenant.solver(),
        limits.maxSessions(),
        limits.maxRunningPlans(),
        limits.maxQueuedPlans(),
        limits.maxSeconds(),
        limits.maxRequestsPerSecond(),
        limits.maxStations(),
        apiKey);
  }
}
