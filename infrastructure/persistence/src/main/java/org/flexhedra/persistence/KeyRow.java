package org.flexhedra.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The hash of a key. One with no tenant is an admin's. */
@Entity
@Table(name = "api_key")
@SuppressWarnings("NullAway.Init")
public class KeyRow {
  @Id public UUID id;
  public @Nullable UUID tenantId;
  public String hash;
  public Instant createdAt;
}
