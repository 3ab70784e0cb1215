package org.flexhedra.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A tenant's named set of sessions. */
@Entity
@Table(name = "fleet")
@SuppressWarnings("NullAway.Init")
public class FleetRow {
  @Id public UUID id;
  public UUID tenantId;
  public String name;
  public @Nullable UUID uploadId;

  /** What the shell wants to remember of the upload, as JSON. */
  public @Nullable String facts;

  public Instant createdAt;
}
