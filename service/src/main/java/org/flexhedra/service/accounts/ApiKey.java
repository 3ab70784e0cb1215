package org.flexhedra.service.accounts;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A key, of which only the hash is kept. One with no tenant is the admin's. */
public record ApiKey(UUID id, @Nullable UUID tenantId, String hash, Instant createdAt) {}
