package org.flexhedra.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;

/** A customer. */
@Entity
@Table(name = "tenant")
@SuppressWarnings("NullAway.Init")
public class TenantRow {
  @Id public UUID id;
  public String name;
  public String solver;
  public int maxSessions;
  public int maxRunning;
  public int maxQueued;
  public int maxSeconds;
  public Instant createdAt;
}
