package org.flexhedra.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.accounts.TenantLimits;
import org.jspecify.annotations.Nullable;

/** A customer. */
@Entity
@Table(name = "tenant")
@SuppressWarnings("NullAway.Init")
class TenantRow {
  @Id UUID id;
  String name;
  String solver;
  int maxSessions;
  int maxRunning;
  int maxQueued;
  int maxSeconds;
  int maxStations;
  @Nullable Integer maxRequestsPerSecond;
  Instant createdAt;

  TenantRow set(Tenant tenant) {
    id = tenant.id();
    name = tenant.name();
    solver = tenant.solver();
    maxSessions = tenant.limits().maxSessions();
    maxRunning = tenant.limits().maxRunningPlans();
    maxQueued = tenant.limits().maxQueuedPlans();
    maxSeconds = tenant.limits().maxSeconds();
    maxRequestsPerSecond = tenant.limits().maxRequestsPerSecond();
    maxStations = tenant.limits().maxStations();
    createdAt = tenant.createdAt();
    return this;
  }

  Tenant toRecord() {
    return new Tenant(
        id,
        name,
        solver,
        new TenantLimits(
            maxSessions, maxRunning, maxQueued, maxSeconds, maxRequestsPerSecond, maxStations),
        createdAt);
  }
}
