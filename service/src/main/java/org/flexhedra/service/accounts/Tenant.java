package org.flexhedra.service.accounts;

import java.time.Instant;
import java.util.UUID;

/** A customer. {@code solver} is the name of its backend. */
public record Tenant(UUID id, String name, String solver, TenantLimits limits, Instant createdAt) {}
