package org.flexhedra.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.flexhedra.service.accounts.ApiKey;
import org.jspecify.annotations.Nullable;

/** The hash of a key. One with no tenant is an admin's. */
@Entity
@Table(name = "api_key")
@SuppressWarnings("NullAway.Init")
class KeyRow {
  @Id UUID id;
  @Nullable UUID tenantId;
  String hash;
  Instant createdAt;
  @Nullable String name;
  @Nullable String lastCharacters;
  @Nullable Instant lastUsedAt;

  static KeyRow of(ApiKey key) {
    KeyRow row = new KeyRow();
    row.id = key.id();
    row.tenantId = key.tenantId();
    row.hash = key.hash();
    row.createdAt = key.createdAt();
    row.name = key.name();
    row.lastCharacters = key.lastCharacters();
    row.lastUsedAt = key.lastUsedAt();
    return row;
  }

  ApiKey toRecord() {
    return new ApiKey(id, tenantId, hash, createdAt, name, lastCharacters, lastUsedAt);
  }
}
