package org.flexhedra.persistence;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.UploadFacts;
import org.jspecify.annotations.Nullable;

/** A tenant's named set of sessions. */
@Entity
@Table(name = "fleet")
@SuppressWarnings("NullAway.Init")
class FleetRow {
  @Id UUID id;
  UUID tenantId;
  String name;
  @Nullable UUID uploadId;

  @Nullable String facts;

  Instant createdAt;

  static FleetRow of(StoredFleet fleet) {
    FleetRow row = new FleetRow();
    row.id = fleet.id();
    row.tenantId = fleet.tenantId();
    row.name = fleet.name();
    row.createdAt = fleet.createdAt();
    return row;
  }

  StoredFleet toRecord() {
    return new StoredFleet(
        id,
        tenantId,
        name,
        uploadId,
        facts == null ? null : StoredJson.read(facts, UploadFacts.class),
        createdAt);
  }
}
